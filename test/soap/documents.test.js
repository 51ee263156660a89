import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { folderWith, send, serve } from '../support/server.js';
import { BILLING, fixture, IN, out, serveFiles, serveIn, soapCall, wsdlAround } from './soap-calls.js';

const OUT = '<element name="Out" type="int"/>';
const XSD = 'http://www.w3.org/2001/XMLSchema';
const locationsIn = (text) =>
  [...text.matchAll(/ (?:schemaL|l)ocation="([^"]*)"/g)].map(([, location]) => location);

async function refusalOf(files, mock = {}) {
  const server = await serveIn(folderWith(files));
  return (await server.refusal({ wsdl: join(server.root, 'svc.wsdl'), ...mock })).replaceAll(
    `${server.root}/`,
    '',
  );
}

describe('?wsdl', () => {
  it('points each address and every import at the mock', async () => {
    const server = await serve([], { files: [fixture('shop/shop.wsdl')] });
    const root = await server.call('/catalog?WSDL');
    expect(root.headers['content-type']).toBe('text/xml; charset=utf-8');
    expect(root.text).toContain('<!-- Two services');
    const [ports, ...addresses] = locationsIn(root.text);
    expect(addresses).toEqual([`${server.url}/catalog`, `${server.url}/v2/stock`]);

    const urls = [ports];
    for (const url of urls) urls.push(...locationsIn((await send(url)).text));
    expect(urls).toEqual(
      ['wsdl=1-ports.wsdl', 'xsd=2-products.xsd', 'xsd=3-basics.xsd'].map(
        (query) => `${server.url}/catalog?${query}`,
      ),
    );
    expect((await send(urls[2])).text).toContain('name="Money"');
  });

  it('uses the host that the client used, and only if it is one', async () => {
    const server = await serve({ wsdl: BILLING, path: '/here', method: 'POST' });
    const addressFor = async (headers) => locationsIn((await server.call('/here?wsdl', { headers })).text)[0];
    expect(await addressFor({ host: 'mocks:81' })).toBe('http://mocks:81/here');
    expect(await addressFor({ 'x-forwarded-host': 'edge', 'x-forwarded-proto': 'https' })).toBe(
      'https://edge/here',
    );
    expect(await addressFor({ 'x-forwarded-host': '"><x' })).toBe(`${server.url}/here`);
  });

  it("serves no file but the WSDL's own", async () => {
    const server = await serve({ wsdl: fixture('shop/shop.wsdl') });
    expect((await server.call('/?xsd=../library.wsdl')).status).toBe(404);
  });

  it("moves WCF's endpoint references too", async () => {
    const reference =
      '<a:EndpointReference xmlns:a="http://www.w3.org/2005/08/addressing"><a:Address>http://t.example/run</a:Address></a:EndpointReference>';
    const server = await serveFiles({
      'svc.wsdl': wsdlAround(OUT).replace('</w:port>', `${reference}</w:port>`),
    });
    expect((await server.call('/run?singleWsdl')).text).toContain(`<a:Address>${server.url}/run</a:Address>`);
  });

  it('serves a file in another encoding as UTF-8', async () => {
    const text = `<?xml version="1.0" encoding="ISO-8859-1"?>${wsdlAround('<element name="Out" type="string" fixed="é"/>')}`;
    const server = await serveFiles({ 'svc.wsdl': Buffer.from(text, 'latin1') });
    expect((await server.call('/?wsdl')).text).toMatch(
      /^<\?xml version="1.0" encoding="UTF-8"\?>\n<w:def[^]*fixed="é"/,
    );
  });

  it.each([
    ['service', /<w:service[^]*<\/w:service>/],
    ['service and binding', /<w:binding[^]*<\/w:service>/],
  ])('adds the %s that a WSDL lacks', async (_, part) => {
    const server = await serveFiles({ 'svc.wsdl': wsdlAround(OUT).replace(part, '') }, { path: '/device' });
    expect(locationsIn((await server.call('/device?wsdl')).text)).toEqual([`${server.url}/device`]);
    expect((await soapCall(server, IN, { path: '/device' })).data).toBe('42');
  });
});

