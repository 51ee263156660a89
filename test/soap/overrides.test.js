import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { MockRequest } from '../../src/http/request.js';
import { serve } from '../support/server.js';
import {
  BILLING,
  dataOf,
  envelope,
  fixture,
  IN,
  out,
  serveFiles,
  soapCall,
  V12,
  wsdlAround,
} from './soap-calls.js';

const call = (operation, content = '<number>INV-0001</number>') =>
  `<${operation} xmlns="urn:example:billing">${content}</${operation}>`;
const PAY = call('PayInvoice', '<number>INV-0001</number><amount>5</amount>');

async function answerTo(body, response, options) {
  return soapCall(
    await serve({ name: 'billing', wsdl: BILLING, validateResponses: true, response }),
    body,
    options,
  );
}

describe('objects', () => {
  it("are written in the schema's order and namespace", async () => {
    const reply = await answerTo(
      call('GetInvoice'),
      `() => ({ invoice: { total: '1.10', line: [{ price: 1e-7, quantity: 2n, product: 'a < b' }], customer: null,
        dueDate: new Date(0), currency: 'EUR', status: 'PAID', number: 'INV-0001' } })`,
    );
    expect(reply.text).toContain(
      '<b:GetInvoiceResponse xmlns:b="urn:example:billing"><b:invoice currency="EUR"><b:number>INV-0001</b:number>' +
        '<b:status>PAID</b:status><b:dueDate>1970-01-01</b:dueDate><b:line><b:product>a &lt; b</b:product>' +
        '<b:quantity>2</b:quantity><b:price>0.0000001</b:price></b:line><b:total>1.10</b:total></b:invoice>',
    );
  });

  it.each(['invoice', '({ invoice })', '({ GetInvoiceResponse: { invoice } })'])(
    'may be given as %s',
    async (form) => {
      const reply = await answerTo(
        call('GetInvoice'),
        `() => { const invoice = { number: 'INV-0002', status: 'OPEN', total: 3 }; return ${form}; }`,
      );
      expect(reply.data).toEqual({ invoice: { number: 'INV-0002', status: 'OPEN', total: '3' } });
    },
  );

  it.each([
    ['totl: 1', 'GetInvoiceResponse.invoice.totl is not in the schema; did you mean "total"?'],
    ['total: undefined', 'invoice.total is missing'],
    ['total: "much"', 'invoice.total is "much", and the schema expects a decimal number'],
    ['total: [1, 2]', 'invoice.total has 2 values, and the schema allows 1'],
    ['total: { net: 1 }', 'invoice.total takes a single value, not an object'],
    ['status: "LOST"', 'expects one of OPEN, PAID, CANCELLED'],
    [
      'line: [{ product: "a", quantity: 0, price: 1 }]',
      'invoice.line[0].quantity is "0", and the schema expects at least 1',
    ],
  ])('with %s give a Server fault that names the field', async (change, reason) => {
    const reply = await answerTo(
      call('GetInvoice'),
      `() => ({ invoice: { ...{ number: 'INV-0001', status: 'OPEN', total: 1 }, ${change} } })`,
    );
    expect(reply).toMatchObject({
      status: 500,
      data: { faultcode: 'soap:Server', faultstring: expect.stringContaining(reason) },
    });
    expect(reply.data.faultstring).toContain('mock "billing"');
  });

  it('pick a derived type by its fields or by $type', async () => {
    const common = { sku: 'AB-123', price: { '#text': 5, currency: 'EUR' } };
    const body = [
      { ...common, watts: 40 },
      { ...common, $type: 'Book', author: 'A' },
    ];
    const server = await serve({
      wsdl: fixture('shop/shop.wsdl'),
      operation: 'Find',
      body,
      validateResponses: true,
    });
    const { data } = await soapCall(server, '<p:Find xmlns:p="urn:shop:products"><text/></p:Find>');
    expect(data.product).toMatchObject([
      { '@type': 'p:Lamp', price: { '@currency': 'EUR', '#text': '5' } },
      { '@type': 'p:Book' },
    ]);
  });

  it('fill choices, repeated groups, list wrappers, substitutes, wildcards and nils', async () => {
    const wsdl = wsdlAround(
      '<element name="Pay" abstract="true" type="string"/><element name="Cash" substitutionGroup="t:Pay"/>' +
        out(`<sequence><choice><element name="a" type="int"/><element name="b" type="int"/></choice>
          <sequence maxOccurs="unbounded"><element name="k" type="string"/><element name="v" type="int"/></sequence>
          <element name="tags"><complexType><sequence><element name="tag" type="string" maxOccurs="9"/></sequence></complexType></element>
          <element ref="t:Pay"/><element name="note" type="string" nillable="true"/>
          <any namespace="##other" processContents="lax" minOccurs="0"/></sequence>`),
    );
    const response = `req => ({ '{urn:x}more': { deep: 1 }, Cash: 'c', tags: ['x', 'y'], v: [1, 2], k: ['p', 'q'], b: 2, a: req.query.a })`;
    const server = await serveFiles({ 'svc.wsdl': wsdl }, { response, validateResponses: true });
    const { payload, data } = await soapCall(server, IN);
    expect(payload.children.map(({ name }) => name)).toEqual([
      'b',
      'k',
      'v',
      'k',
      'v',
      'tags',
      'Cash',
      'note',
      'more',
    ]);
    expect(data).toMatchObject({ tags: { tag: ['x', 'y'] }, note: { '@nil': 'true' }, more: { deep: '1' } });
    expect((await soapCall(server, IN, { path: '/?a=1' })).data.faultstring).toContain(
      'Out.b is one side of a choice',
    );
  });

  it('in a static body are checked when the mock is added', async () => {
    const refusal = await (
      await serve()
    ).refusal({ wsdl: BILLING, operations: { PayInvoice: { body: { recieptId: 'x' } } } });
    expect(refusal).toMatch(/operations\.PayInvoice\.body: .*recieptId.*did you mean "receiptId"/);
  });
});

