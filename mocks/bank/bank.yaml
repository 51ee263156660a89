# yaml-language-server: $schema=../../schemas/mock-file.schema.json
# A whole service in TypeScript, which docs/tutorial.md builds step by step.
#   curl -H 'content-type: text/xml' --data-binary @mocks/requests/get-balance.xml localhost:8080/ws/bank
version: 1
mocks:
  - name: bank
    path: /ws/bank
    wsdl: bank.wsdl
    handlers: ./handlers.ts
    validateResponses: true
    initialState: { transfers: [] }
    vars: { signingKey: bank-signing-key }
