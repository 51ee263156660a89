import { describe, expect, it } from 'vitest';
import { serve } from '../support/server.js';
import { BILLING, dataOf, envelope, fixture, soapCall, V11, V12 } from './soap-calls.js';

const billing = (more) => serve({ name: 'billing', wsdl: BILLING, ...more });
const getInvoice = (content = '<number>INV-0001</number>') =>
  `<GetInvoice xmlns="urn:example:billing">${content}</GetInvoice>`;
const SKU = '<Sku xmlns="urn:shop:products">AB-123</Sku>';
const stock = () =>
  serve({ wsdl: fixture('shop/shop.wsdl'), operations: { Count: { body: 1 }, Recount: { body: 2 } } });

describe('finding the operation', () => {
  it('goes by the action of a SOAP 1.2 Content-Type, and answers in 1.2', async () => {
    const headers = { 'content-type': 'application/soap+xml; charset=utf-8;action="urn:recount"' };
    const reply = await soapCall(await stock(), SKU, { namespace: V12, headers });
    expect(reply).toMatchObject({ status: 200, version: '1.2', data: '2' });
    expect(reply.headers['content-type']).toBe('application/soap+xml; charset=utf-8');
  });

  it('takes a SOAPAction with or without quotes, and the body element when it is empty or unknown', async () => {
    const server = await stock();
    const answers = [];
    for (const soapaction of ['"urn:recount"', 'urn:recount', '""', 'urn:other']) {
      answers.push((await soapCall(server, SKU, { headers: { soapaction } })).data);
    }
    expect(answers).toEqual(['2', '2', '1', '1']);
  });

  it('goes by a WS-Addressing action, and relates the reply to the request', async () => {
    const wsa = 'http://www.w3.org/2005/08/addressing';
    const header =
      '<a:Action s:mustUnderstand="1">urn:recount</a:Action><a:MessageID>urn:uuid:1</a:MessageID>';
    const reply = await soapCall(await stock(), SKU, { header, declare: `xmlns:a="${wsa}"` });
    expect(reply.data).toBe('2');
    expect(dataOf(reply.header)).toEqual({
      Action: 'urn:shop:contract:Stock:RecountResponse',
      RelatesTo: 'urn:uuid:1',
    });
  });

  it('knows elements by namespace, whatever their prefixes', async () => {
    const body = `<a:Envelope xmlns:a="${V11}" xmlns:x="urn:example:billing"><!-- <a:Body> --><b:Body xmlns:b="${V11}"><x:ListInvoices/></b:Body></a:Envelope>`;
    const server = await billing();
    expect((await server.call('/', { body })).text).toContain('ListInvoicesResponse');
    expect(await server.calls()).toMatchObject([{ matched: true, operation: 'ListInvoices' }]);
  });

  it('answers an unknown operation with a Fault that lists the known ones', async () => {
    const server = await billing();
    const reply = await soapCall(server, '<Refund xmlns="urn:example:billing"/>');
    expect(reply).toMatchObject({ status: 500, data: { faultcode: 'soap:Client' } });
    expect(reply.data.faultstring).toMatch(
      /one of GetInvoice, ListInvoices.*got the element \{urn:example:billing\}Refund/,
    );
    expect(await server.calls()).toMatchObject([{ matched: false }]);
  });

  it('answers a call that no hand-written SOAP mock takes with a Fault in its version', async () => {
    const server = await serve({
      name: 'only-a',
      path: '/ws',
      soap: true,
      predicate: "req => req.soap.name() === 'A'",
    });
    const reply = await soapCall(server, '<B/>', { path: '/ws', namespace: V12 });
    expect(reply).toMatchObject({ status: 400, version: '1.2', data: { Code: { Value: 'soap:Sender' } } });
    expect(reply.data.Reason.Text['#text']).toContain('only-a');
  });

  it('accepts a one-way call with 202 and no body, and still runs its script', async () => {
    const server = await billing({
      operations: {
        SendReminder: { response: '(req, { state }) => (state.sent = req.soap.text("number"))' },
        GetInvoice: { response: '(_, { state }) => ({ number: state.sent, status: "OPEN", total: 1 })' },
      },
    });
    const reply = await soapCall(
      server,
      '<SendReminder xmlns="urn:example:billing"><number>INV-0007</number></SendReminder>',
    );
    expect(reply).toMatchObject({ status: 202, text: '' });
    expect((await soapCall(server, getInvoice())).data.invoice.number).toBe('INV-0007');
  });

  it('gives up on a Header without end, and goes on serving', async () => {
    const server = await billing();
    const reply = await server.call('/', {
      body: envelope(getInvoice(), { header: '<a>'.repeat(2_000_000) }),
    });
    expect(reply.text).toContain('no SOAP envelope with a Body');
    expect((await soapCall(server, getInvoice())).status).toBe(200);
  });

  it('serves only the ports that the mock names', async () => {
    const server = await serve({ wsdl: fixture('shop/shop.wsdl'), service: 'CatalogService' });
    expect((await soapCall(server, SKU)).data.faultstring).toContain('one of Find,');
  });

  it('lets a second mock take over one operation', async () => {
    const server = await billing();
    await server.add({
      wsdl: BILLING,
      operation: 'GetInvoice',
      priority: 1,
      maxUses: 1,
      response: '() => fault("down")',
    });
    expect((await server.call('/?wsdl')).status).toBe(200);
    expect((await soapCall(server, '<ListInvoices xmlns="urn:example:billing"/>')).status).toBe(200);
    expect((await soapCall(server, getInvoice())).data.faultstring).toBe('down');
    expect((await soapCall(server, getInvoice())).status).toBe(200);
  });
});

