# yaml-language-server: $schema=../schemas/mock-file.schema.json
# Scripts can share code through `imports`.
#   curl 'localhost:8080/shipping/eu?kg=3'
version: 1
mocks:
  - name: shipping-quote
    method: GET
    path: /shipping/:zone
    imports:
      rates: lib/rates.ts
    predicate: req => rates.isZone(req.params.zone)
    response: |
      req => ({ zone: req.params.zone, price: rates.quote(req.params.zone, Number(req.query.kg ?? 1)) })
