# An audit reads the whole ontology, so the changed files only set it off. Name the inputs in owltwin.toml or in `args`.
- id: owltwin
  name: owltwin
  description: Fail if two classes are equivalent and no axiom says so
  entry: owltwin audit
  args: [--fail-on, equivalent]
  language: python
  files: (?i)(\.(owl|owx|ofn|omn|obo|rdf|ttl|nt|nq|trig|jsonld)(\.gz|\.xz|\.zip)?|(^|/)owltwin\.toml)$
  pass_filenames: false
  require_serial: true
