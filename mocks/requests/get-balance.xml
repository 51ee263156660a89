<Envelope xmlns="http://schemas.xmlsoap.org/soap/envelope/">
  <Header>
    <Security xmlns="http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd">
      <UsernameToken><Username>ann</Username><Password>ann-secret</Password></UsernameToken>
    </Security>
  </Header>
  <Body><GetBalance xmlns="urn:example:bank"/></Body>
</Envelope>
