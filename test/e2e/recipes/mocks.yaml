# What the suites beside this file share. Each test sees the order unpaid, because its space has scenarios of its own.
version: 1
mocks:
  - name: unpaid
    method: GET
    path: /orders/7
    body: unpaid
    scenario: { name: order, requiredState: start }

  - name: pay
    method: POST
    path: /orders/7/payment
    statusCode: 201
    scenario: { name: order, requiredState: start, newState: paid }

  - name: paid
    method: GET
    path: /orders/7
    body: paid
    scenario: { name: order, requiredState: paid }