describe('validating requests', () => {
  it.each([
    [getInvoice('\n<number>7</number>'), /line 2, \/Envelope\/Body\/GetInvoice\/number: .*pattern/],
    [getInvoice(''), /Missing child.*number/],
    [
      '<GetInvoice xmlns="urn:other"/>',
      /must hold \{urn:example:billing\}GetInvoice, and it holds \{urn:other\}GetInvoice/,
    ],
    [getInvoice() + getInvoice(), /it holds .*GetInvoice and .*GetInvoice/],
    [getInvoice('<number>'), /line 1, column \d+/],
  ])('says where and why %s is wrong', async (body, reason) => {
    const server = await billing();
    const reply = await soapCall(server, body);
    expect(reply).toMatchObject({
      status: 500,
      data: { faultcode: 'soap:Client', faultstring: expect.stringMatching(reason) },
    });
    expect((await server.calls())[0].validationErrors).toHaveLength(1);
  });

  it('gives a Sender fault with 400 in SOAP 1.2', async () => {
    const reply = await soapCall(await billing(), getInvoice(''), { namespace: V12 });
    expect(reply).toMatchObject({ status: 400, data: { Code: { Value: 'soap:Sender' } } });
  });

  it('refuses what is no envelope, and a DOCTYPE', async () => {
    const server = await billing();
    const headers = { soapaction: 'urn:example:billing:GetInvoice' };
    expect((await server.call('/', { body: getInvoice(), headers })).text).toContain(
      'not a SOAP 1.1 or 1.2 envelope',
    );
    const body = `<!DOCTYPE a [<!ENTITY n "INV-0001">]>${envelope(getInvoice('<number>&n;</number>'))}`;
    expect((await server.call('/', { body, headers })).text).toMatch(/soap:Client.*DOCTYPE/);
  });

  it("answers with the mock's own `invalid` response", async () => {
    const server = await billing({
      invalid: { statusCode: 422, template: true, body: 'no: {{ reasons }}' },
      operations: { GetInvoice: {} },
    });
    expect(await soapCall(server, getInvoice(''))).toMatchObject({
      status: 422,
      text: expect.stringMatching(/^no: .*Missing child/),
    });
  });

  it('is off with validate: false', async () => {
    expect((await soapCall(await billing({ validate: false }), getInvoice('<wrong/>'))).status).toBe(200);
  });

  it('checks the headers that the operation declares', async () => {
    const server = await billing();
    const pay = (session) =>
      soapCall(
        server,
        '<PayInvoice xmlns="urn:example:billing"><number>INV-0001</number><amount>1</amount></PayInvoice>',
        {
          header: `<Other/><Session xmlns="urn:example:billing" s:mustUnderstand="1">${session}</Session>`,
        },
      );
    expect((await pay('<token>t</token>')).status).toBe(200);
    expect((await pay('<key/>')).data.faultstring).toContain('header /Session/key');
  });

  it('resolves xsi:type by a prefix that the Envelope declares', async () => {
    const server = await serve({ wsdl: fixture('shop/shop.wsdl') });
    const like =
      '<like xsi:type="p:Lamp"><sku>AB-123</sku><price currency="EUR">1</price><watts>4</watts></like>';
    const declare = 'xmlns:p="urn:shop:products" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"';
    expect((await soapCall(server, `<p:Find><text>x</text>${like}</p:Find>`, { declare })).status).toBe(200);
  });
});
