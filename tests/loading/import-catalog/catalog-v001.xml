<?xml version="1.0" encoding="UTF-8" standalone="no"?>
<catalog prefer="public" xmlns="urn:oasis:names:tc:entity:xmlns:xml:catalog">
  <group id="Folder Repository" xml:base="">
    <uri name="https://example.org/one" uri="My%20Modules/first.ofn"/>
  </group>
  <group xml:base="my%20modules/">
    <uri name="https://example.org/TWO" uri="Second.ofn"/>
  </group>
</catalog>
