openapi: 3.1.0
info: { title: Back office, version: 1.0.0 }
security: [{ key: [] }]
paths:
  /suppliers:
    get:
      operationId: listSuppliers
      responses:
        200:
          description: Every supplier
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Supplier' } }
  /takings:
    get:
      operationId: getTakings
      responses:
        200:
          description: Today's takings
          content:
            application/json:
              schema: { type: object, required: [euros], properties: { euros: { type: number } } }
components:
  securitySchemes:
    key: { type: apiKey, in: header, name: X-Office-Key }
  schemas:
    Supplier:
      type: object
      required: [id, name, goods]
      properties:
        id: { type: integer }
        name: { type: string }
        goods: { type: string }
        discount: { type: integer, description: In percent }
