<catalog xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
  <rewriteURI uriStartString="https://example.org/lib/" rewritePrefix="wrong/"/>
  <rewriteURI uriStartString="https://example.org/lib/v2/" rewritePrefix="right/v2-"/>
  <uri name="https://example.org/lib/named" uri="right/1"/>
  <uri name="duplicate:https://example.org/twice" uri="wrong/named"/>
  <uri name="https://example.org/twice" uri="right/2"/>
  <nextCatalog catalog="missing.xml"/>
  <nextCatalog catalog="right/next.xml"/>
</catalog>
