import { expect, it } from 'vitest';
import { serve } from '../support/server.js';
import { BILLING, dataOf, soapCall, V11, V12 } from './soap-calls.js';

const CALL = '<ListInvoices xmlns="urn:example:billing"/>';

it('an Envelope in an unknown namespace gets VersionMismatch, with the versions that are known', async () => {
  const server = await serve([
    { path: '/wsdl', wsdl: BILLING },
    { path: '/plain', soap: true, body: '<ok/>' },
    { path: '/shared', wsdl: BILLING },
    { path: '/shared', method: 'GET', body: 'up' },
  ]);
  const action = { soapaction: 'urn:example:billing:GetInvoice' };
  for (const path of ['/wsdl', '/plain', '/shared']) {
    for (const namespace of [
      'urn:x',
      V11.slice(0, -1),
      `${V12}/`,
      'http://www.w3.org/2001/12/soap-envelope',
    ]) {
      for (const headers of [{ soapaction: '""' }, action]) {
        const reply = await soapCall(server, CALL, { path, namespace, headers });
        expect(reply).toMatchObject({ status: 500, data: { faultcode: 'soap:VersionMismatch' } });
        expect(reply.data.faultstring).toContain(`"${namespace}"`);
      }
    }
  }
  const headers = { 'content-type': 'application/soap+xml' };
  const reply = await soapCall(server, CALL, { path: '/wsdl', namespace: 'urn:x', headers });
  expect(reply).toMatchObject({ status: 500, data: { Code: { Value: 'soap:VersionMismatch' } } });
  expect(dataOf(reply.header).Upgrade.SupportedEnvelope).toHaveLength(2);
  for (const body of [`<Envelope><Body>${CALL}</Body></Envelope>`, `<envelope xmlns="${V12}"/>`])
    expect((await server.call('/wsdl', { body })).text).toContain(':VersionMismatch<');
});

it('a mock that does not go by the envelope still answers an unknown one', async () => {
  const server = await serve([
    { path: '/lax', wsdl: BILLING, validate: false },
    { path: '/fixed', soap: { version: '1.1' }, body: '<ok/>' },
    { path: '/shared', soap: true, method: 'PUT' },
    { path: '/shared', method: 'POST', body: 'not SOAP' },
  ]);
  const headers = { soapaction: 'urn:example:billing:GetInvoice' };
  for (const path of ['/lax', '/fixed', '/shared'])
    expect((await soapCall(server, CALL, { path, namespace: 'urn:x', headers })).status).toBe(200);
});

async function faultsOf(namespace, options) {
  const response = `req => fault([${options.join()}][req.query.at])`;
  const server = await serve({ soap: true, response });
  const faults = [];
  for (const at of options.keys())
    faults.push((await soapCall(server, '<a/>', { path: `/?at=${at}`, namespace })).data);
  return faults;
}

it('a SOAP 1.2 Detail holds only elements', async () => {
  const cases = [
    ['"a < b"', { text: 'a < b' }],
    ['42', { text: '42' }],
    ['{ "#text": "why", id: 1 }', { text: 'why', id: '1' }],
    ['["a", "b"]', { text: ['a', 'b'] }],
    ['xml`<a x=">">in<b/>side</a> after <![CDATA[<c>]]>`', { a: { '@x': '>', b: '' }, text: ' after <c>' }],
    ['xml`\n<!-- note --> <a>1</a>\n`', { a: '1' }],
    ['xml`<?xml version="1.0"?><a>1</a>`', { a: '1' }],
  ];
  const faults = await faultsOf(
    V12,
    cases.map(([detail]) => `{ detail: ${detail} }`),
  );
  expect(faults.map(({ Detail }) => Detail)).toEqual(cases.map(([, expected]) => expected));
});

it('every code is a qualified name', async () => {
  const cases = [
    ['{ subcode: 500 }', 'soap:Server.500', '_500'],
    ['{ code: 404 }', 'soap:Server.404', '_404'],
    ['{ code: "Client.4 01" }', 'soap:Client.4_01', '_4_01'],
    ['{ code: " Not found! " }', 'soap:Server.Not_found_', 'Not_found_'],
    ['{ subcode: "app:42" }', 'app:_42', 'app:_42'],
    ['{ code: "{urn:a}1/2" }', 'code:_1_2', 'code:_1_2'],
    ['{ code: "soap:7" }', 'soap:_7', 'soap:_7'],
    ['{ code: "a:b:c" }', 'soap:Server.a_b_c', 'a_b_c'],
    ['{ code: "xmlns:a" }', 'soap:Server.xmlns_a', 'xmlns_a'],
    ['{ code: "{}Gone" }', 'Gone', 'Gone'],
    ['{ code: "Ошибка" }', 'Ошибка', 'Ошибка'],
  ];
  const options = cases.map(([each]) => each);
  const [old, current] = [await faultsOf(V11, options), await faultsOf(V12, options)];
  expect(options.map((each, at) => [each, old[at].faultcode, current[at].Code.Subcode.Value])).toEqual(cases);
});
