openapi: 3.0.3
info: { title: Shop, version: '1.0' }
servers:
  - url: https://shop.example.com/v1
paths:
  /orders:
    get:
      operationId: listOrders
      parameters:
        - { name: status, in: query, schema: { $ref: '#/components/schemas/Status' } }
        - { name: limit, in: query, schema: { type: integer, minimum: 1, maximum: 100, default: 20 } }
        - { name: offset, in: query, schema: { type: integer, minimum: 0 } }
      responses:
        200:
          description: A page of orders
          content:
            application/json:
              schema:
                type: object
                required: [items, total]
                properties:
                  items: { type: array, items: { $ref: '#/components/schemas/Order' } }
                  total: { type: integer }
    post:
      operationId: createOrder
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Order' }
      responses:
        201: { $ref: '#/components/responses/Order' }
        422: { $ref: '#/components/responses/Error' }
  /orders/{orderId}:
    parameters:
      - { name: orderId, in: path, required: true, schema: { type: integer } }
    get:
      operationId: getOrder
      responses:
        200: { $ref: '#/components/responses/Order' }
        404: { $ref: '#/components/responses/Error' }
    patch:
      operationId: changeOrder
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              properties:
                status: { $ref: '#/components/schemas/Status' }
      responses:
        200: { $ref: '#/components/responses/Order' }
        404: { $ref: '#/components/responses/Error' }
    delete:
      operationId: deleteOrder
      responses:
        204: { description: The order is gone }
  /orders/{orderId}/payment:
    post:
      operationId: payOrder
      security: [{ token: [] }]
      parameters:
        - { name: orderId, in: path, required: true, schema: { type: integer } }
      responses:
        200:
          description: The outcome
          headers:
            RateLimit-Remaining: { schema: { type: integer, example: 99 } }
          content:
            application/json:
              schema:
                type: object
                required: [paid]
                properties:
                  paid: { type: boolean }
                  reason: { type: string }
              examples:
                accepted: { value: { paid: true } }
                declined: { value: { paid: false, reason: The card has expired } }
        401: { $ref: '#/components/responses/Error' }
components:
  securitySchemes:
    token: { type: http, scheme: bearer }
  responses:
    Order:
      description: The order
      content:
        application/json:
          schema: { $ref: '#/components/schemas/Order' }
    Error:
      description: What went wrong
      content:
        application/json:
          schema:
            type: object
            required: [message]
            properties:
              message: { type: string }
  schemas:
    Status: { type: string, enum: [open, paid, shipped] }
    Order:
      type: object
      required: [id, email, lines]
      properties:
        id: { type: integer, readOnly: true }
        email: { type: string, format: email }
        status: { allOf: [{ $ref: '#/components/schemas/Status' }], default: open }
        voucher: { type: string, writeOnly: true }
        createdAt: { type: string, format: date-time, readOnly: true }
        lines:
          type: array
          minItems: 1
          items:
            type: object
            required: [sku, quantity]
            properties:
              sku: { type: string, pattern: '^[A-Z]{3}-\d{4}$' }
              quantity: { type: integer, minimum: 1 }