describe('imports', () => {
  const importing = (location) =>
    wsdlAround(
      `<import namespace="urn:far" schemaLocation="${location}"/><element xmlns:f="urn:far" name="Out" type="f:Far"/>`,
    );
  const far = `<schema xmlns="${XSD}" targetNamespace="urn:far"><simpleType name="Far"><restriction base="boolean"/></simpleType></schema>`;

  it('name a missing file, and the line that asks for it', async () => {
    const files = {
      'svc.wsdl': importing('xsd/a.xsd'),
      'xsd/a.xsd': far.replace('<simpleType', '\n<include schemaLocation="../common/b.xsd"/>$&'),
    };
    expect(await refusalOf(files)).toContain(
      'xsd/a.xsd:2 includes "../common/b.xsd": common/b.xsd does not exist',
    );
  });

  it('from the network are refused, with the way to map them', async () => {
    expect(await refusalOf({ 'svc.wsdl': importing('https://far.example/far.xsd') })).toMatch(
      /svc.wsdl:4 imports https:\/\/far.example\/far.xsd, and nothing is fetched.*locations: \{ "https:\/\/far.example\/far.xsd": .\/far.xsd \}/,
    );
  });

  it.each([
    ['https://far.example/v1/far.xsd', 'copies/v1/far.xsd'],
    ['https://far.example/', 'copies'],
  ])('are read from a local copy of %s', async (location, copy) => {
    const root = folderWith({
      'svc.wsdl': importing('https://far.example/v1/far.xsd'),
      'copies/v1/far.xsd': far,
    });
    const server = await serveIn(root, {
      wsdl: join(root, 'svc.wsdl'),
      locations: { [location]: join(root, copy) },
      validateResponses: true,
    });
    expect((await soapCall(server, IN)).data).toBe('true');
    expect((await server.call('/?wsdl')).text).not.toContain('far.example');
    expect(server.warnings).toEqual([]);
  });

  it('of well-known schemas need no file', async () => {
    const schema =
      '<import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="http://www.w3.org/2001/xml.xsd"/>' +
      out('<attribute ref="xml:lang"/>');
    const server = await serveFiles({ 'svc.wsdl': wsdlAround(schema) }, { validateResponses: true });
    expect((await soapCall(server, IN)).data).toEqual({ '@lang': 'en' });
    expect((await send(locationsIn((await server.call('/?wsdl')).text)[0])).text).toContain('name="lang"');
  });

  it('of SOAP encoding are added where a schema uses it without one', async () => {
    const schema =
      '<element xmlns:enc="http://schemas.xmlsoap.org/soap/encoding/" name="Out" type="enc:string"/>';
    const server = await serveFiles({ 'svc.wsdl': wsdlAround(schema) });
    const [location] = locationsIn((await server.call('/?wsdl')).text);
    expect((await send(location)).text).toContain('<xs:complexType name="Array">');
  });

  it('are read anew for a mock that is added after an edit', async () => {
    const server = await serveFiles({ 'svc.wsdl': importing('far.xsd'), 'far.xsd': far }, { path: '/old' });
    writeFileSync(join(server.root, 'far.xsd'), far.replace('boolean', 'int'));
    await server.add({ wsdl: join(server.root, 'svc.wsdl'), path: '/new' });
    expect((await soapCall(server, IN, { path: '/old' })).data).toBe('true');
    expect((await soapCall(server, IN, { path: '/new' })).data).toBe('42');
  });

  it('stay inside the root folder', async () => {
    expect(await refusalOf({ 'svc.wsdl': importing(fixture('shop/common/basics.xsd')) })).toContain(
      'outside the root folder',
    );
  });
});

