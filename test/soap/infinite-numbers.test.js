import { expect, it } from 'vitest';
import { folderWith, serve } from '../support/server.js';
import { IN, out, serveFiles, serveIn, soapCall, wsdlAround } from './soap-calls.js';

const SCHEMA = out(`<sequence>
    <element name="v" type="double"/>
    <element name="f" type="float" minOccurs="0" maxOccurs="9" nillable="true"/>
    <element name="list" minOccurs="0"><simpleType><list itemType="double"/></simpleType></element>
    <element name="price" type="decimal" minOccurs="0"/>
  </sequence><attribute name="limit" type="double"/>`);

it('Infinity and NaN are written as XML Schema spells them', async () => {
  const cases = [
    ['({ v: Infinity })', { v: 'INF' }],
    ['({ v: -1 / 0, limit: NaN, price: null })', { v: '-INF', '@limit': 'NaN' }],
    ['({ v: 1, f: [NaN, null, Infinity] })', { v: '1', f: ['NaN', { '@nil': 'true' }, 'INF'] }],
    ['reply({ status: 200, body: { v: 1, list: [1, -Infinity] } })', { v: '1', list: '1 -INF' }],
    ['({ v: String(-Infinity) })', { v: '-INF' }],
    ['({ v: { toJSON: () => Infinity } })', { v: 'INF' }],
    ['xml`<Out xmlns="urn:t"><v>${Infinity}</v></Out>`', { v: 'INF' }],
    ['fault({ detail: { most: Infinity } })', expect.objectContaining({ detail: { most: 'INF' } })],
    [
      '({ v: 1, price: Infinity })',
      expect.objectContaining({
        faultstring: expect.stringContaining('Out.price is "INF", and the schema expects a decimal number'),
      }),
    ],
  ];
  const response = `req => [${cases.map(([code]) => `() => ${code}`).join()}][req.query.at]()`;
  const server = await serveFiles({ 'svc.wsdl': wsdlAround(SCHEMA) }, { validateResponses: true, response });
  for (const [at, [code, expected]] of cases.entries())
    expect([code, (await soapCall(server, IN, { path: `/?at=${at}` })).data]).toEqual([code, expected]);
});

it('they reach a body and a header without a WSDL, and stay null in JSON', async () => {
  const server = await serve([
    { path: '/soap', soap: true, response: '() => reply({ body: { v: Infinity }, soapHeader: { h: NaN } })' },
    { path: '/json', response: '() => ({ v: Infinity })' },
  ]);
  expect((await soapCall(server, IN, { path: '/soap' })).text).toMatch(/<h>NaN<\/h>.*<v>INF<\/v>/);
  expect((await server.call('/json')).text).toBe('{"v":null}');
});

it('a body may spell them as YAML does', async () => {
  const server = await serveIn(folderWith({ 'svc.wsdl': wsdlAround(SCHEMA) }));
  await server.add('{ wsdl: svc.wsdl, body: { v: .inf, f: [-.Inf, .nan, INF] } }');
  expect((await soapCall(server, IN)).data).toEqual({ v: 'INF', f: ['-INF', 'NaN', 'INF'] });
});
