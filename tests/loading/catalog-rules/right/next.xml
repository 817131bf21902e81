<catalog>
  <nextCatalog catalog="../catalog-v001.xml"/>
  <uri name="https://example.org/elsewhere" uri="3"/>
</catalog>
