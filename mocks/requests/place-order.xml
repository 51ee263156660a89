<?xml version="1.0" encoding="UTF-8"?>
<soap:Envelope xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">
  <soap:Body>
    <PlaceOrder xmlns="urn:example:orders">
      <id>007</id>
      <item><sku>TEA</sku><quantity>2</quantity><price>4.50</price></item>
      <item><sku>MUG</sku><quantity>1</quantity><price>12.00</price></item>
    </PlaceOrder>
  </soap:Body>
</soap:Envelope>
