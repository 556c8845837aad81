overlay: 1.0.0
info: { title: What Directus's document gets wrong, version: '1' }
actions:
  - description: Creating one article takes one, and not a list.
    target: $.paths['/items/articles'].post.requestBody.content.*.schema.oneOf[0]
    remove: true
  - description: It answers with one too.
    target: $.paths['/items/articles'].post.responses['200'].content.*.schema.properties.data
    remove: true
  - target: $.paths['/items/articles'].post.responses['200'].content.*.schema.properties
    update:
      data: { $ref: '#/components/schemas/ItemsArticles' }
