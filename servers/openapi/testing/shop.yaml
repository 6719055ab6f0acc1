openapi: 3.0.3
info: { title: Shop, version: "1" }
servers:
  - url: /{version}
    variables:
      version: { default: v1 }
paths:
  /items:
    get:
      operationId: listItems
      summary: List the café's items
      tags: [items]
      parameters:
        - name: label
          in: query
          schema: { type: array, items: { type: string } }
        - name: page[size]
          in: query
          schema: { type: integer, minimum: 0, exclusiveMinimum: true }
      responses: &json
        "200":
          description: Data.
          content: { application/json: {} }
    post:
      operationId: createItem
      tags: [items]
      requestBody:
        required: true
        content:
          application/xml: {}
          application/json:
            schema: { $ref: "#/components/schemas/Item" }
      responses: *json
  /items/{id}:
    parameters:
      - $ref: "#/components/parameters/id"
    get: { operationId: getItem, tags: [items], responses: *json }
    patch:
      operationId: renameItem
      tags: [items]
      requestBody:
        content:
          application/x-www-form-urlencoded:
            schema:
              properties:
                name: { type: string }
      responses: *json
    delete: { operationId: deleteItem, tags: [items], responses: { "204": { description: Gone. } } }
  /items/{id}/photo:
    parameters:
      - $ref: "#/components/parameters/id"
    get: { tags: [photos], responses: { "200": { description: A photo., content: { image/png: {} } } } }
    put:
      tags: [photos]
      requestBody:
        content:
          multipart/form-data:
            schema:
              properties:
                caption: { type: string }
                photo: { type: string, format: binary }
      responses: *json
components:
  parameters:
    id: { name: id, in: path, required: true, schema: { type: integer, format: int64 } }
  schemas:
    Item:
      type: object
      required: [id, name]
      additionalProperties: false
      properties:
        id: { type: integer, format: int64, readOnly: true }
        name: { type: string, minLength: 1 }
        label: { type: string, enum: [new, used], nullable: true }
        replaces: { type: integer, format: int64 }
        parts: { type: array, items: { $ref: "#/components/schemas/Item" } }
