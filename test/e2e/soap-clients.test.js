// Clients that we did not write read ?wsdl and call the service. None of them may reach another address.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { createClientAsync, HttpClient } from 'soap';
import { describe, expect, it } from 'vitest';
import { BILLING, fixture } from '../soap/soap-calls.js';
import { serve } from '../support/server.js';

const EXAMPLE = join(import.meta.dirname, '../../mocks/billing.yaml');
const B = 'urn:example:billing';
const SEARCH = { query: { author: 'Le Guin', year: 1969 }, shelves: ['a', 'b'] };

function outsideClient(command, flags, script) {
  return (call) =>
    new Promise((resolve, reject) => {
      const path = join(import.meta.dirname, 'soap-clients', script);
      execFile(command, [...flags, path], (error, stdout, stderr) =>
        error
          ? reject(new Error(`${command} failed: ${stderr}${stdout}${error.message}`))
          : resolve(JSON.parse(stdout)),
      ).stdin.end(JSON.stringify(call));
    });
}
const zeep = outsideClient('/usr/bin/python3', ['-B'], 'zeep_client.py');
const php = outsideClient('php', [], 'php_client.php');

function nodeSoap(url, options) {
  class LocalClient extends HttpClient {
    buildRequest(target, ...rest) {
      if (new URL(target).origin !== new URL(url).origin) throw new Error(`${target} is not on the mock`);
      return { ...super.buildRequest(target, ...rest), proxy: false, maxRedirects: 0 };
    }
  }
  return createClientAsync(url, { disableCache: true, httpClient: new LocalClient(options), ...options });
}

const served = async (file, path) => `${(await serve([], { files: [file] })).url}${path}?wsdl`;
const scripted = async (wsdl, mock) =>
  `${(await serve({ wsdl, path: '/ws', validateResponses: true, ...mock })).url}/ws?wsdl`;
const billing = () => served(EXAMPLE, '/ws/billing');
const shop = () => served(fixture('shop/shop.wsdl'), '/catalog');
const calculator = () =>
  scripted(fixture('calculator.wsdl'), {
    response: `req => ({ quotient: 3, remainder: req.soap.text('dividend') % req.soap.text('divisor') })`,
  });
const library = () =>
  scripted(fixture('library.wsdl'), {
    response: `req => [{ title: req.soap.text('query/author'), year: req.soap.text('query/year'),
      tags: req.soap.find('shelves').children().map(shelf => shelf.text()) }]`,
  });
const documents = () =>
  scripted(BILLING, {
    response: `req => reply({ body: { fileName: 'a.pdf', content: 'cid:pdf' },
      attachments: [{ id: 'pdf', contentType: 'application/pdf', bytes: req.attachments?.logo ?? new Uint8Array([0, 255, 1]) }] })`,
  });

describe('zeep', () => {
  it.each(['BillingSoap', 'BillingSoap12'])(
    'reads samples, objects and faults from port %s',
    async (port) => {
      const url = await billing();
      const list = await zeep({ url, port, operation: 'ListInvoices', args: {} });
      expect(list.result[0]).toMatchObject({
        status: 'OPEN',
        currency: 'EUR',
        dueDate: '2025-02-14',
        line: [{ quantity: 2 }, { quantity: 3 }],
      });
      const get = (number) => zeep({ url, port, operation: 'GetInvoice', args: { number } });
      expect((await get('INV-0042')).result).toMatchObject({ number: 'INV-0042', total: '99.90' });
      expect((await get('INV-0000')).fault).toMatchObject({
        reason: 'No such invoice',
        detail: expect.stringContaining('INV-0000'),
      });
      expect((await get('42')).fault).toMatchObject({
        code: expect.stringMatching(/Client|Sender/),
        reason: expect.stringContaining('pattern'),
      });
    },
  );

  it('sends and reads headers, with WS-Addressing', async () => {
    const args = { number: 'INV-0001', amount: 5 };
    const { result } = await zeep({
      url: await billing(),
      operation: 'PayInvoice',
      args,
      headers: { session: { token: 't' } },
      addressing: true,
    });
    expect(result).toMatchObject({ header: { quota: { remaining: 42 } }, body: { receiptId: 'R-1' } });
  });

  it('makes a one-way call', async () => {
    expect(
      await zeep({ url: await billing(), operation: 'SendReminder', args: { number: 'INV-0001' } }),
    ).toEqual({ result: null });
  });

  it('follows imports, and reads derived types and bare parts from two services', async () => {
    const url = await shop();
    expect((await zeep({ url, operation: 'Find', args: { text: 'x' } })).result[0]).toMatchObject({
      author: 'Alex Morgan',
      price: { currency: 'EUR' },
    });
    expect(
      await zeep({ url, service: 'StockService', port: 'StockPort', operation: 'Count', args: 'AB-123' }),
    ).toEqual({ result: '12' });
  });

  it('calls rpc/literal and rpc/encoded', async () => {
    expect(
      (await zeep({ url: await calculator(), operation: 'divide', args: { dividend: 7, divisor: 2 } }))
        .result,
    ).toEqual({ quotient: 3, remainder: 1 });
    expect((await zeep({ url: await library(), operation: 'search', args: SEARCH })).result).toMatchObject([
      { title: 'Le Guin', year: 1969, tags: ['a', 'b'] },
    ]);
  });

  it('reads MTOM', async () => {
    expect(
      (await zeep({ url: await documents(), operation: 'GetDocument', args: { number: 'INV-0001' } })).result,
    ).toEqual({ fileName: 'a.pdf', content: '00ff01' });
  });
});

