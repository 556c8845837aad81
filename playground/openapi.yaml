openapi: 3.1.0
info: { title: Petstore, version: 1.0.0 }
servers:
  - url: /backend
paths:
  /pets:
    get:
      operationId: listPets
      summary: List pets, a page at a time
      tags: [pet]
      parameters:
        - { name: status, in: query, schema: { $ref: '#/components/schemas/Status' } }
        - { name: q, in: query, description: A part of the name, schema: { type: string, maxLength: 30 } }
        - { name: page, in: query, schema: { type: integer, minimum: 1 } }
        - { name: per_page, in: query, schema: { type: integer, minimum: 1 } }
      responses:
        200:
          description: One page
          content:
            application/json:
              schema:
                type: object
                required: [items, total]
                properties:
                  items: { type: array, items: { $ref: '#/components/schemas/Pet' } }
                  total: { type: integer }
    post:
      operationId: addPet
      summary: Add a pet
      tags: [pet]
      requestBody: { $ref: '#/components/requestBodies/Pet' }
      responses:
        201: { $ref: '#/components/responses/Pet' }
        422: { $ref: '#/components/responses/Problem' }
  /pets/{petId}:
    parameters:
      - { name: petId, in: path, required: true, schema: { type: integer } }
    get:
      operationId: getPetById
      summary: Find one pet
      tags: [pet]
      responses:
        200: { $ref: '#/components/responses/Pet' }
        404: { $ref: '#/components/responses/Problem' }
    put:
      operationId: updatePet
      summary: Replace a pet
      tags: [pet]
      requestBody: { $ref: '#/components/requestBodies/Pet' }
      responses:
        200: { $ref: '#/components/responses/Pet' }
        422: { $ref: '#/components/responses/Problem' }
    patch:
      operationId: renamePet
      summary: Change a pet's name, and nothing else
      tags: [pet]
      requestBody:
        required: true
        content:
          application/json:
            schema: { type: object, required: [name], properties: { name: { $ref: '#/components/schemas/Name' } } }
      responses:
        200: { $ref: '#/components/responses/Pet' }
        422: { $ref: '#/components/responses/Problem' }
    delete:
      operationId: deletePet
      summary: Remove a pet
      tags: [pet]
      responses:
        204: { description: Removed }
  /pets/{petId}/photo:
    put:
      operationId: uploadPhoto
      summary: Send a photo of a pet
      tags: [pet]
      parameters:
        - { name: petId, in: path, required: true, schema: { type: integer } }
      requestBody:
        required: true
        content:
          multipart/form-data:
            schema: { type: object, required: [photo], properties: { photo: { type: string, format: binary } } }
      responses:
        200:
          description: What arrived
          content:
            application/json:
              schema: { type: object, required: [size], properties: { size: { type: integer, description: In bytes } } }
        422: { $ref: '#/components/responses/Problem' }
  /session:
    post:
      operationId: signIn
      summary: Get a token that lasts ten seconds
      requestBody:
        required: true
        content:
          application/json:
            schema: { type: object, required: [name], properties: { name: { type: string } } }
      responses:
        200: { $ref: '#/components/responses/Session' }
    put:
      operationId: renewSession
      summary: Swap a refresh token for a new token
      requestBody:
        required: true
        content:
          application/json:
            schema: { type: object, required: [refreshToken], properties: { refreshToken: { type: string } } }
      responses:
        200: { $ref: '#/components/responses/Session' }
    get:
      operationId: getProfile
      summary: Who is signed in
      security: [{ token: [] }]
      responses:
        200:
          description: The visitor
          content:
            application/json:
              schema:
                type: object
                required: [name]
                properties: { name: { type: string }, renewals: { type: integer } }
        401: { $ref: '#/components/responses/Problem' }
  /activity:
    get:
      operationId: watchActivity
      summary: What the pets are doing, as it happens
      responses:
        200:
          description: One event a second
          content:
            text/event-stream:
              schema:
                type: object
                required: [pet, species, action, at]
                properties:
                  pet: { type: string }
                  species: { $ref: '#/components/schemas/Species' }
                  action: { type: string }
                  at: { type: string, format: date-time }
components:
  securitySchemes:
    token: { type: http, scheme: bearer }
  schemas:
    Status: { type: string, enum: [available, pending, adopted] }
    Species: { type: string, enum: [dog, cat, rabbit, parrot, turtle] }
    Name: { type: string, minLength: 2, maxLength: 30 }
    Pet:
      type: object
      required: [id, name, species, age, status]
      properties:
        id: { type: integer, readOnly: true }
        name: { $ref: '#/components/schemas/Name' }
        species: { $ref: '#/components/schemas/Species' }
        age: { type: integer, minimum: 0, maximum: 80, description: In years }
        status: { $ref: '#/components/schemas/Status' }
        about: { type: string }
        photoUrl: { type: string, readOnly: true }
    Session:
      type: object
      required: [token, refreshToken, expiresAt]
      properties:
        token: { type: string }
        refreshToken: { type: string }
        expiresAt: { type: integer, description: In milliseconds since 1970 }
    Problem:
      type: object
      required: [message]
      properties:
        message: { type: string }
        errors: { type: object, additionalProperties: { type: array, items: { type: string } } }
  requestBodies:
    Pet:
      required: true
      content: { application/json: { schema: { $ref: '#/components/schemas/Pet' } } }
  responses:
    Pet:
      description: The pet
      content: { application/json: { schema: { $ref: '#/components/schemas/Pet' } } }
    Session:
      description: A new token
      content: { application/json: { schema: { $ref: '#/components/schemas/Session' } } }
    Problem:
      description: What went wrong
      content: { application/json: { schema: { $ref: '#/components/schemas/Problem' } } }
