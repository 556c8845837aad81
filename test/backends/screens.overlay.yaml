overlay: 1.0.0
info: { title: A rule that only the server knows, version: '1' }
actions:
  - target: $.components.schemas.Pet.properties.name
    update: { maxLength: 30 }