describe("PHP's SoapClient", () => {
  it.each(['1.1', '1.2'])('reads samples, objects and faults in SOAP %s', async (version) => {
    const url = await billing();
    expect(
      (await php({ url, version, operation: 'ListInvoices', args: [{}] })).result.invoice[0],
    ).toMatchObject({ status: 'OPEN', currency: 'EUR' });
    const get = (number) => php({ url, version, operation: 'GetInvoice', args: [{ number }] });
    expect((await get('INV-0042')).result.invoice).toMatchObject({ number: 'INV-0042', total: '99.90' });
    expect((await get('INV-0000')).fault).toMatchObject({
      reason: 'No such invoice',
      detail: { UnknownInvoice: { number: 'INV-0000' } },
    });
    expect((await get('42')).fault.reason).toContain('pattern');
  });

  it('sends and reads headers', async () => {
    const call = {
      operation: 'PayInvoice',
      args: [{ number: 'INV-0001', amount: 5 }],
      header: [B, 'Session', { token: 't' }, true],
    };
    expect(await php({ url: await billing(), ...call })).toMatchObject({
      result: { receiptId: 'R-1' },
      headers: { Quota: { remaining: 42 } },
    });
  });

  it('makes a one-way call', async () => {
    expect(
      (await php({ url: await billing(), operation: 'SendReminder', args: [{ number: 'INV-0001' }] })).result,
    ).toBeNull();
  });

  it('follows imports, and reads derived types and bare parts from two services', async () => {
    const url = await shop();
    expect((await php({ url, operation: 'Find', args: [{ text: 'x' }] })).result.product[0]).toMatchObject({
      author: 'Alex Morgan',
    });
    expect((await php({ url, operation: 'Count', args: ['AB-123'] })).result).toBe('12');
  });

  it('calls rpc/literal and rpc/encoded', async () => {
    expect((await php({ url: await calculator(), operation: 'divide', args: [7, 2] })).result).toEqual({
      quotient: 3,
      remainder: 1,
    });
    expect(
      (await php({ url: await library(), operation: 'search', args: Object.values(SEARCH) })).result,
    ).toEqual([{ title: 'Le Guin', year: 1969, tags: ['a', 'b'] }]);
  });
});

describe('node-soap', () => {
  it.each([false, true])('reads samples, objects and faults (SOAP 1.2: %s)', async (forceSoap12Headers) => {
    const client = await nodeSoap(await billing(), { forceSoap12Headers });
    expect((await client.ListInvoicesAsync({}))[0].invoice[0]).toMatchObject({
      status: 'OPEN',
      attributes: { currency: 'EUR' },
    });
    expect((await client.GetInvoiceAsync({ number: 'INV-0042' }))[0].invoice).toMatchObject({
      number: 'INV-0042',
      total: 99.9,
    });
    await expect(client.GetInvoiceAsync({ number: 'INV-0000' })).rejects.toThrow(/No such invoice.*INV-0000/);
    await expect(client.GetInvoiceAsync({ number: '42' })).rejects.toThrow('pattern');
  });

  it('sends and reads headers, and makes a one-way call', async () => {
    const client = await nodeSoap(await billing());
    client.addSoapHeader(`<Session xmlns="${B}"><token>t</token></Session>`);
    const [result, , headers] = await client.PayInvoiceAsync({ number: 'INV-0001', amount: 5 });
    expect({ result, headers }).toMatchObject({
      result: { receiptId: 'R-1' },
      headers: { Quota: { remaining: '42' } },
    });
    expect((await client.SendReminderAsync({ number: 'INV-0001' }))[1]).toBe('');
  });

  it('follows imports, and reads derived types', async () => {
    const [result] = await (await nodeSoap(await shop())).FindAsync({ text: 'x' });
    expect(result.product[0]).toMatchObject({ author: 'Alex Morgan' });
  });

  it('calls rpc/literal and rpc/encoded', async () => {
    expect((await (await nodeSoap(await calculator())).divideAsync({ dividend: 7, divisor: 2 }))[0]).toEqual({
      quotient: 3,
      remainder: 1,
    });
    const [result] = await (
      await nodeSoap(await library())
    ).searchAsync({ ...SEARCH, shelves: { item: SEARCH.shelves } });
    expect(result.searchReturn.item).toMatchObject({ title: { $value: 'Le Guin' } });
  });

  it('sends and reads MTOM', async () => {
    const client = await nodeSoap(await documents(), { parseReponseAttachments: true });
    const bytes = Buffer.from([0, 200, 13, 10, 7]);
    const logo = { $xml: '<xop:Include xmlns:xop="http://www.w3.org/2004/08/xop/include" href="cid:logo"/>' };
    const attachments = [{ mimetype: 'image/png', contentId: 'logo', name: 'logo.png', body: bytes }];
    const [result] = await client.GetDocumentAsync({ number: 'INV-0001', logo }, { attachments });
    expect(result.fileName).toBe('a.pdf');
    expect(client.lastResponseAttachments.parts[0].body).toEqual(bytes);
  });
});
