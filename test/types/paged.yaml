openapi: 3.1.0
x-page: &page
  200:
    description: ''
    content:
      application/json:
        schema:
          type: object
          properties:
            warnings: { type: array, items: { type: string } }
            hits: { type: array, items: { $ref: '#/components/schemas/Hit' } }
paths:
  /hits:
    get:
      operationId: listHits
      parameters: [{ name: startAt, in: query, required: true, schema: { type: integer } }]
      responses: *page
  /hits/{id}: { delete: {} }
  /search:
    post:
      operationId: search
      requestBody:
        required: true
        content:
          application/json:
            schema: { type: object, required: [text, startAt], properties: { text: { type: string }, startAt: { type: integer } } }
      responses: *page
components:
  schemas:
    Hit: { type: object, required: [id], properties: { id: { type: integer }, title: { type: string } } }
