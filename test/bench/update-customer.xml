<?xml version="1.0" encoding="UTF-8"?>
<soapenv:Envelope xmlns:soapenv="http://schemas.xmlsoap.org/soap/envelope/" xmlns:cus="urn:bench:customers">
   <soapenv:Header>
      <wsse:Security soapenv:mustUnderstand="1" xmlns:wsse="http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-secext-1.0.xsd">
         <wsse:UsernameToken>
            <wsse:Username>bench</wsse:Username>
            <wsse:Password Type="http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-username-token-profile-1.0#PasswordText">example</wsse:Password>
         </wsse:UsernameToken>
      </wsse:Security>
   </soapenv:Header>
   <soapenv:Body>
      <cus:UpdateCustomer>
         <cus:id>@ID@</cus:id>
         <!--Optional:-->
         <cus:name>Customer 42</cus:name>
         <!--Optional:-->
         <cus:since>2021-03-15</cus:since>
         <!--Zero or more repetitions:-->
         <cus:address>
            <cus:street>12 Mill Lane</cus:street>
            <cus:city>Leeds</cus:city>
            <!--Optional:-->
            <cus:country>GB</cus:country>
         </cus:address>
      </cus:UpdateCustomer>
   </soapenv:Body>
</soapenv:Envelope>