describe('the rest of a reply', () => {
  it('stays generated when a script returns nothing', async () => {
    expect((await answerTo(PAY, '() => {}')).data).toEqual({
      receiptId: '1001',
      paidAt: '2025-01-15T09:30:00Z',
    });
  });

  it('is checked with validateResponses, and sent as written without it', async () => {
    const body = '<PayInvoiceResponse xmlns="urn:example:billing"><drifted/></PayInvoiceResponse>';
    expect((await soapCall(await serve({ wsdl: BILLING, body }), PAY)).data).toEqual({ drifted: '' });
    const { data } = await soapCall(await serve({ wsdl: BILLING, body, validateResponses: true }), PAY);
    expect(data.faultstring).toMatch(/the response to PayInvoice breaks the WSDL: .*drifted/);
  });

  it('has the declared headers, as samples or as given', async () => {
    expect(dataOf((await answerTo(PAY, '() => {}')).header)).toEqual({ Quota: { remaining: '42' } });
    const given = await answerTo(PAY, '() => reply({ soapHeader: { Quota: { remaining: 7 } } })');
    expect(dataOf(given.header)).toEqual({ Quota: { remaining: '7' } });
    const written = await answerTo(PAY, '() => reply({ soapHeader: xml`<Trace>1</Trace>` })');
    expect(dataOf(written.header)).toEqual({ Quota: { remaining: '42' }, Trace: '1' });
  });

  it("shares the mock's HTTP headers among its operations", async () => {
    const server = await serve({
      wsdl: BILLING,
      headers: { 'x-a': '1' },
      operations: { PayInvoice: { headers: { 'x-b': '2' } } },
    });
    expect((await soapCall(server, PAY)).headers).toMatchObject({ 'x-a': '1', 'x-b': '2' });
  });
});