describe('a faulty WSDL', () => {
  it.each([
    [wsdlAround(OUT).replace('</w:types>', ''), /svc.wsdl:\d+:\d+: expected <\/w:types>/],
    ['<description xmlns="http://www.w3.org/ns/wsdl"/>', /is WSDL 2.0; only WSDL 1.1/],
    [`<schema xmlns="${XSD}"/>`, /is a schema, not a WSDL/],
    ['<html/>', /neither a WSDL nor a schema: its root is <html>/],
    [
      wsdlAround(OUT).replace('type="t:P"', 'type="t:Q"').replace('name="Run"', 'name="Other"'),
      /binding B uses the port type "t:Q", which the WSDL does not define/,
    ],
    [wsdlAround(OUT).replace('wsdl/soap/', 'wsdl/http/'), /no port with a SOAP 1.1 or 1.2 binding/],
  ])('is refused with the reason: %#', async (wsdl, reason) => {
    expect(await refusalOf({ 'svc.wsdl': wsdl })).toMatch(reason);
  });

  it('is served without validation when its schema does not compile', async () => {
    const server = await serveFiles({
      'svc.wsdl': wsdlAround(`${OUT}\n<element name="Other" type="t:Missing"/>`),
    });
    expect(server.warnings).toEqual([
      expect.stringMatching(/validation is off, because .*svc.wsdl.*:5: .*Missing/),
    ]);
    expect((await soapCall(server, '<In xmlns="urn:t"><wrong/></In>')).data).toBe('42');
  });

  it('is served with a warning when it lacks a message', async () => {
    const server = await serveFiles({
      'svc.wsdl': wsdlAround(OUT).replace('message="t:Out"', 'message="t:Gone"'),
    });
    expect(server.warnings).toEqual([expect.stringContaining('operation Run uses the message "t:Gone"')]);
    expect((await soapCall(server, IN)).data.faultstring).toContain('there is no sample');
  });

  it('is refused when a port has neither a binding nor a port type to make one from', async () => {
    const wsdl = wsdlAround(OUT)
      .replace(/<w:portType[^]*<\/w:binding>/, '')
      .replace('"t:B"', '"x:B"');
    expect(await refusalOf({ 'svc.wsdl': wsdl })).toContain('"x:B", whose prefix is not declared');
  });

  it('may give an operation only an output', async () => {
    const server = await serveFiles({ 'svc.wsdl': wsdlAround(OUT).replace('<w:input message="t:In"/>', '') });
    expect((await soapCall(server, '')).data).toBe('42');
  });

  it('may have a strict wildcard for content that it does not describe', async () => {
    const wsdl = wsdlAround(OUT).replace(
      '<complexType/>',
      '<complexType><sequence><any/></sequence></complexType>',
    );
    const server = await serveFiles({ 'svc.wsdl': wsdl });
    expect((await soapCall(server, '<In xmlns="urn:t"><ADT xmlns="urn:hl7"/></In>')).data).toBe('42');
    expect((await soapCall(server, IN)).data.faultstring).toContain('Missing child');
  });

  it('may write an address for the other SOAP version', async () => {
    const wsdl = wsdlAround(OUT).replace(
      '<soap:address',
      '<v:address xmlns:v="http://schemas.xmlsoap.org/wsdl/soap12/"',
    );
    expect((await (await serveFiles({ 'svc.wsdl': wsdl })).call('/?wsdl')).text).not.toContain('soap12');
  });

  it('may use the namespace of a draft of XML Schema', async () => {
    const server = await serveFiles({ 'svc.wsdl': wsdlAround(OUT).replace('2001', '2000/10') });
    expect((await soapCall(server, IN)).data).toBe('42');
    expect((await soapCall(server, '<In xmlns="urn:t"><wrong/></In>')).status).toBe(500);
  });
});

it.each([
  [
    { operations: { GetInvoise: {} } },
    'operations.GetInvoise: the WSDL has no operation "GetInvoise"; did you mean "GetInvoice"?',
  ],
  [{ operation: 'Refund' }, 'operation: the WSDL has no operation "Refund"; it has GetInvoice, ListInvoices'],
  [{ servicePort: 'BillingSoap13' }, 'servicePort: the WSDL has no SOAP port "BillingSoap13"'],
  [{ service: 'Other' }, 'service: the WSDL has no service "Other"; it has BillingService'],
  [{ operation: 'SendReminder', body: '<a/>' }, 'body: a one-way operation sends no body'],
  [
    { operations: { GetInvoice: { choose: 'cycle', responses: [{}] } } },
    'a mock of its own with "operation: GetInvoice"',
  ],
])('refuses the mock %j', async (mock, reason) => {
  expect(await (await serve()).refusal({ wsdl: BILLING, ...mock })).toContain(reason);
});

it("serves a MIME binding's parts as attachments", async () => {
  const mime = `<m:multipartRelated xmlns:m="http://schemas.xmlsoap.org/wsdl/mime/"><m:part><soap:body use="literal"/></m:part>
    <m:part><m:content part="photo" type="image/png"/></m:part></m:multipartRelated>`;
  const wsdl = wsdlAround(OUT)
    .replace('element="t:Out"/>', '$&<w:part name="photo" type="base64Binary"/>')
    .replace('<w:output><soap:body use="literal"/>', `<w:output>${mime}`);
  const reply = await soapCall(await serveFiles({ 'svc.wsdl': wsdl }, { validateResponses: true }), IN);
  expect(reply.headers['content-type']).toMatch(/^multipart\/related; type="text\/xml"/);
  expect(reply.text).toMatch(/42<\/t:Out><\/soap:Body>[^]*Content-Type: image\/png[^]*Content-ID: <photo=/);
});
