- id: rman-lint
  name: check manual pages
  entry: rman --lint -l
  language: python
  files: '\.[1-9][a-z]*$'
  types: [text]
- id: rman-fix
  name: repair manual pages
  entry: rman --lint --fix -l
  language: python
  files: '\.[1-9][a-z]*$'
  types: [text]
