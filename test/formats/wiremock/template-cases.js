import { readFileSync } from 'node:fs';

export const PARAMETERS = {
  name: 'Ada',
  list: [1, 'b'],
  map: { rate: 1.5 },
  xml: '<order kind="web"><id>7</id><items><item n="1">a</item><item n="2">b</item></items><note>x &amp; y</note><empty></empty></order>',
  soap: '<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/" xmlns:m="urn:m"><s:Body><m:Get m:lang="en"><m:id>42</m:id></m:Get></s:Body></s:Envelope>',
};

/** Each template gets this call. */
export const CALL = {
  url: '/t/users/a%20b?one=x&many=1&many=2&many=3&empty=&number=41&html=%3Cb%3E%26&at=2024-01-01T00:00:00+02:00&odd+key=o&json=%7B%22a%22:1%7D',
  method: 'POST',
  headers: {
    host: 'shop.test:81',
    'content-type': 'application/json',
    'X-Trace': 't1',
    cookie: 'session=s%3A1; theme="dark"',
  },
  body: '{"id":7,"price":1.10,"whole":2.0,"tiny":1e-5,"long":0.12345678901234567890,"big":12345678901234567890123,"ok":true,"nil":null,"user":{"name":"Ada","age":36,"2":"b/c"},"tags":["a","b"],"numbers":[1,2],"items":[{"sku":"A","qty":1},{"sku":"B","qty":2}],"nested":[[1,"a/b"],{"a":[1]}],"odd-key":"o","@type":"t"}',
};

/** By topic: a template, and the body that WireMock gives, or the status with which it fails. */
export const TEMPLATES = JSON.parse(readFileSync(new URL('template-cases.json', import.meta.url), 'utf8'));
