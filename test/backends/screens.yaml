openapi: 3.1.0
info: { title: Shelter, version: '1' }
security: [{ bearer: [] }]
paths:
  /token:
    post:
      operationId: signIn
      security: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [username, password]
              properties: { username: { type: string }, password: { type: string } }
      responses:
        '200':
          description: The token
          content:
            application/json:
              schema: { type: object, required: [access_token], properties: { access_token: { type: string } } }
  /pets:
    get:
      operationId: listPets
      parameters:
        - { name: page, in: query, schema: { type: integer, minimum: 1 } }
        - { name: per_page, in: query, schema: { type: integer, default: 5 } }
        - { name: name, in: query, schema: { type: string } }
        - { name: status, in: query, schema: { $ref: '#/components/schemas/Status' } }
        - { name: vaccinated, in: query, schema: { type: boolean } }
        - { name: sort, in: query, schema: { type: string, enum: [name, -name, age, -age] } }
      responses:
        '200':
          description: A page
          content:
            application/json:
              schema:
                type: object
                required: [data, total]
                properties:
                  data: { type: array, items: { $ref: '#/components/schemas/Pet' } }
                  total: { type: integer }
    post:
      operationId: createPet
      requestBody: &pet
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/Pet' } } }
      responses: &petReply
        '200':
          description: The pet
          content: { application/json: { schema: { $ref: '#/components/schemas/Pet' } } }
  /pets/{id}:
    parameters: [&id { name: id, in: path, required: true, schema: { type: integer } }]
    get: { operationId: getPet, responses: *petReply }
    put: { operationId: updatePet, requestBody: *pet, responses: *petReply }
    delete: { operationId: deletePet, responses: { '204': { description: Deleted } } }
  /pets/{petId}/visits:
    parameters: [&petId { name: petId, in: path, required: true, schema: { type: integer } }]
    get:
      operationId: listVisits
      parameters:
        - { name: cursor, in: query, schema: { type: string } }
        - { name: limit, in: query, schema: { type: integer, default: 2 } }
      responses:
        '200':
          description: Visits, without their details
          content:
            application/json:
              schema:
                type: object
                required: [items]
                properties:
                  nextCursor: { type: [string, 'null'] }
                  items:
                    type: array
                    items:
                      type: object
                      required: [id, title, at]
                      properties:
                        id: { type: integer }
                        title: { type: string }
                        at: { type: string, format: date-time }
    post:
      operationId: createVisit
      requestBody: &visit
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/Visit' } } }
      responses: &visitReply
        '200':
          description: The visit
          content: { application/json: { schema: { $ref: '#/components/schemas/Visit' } } }
  /pets/{petId}/visits/{id}:
    parameters: [*petId, *id]
    get: { operationId: getVisit, responses: *visitReply }
    put: { operationId: updateVisit, requestBody: *visit, responses: *visitReply }
  /notices:
    get:
      operationId: listNotices
      parameters:
        - { name: query, in: query, schema: { type: string } }
        - { name: 'kind"]', in: query, schema: { $ref: '#/components/schemas/Markup' } }
      responses:
        '200':
          description: All notices
          content:
            application/json:
              schema: { type: array, items: { $ref: '#/components/schemas/Notice' } }
    post:
      operationId: createNotice
      requestBody:
        required: true
        content: { application/json: { schema: { $ref: '#/components/schemas/Notice' } } }
      responses: { '204': { description: Created } }
components:
  securitySchemes:
    bearer: { type: http, scheme: bearer }
  schemas:
    Status: { type: string, enum: [available, pending, adopted] }
    Pet:
      type: object
      required: [id, name, vaccinated]
      properties:
        id: { type: integer, readOnly: true }
        name: { type: string, minLength: 2 }
        status: { type: string, enum: [available, pending, adopted] }
        age: { type: integer, minimum: 0, maximum: 30, description: In years. }
        vaccinated: { type: boolean }
        born: { type: string, format: date }
    Visit:
      type: object
      required: [id, title, at, notes]
      properties:
        id: { type: integer, readOnly: true }
        title: { type: string }
        at: { type: string, format: date-time }
        notes: { type: string }
        outcome: { type: [string, 'null'], enum: [well, ill, null] }
        tags: { type: array, items: { type: string } }
        checks: { type: array, items: { type: string, enum: [teeth, ears] } }
        vet:
          type: object
          required: [name]
          properties:
            name: { type: string }
            fee: { type: number }
        doses:
          type: array
          items:
            type: object
            required: [drug]
            properties:
              drug: { type: string }
              mg: { type: number }
        extra: { type: object, additionalProperties: true }
    Markup: { type: string, enum: ['</script>', '"{{ 6 * 7 }}''&amp;'] }
    Notice:
      type: object
      properties:
        id: { type: integer, readOnly: true }
        heading:
          type: string
          title: '</script><b>{{ 6 * 7 }}" '' ${1} &amp;'
          description: '</template>{{ 6 * 7 }}" @click="x'
        'a"b''}}`': { $ref: '#/components/schemas/Markup' }
        box:
          type: object
          title: '<i>{{ 6 * 7 }}</i>'
          properties: { 'x"y': { type: string } }
