# yaml-language-server: $schema=../schemas/mock-file.schema.json
# A SOAP operation: the request is checked against an XSD, and TypeScript computes the answer.
#   curl -H 'content-type: text/xml' --data-binary @mocks/requests/place-order.xml localhost:8080/ws/orders
version: 1
mocks:
  - name: place-order
    method: POST
    path: /ws/orders
    soap: true
    schema: ../schemas/orders.xsd
    predicate: req => req.soap?.name() === 'PlaceOrder'
    response: |
      (req: Request) => {
        const total = req.soap
          .findAll('item')
          .reduce((sum, item) => sum + Number(item.text('quantity')) * Number(item.text('price')), 0);
        return xml`<OrderPlaced xmlns="urn:example:orders"><id>${req.soap.text('id')}</id><total>${total.toFixed(2)}</total></OrderPlaced>`;
      }
    responseHeaders: |
      req => ({ 'x-order': req.soap.text('id') })