describe('declared faults', () => {
  it.each([
    ["name: 'UnknownInvoice', detail: { number: 'INV-0009' }", 'INV-0009'],
    ["detail: { UnknownInvoice: { number: 'INV-0009' } }", 'INV-0009'],
    ["detail: { number: 'INV-0009' }", 'INV-0009'],
    ["name: 'UnknownInvoice'", expect.stringMatching(/^INV-\d{4}$/)],
  ])('are raised with %s', async (options, number) => {
    const { status, payload, data } = await answerTo(
      PAY,
      `() => fault({ code: 'Client', reason: 'no', ${options} })`,
    );
    expect({ status, data }).toEqual({
      status: 500,
      data: { faultcode: 'soap:Client', faultstring: 'no', detail: { UnknownInvoice: { number } } },
    });
    expect(payload.children.at(-1).children[0].namespace).toBe('urn:example:billing');
  });

  it('take the form and status of SOAP 1.2, unless the script sets a status', async () => {
    const raise = "fault({ code: 'Client', name: 'UnknownInvoice' })";
    expect(await answerTo(PAY, `() => ${raise}`, { namespace: V12 })).toMatchObject({
      status: 400,
      data: { Detail: { UnknownInvoice: {} } },
    });
    expect((await answerTo(PAY, `() => reply({ status: 200, body: ${raise} })`)).status).toBe(200);
  });

  it('must be declared, and valid', async () => {
    expect((await answerTo(PAY, "() => fault({ name: 'Gone' })")).data.faultstring).toContain(
      'declares no fault "Gone"; it declares UnknownInvoice',
    );
    const written = await answerTo(
      PAY,
      '() => fault({ detail: xml`<UnknownInvoice xmlns="urn:example:billing"/>` })',
    );
    expect(written.data.faultstring).toContain('breaks the WSDL: fault detail /UnknownInvoice');
  });
});

describe('MTOM', () => {
  const bytes = Buffer.from([0, 255, 13, 10, 128]);
  const include = '<xop:Include xmlns:xop="http://www.w3.org/2004/08/xop/include" href="cid:logo%40client"/>';
  const upload = (server, id) =>
    server.call('/', {
      headers: {
        'content-type':
          'multipart/related; type="application/xop+xml"; boundary=b; start="<root>"; start-info="text/xml"',
      },
      body: Buffer.concat([
        Buffer.from(
          `--b\r\nContent-Type: application/xop+xml; type="text/xml"\r\nContent-ID: <root>\r\n\r\n`,
        ),
        Buffer.from(envelope(call('GetDocument', `<number>INV-0001</number><logo>${include}</logo>`))),
        Buffer.from(`\r\n--b\r\nContent-Type: image/png\r\nContent-ID: <${id}>\r\n\r\n`),
        bytes,
        Buffer.from('\r\n--b--\r\n'),
      ]),
    });

  it('brings bytes to a script by Content-ID, and takes them back', async () => {
    const response = `req => reply({ body: { fileName: req.soap.text('number'), content: 'cid:copy' },
      attachments: [{ id: 'copy', contentType: 'image/png', bytes: req.attachments['logo@client'] }] })`;
    const reply = await upload(
      await serve({ wsdl: BILLING, response, validateResponses: true }),
      'logo@client',
    );
    const { xmlText, parts } = new MockRequest({ rawHeaders: reply.rawHeaders, body: reply.bytes });
    expect(xmlText).toContain(
      '<b:fileName>INV-0001</b:fileName><b:content><xop:Include href="cid:copy"/></b:content>',
    );
    expect(parts[1]).toMatchObject({ id: 'copy', contentType: 'image/png', bytes });
  });

  it('refuses a reference to an attachment that was not sent', async () => {
    expect((await upload(await serve({ wsdl: BILLING }), 'other')).text).toContain(
      'logo: no attachment has the Content-ID',
    );
  });
});

it('serves the billing example', async () => {
  const server = await serve([], { files: [join(import.meta.dirname, '../../mocks/billing.yaml')] });
  const ask = async (body) => (await soapCall(server, body, { path: '/ws/billing' })).data;
  expect((await ask(call('GetInvoice'))).invoice).toMatchObject({ number: 'INV-0001', total: '99.90' });
  expect((await ask(call('GetInvoice', '<number>INV-0000</number>'))).detail).toEqual({
    UnknownInvoice: { number: 'INV-0000' },
  });
  expect((await ask(PAY)).receiptId).toBe('R-1');
  expect((await ask(call('ListInvoices', ''))).invoice).toHaveLength(2);
});

it('restarts from a dump with its overrides', async () => {
  const server = await serve({
    wsdl: BILLING,
    operations: { PayInvoice: { response: '() => fault("closed")' } },
  });
  expect((await soapCall(await server.restart('yaml'), PAY)).data.faultstring).toBe('closed');
});

it('fills in a template inside an object', async () => {
  const body = {
    receiptId: '{{ request.soap.number }} {{ request.query.note }}',
    paidAt: '2025-01-15T09:30:00Z',
  };
  const server = await serve({ wsdl: BILLING, operations: { PayInvoice: { template: true, body } } });
  expect((await soapCall(server, PAY, { path: '/?note=a%26b' })).data.receiptId).toBe('INV-0001 a&b');
});
