import { expect, test, vi } from 'vitest';
import { MockRequest } from '../../src/http/request.js';
import { attributeOf, childElements, textOf } from '../../src/xml/element.js';
import { parseXml } from '../../src/xml/parse-xml.js';
import { soapPartsOf } from '../../src/xml/soap-parts.js';
import { PATIENT, service } from '../respond/sockets.js';
import { serve } from '../support/server.js';
import { dataOf, fixture, soapCall, V12 } from './soap-calls.js';

const WSA = 'http://www.w3.org/2005/08/addressing';
const WSA_2004 = 'http://schemas.xmlsoap.org/ws/2004/08/addressing';
const QUOTE = {
  soap: true,
  replyTo: true,
  response: `req => {
    state.runs = (state.runs ?? 0) + 1;
    if (req.soap.name() === 'Crash') throw new Error('oops');
    return req.soap.name() === 'Refuse' ? fault('no') : xml\`<Price>9 zł</Price>\`;
  }`,
};

const endpoint = (name, address, more = '') =>
  `<a:${name}><a:Address>${address}</a:Address>${more}</a:${name}>`;

function ask(server, header, { body = '<Quote/>', wsa = WSA, id = 'urn:id:1', ...options } = {}) {
  const usual = `<a:Action>urn:Quote</a:Action>${id ? `<a:MessageID>${id}</a:MessageID>` : ''}`;
  return soapCall(server, body, { header: usual + header, declare: `xmlns:a="${wsa}"`, ...options });
}

/** The next request that the client's listener gets, with its envelope. */
async function received(client) {
  await vi.waitUntil(() => client.seen.length > 0, PATIENT);
  const request = client.seen.shift();
  const message = new MockRequest({
    rawHeaders: Object.entries(request.headers).flat(),
    body: request.bytes,
  });
  return { ...request, message, ...soapPartsOf(parseXml(message.xmlText)) };
}

test("a WSDL's answer goes to ReplyTo, and the caller gets 202", async () => {
  const client = await service();
  const mock = {
    wsdl: fixture('calculator.wsdl'),
    path: '/',
    replyTo: { headers: { 'x-key': 'k' }, delay: 5 },
    headers: { 'x-node': '1' },
    operations: { divide: { response: '() => ({ quotient: 4, remainder: 0 })' } },
  };
  const server = await (await serve(mock, { root: fixture('.') })).restart('yaml');
  const body = '<c:divide xmlns:c="urn:calculator:rpc"><dividend>8</dividend><divisor>2</divisor></c:divide>';
  const reply = await ask(server, endpoint('ReplyTo', `${client.url}/done?a=1&amp;b=2`), { body });
  expect([reply.status, reply.text, reply.headers['x-node'], reply.headers['content-type']]).toEqual([
    202,
    '',
    '1',
    undefined,
  ]);
  const { url, headers, header, payload } = await received(client);
  expect([url, dataOf(payload).quotient]).toEqual(['/done?a=1&b=2', '4']);
  const sent = dataOf(header);
  expect(sent).toEqual({
    To: `${client.url}/done?a=1&b=2`,
    RelatesTo: 'urn:id:1',
    Action: expect.stringMatching(/Response$/),
    MessageID: expect.stringMatching(/^urn:uuid:[\da-f-]{36}$/),
  });
  expect(headers).toMatchObject({
    'content-type': 'text/xml; charset=utf-8',
    soapaction: `"${sent.Action}"`,
    'x-key': 'k',
  });
  await vi.waitFor(async () =>
    expect((await server.calls())[0].callbacks).toMatchObject([{ state: 'done', status: 200 }]),
  );

  const invalid = await ask(server, endpoint('ReplyTo', client.url), { body: body.replace('8', 'x') });
  expect(invalid.status).toBe(202);
  expect(dataOf((await received(client)).payload).faultstring).toContain('The request is not valid');
});

test('a Fault goes to FaultTo, or else to ReplyTo; anonymous is the response, and none is nowhere', async () => {
  const [client, server] = [await service(), await serve(QUOTE)];
  const addresses = {
    anonymous: `${WSA}/anonymous`,
    none: `${WSA}/none`,
    a: `${client.url}/a`,
    b: `${client.url}/b`,
  };
  for (const [operation, replyTo, faultTo, status, sentTo] of [
    ['Quote', undefined, undefined, 200],
    ['Quote', 'anonymous', 'b', 200],
    ['Quote', 'none', 'b', 202],
    ['Quote', 'a', 'b', 202, '/a'],
    ['Refuse', 'a', 'b', 202, '/b'],
    ['Refuse', 'a', undefined, 202, '/a'],
    ['Refuse', undefined, 'b', 202, '/b'],
    ['Refuse', 'a', 'anonymous', 500],
    ['Refuse', 'a', 'none', 202],
    ['Crash', 'a', 'b', 202, '/b'],
  ]) {
    const header = Object.entries({ ReplyTo: replyTo, FaultTo: faultTo })
      .map(([name, address]) => (address ? endpoint(name, addresses[address]) : ''))
      .join('');
    const reply = await ask(server, header, { body: `<${operation}/>` });
    const { callbacks = [] } = (await server.calls()).at(-1);
    const { payload } = sentTo ? await received(client) : reply;
    expect([
      operation,
      replyTo,
      faultTo,
      reply.status,
      callbacks.map(({ url }) => url),
      payload?.name,
    ]).toEqual([
      ...[operation, replyTo, faultTo, status, sentTo ? [client.url + sentTo] : []],
      status === 202 && !sentTo ? undefined : operation === 'Quote' ? 'Price' : 'Fault',
    ]);
  }
});

test('reference parameters come back as headers, with their namespaces', async () => {
  const [client, server] = [await service(), await serve(QUOTE)];
  const parameters =
    '<a:ReferenceParameters xmlns:k="urn:k" xmlns:wsa="urn:other">' +
    '<k:Ticket kind="k:Gold">7 &lt; 8</k:Ticket><wsa:Seat a:IsReferenceParameter="false"/></a:ReferenceParameters>';
  await ask(server, endpoint('ReplyTo', client.url, parameters));
  const direct = await ask(server, endpoint('ReplyTo', `${WSA}/anonymous`, parameters));
  for (const { header } of [await received(client), direct]) {
    const own = childElements(header).filter(({ namespace }) => namespace !== WSA);
    expect(
      own.map((each) => [each.namespace, textOf(each), attributeOf(each, 'IsReferenceParameter', WSA)]),
    ).toEqual([
      ['urn:k', '7 < 8', 'true'],
      ['urn:other', '', 'true'],
    ]);
  }
  expect(direct.data).toBe('9 zł');
});

test('SOAP 1.2 and the addressing of 2004', async () => {
  const [client, server] = [await service(), await serve(QUOTE)];
  const properties = '<a:ReferenceProperties><Ticket>7</Ticket></a:ReferenceProperties>';
  await ask(server, endpoint('ReplyTo', client.url, properties), { wsa: WSA_2004, namespace: V12 });
  const { version, header, headers } = await received(client);
  expect([version, headers['content-type'], headers.soapaction]).toEqual([
    '1.2',
    'application/soap+xml; charset=utf-8; action="urn:QuoteResponse"',
    undefined,
  ]);
  expect(dataOf(header)).toMatchObject({ To: client.url, RelatesTo: 'urn:id:1', Ticket: '7' });
  expect(
    (await ask(server, endpoint('ReplyTo', `${WSA_2004}/role/anonymous`), { wsa: WSA_2004 })).status,
  ).toBe(200);
});

test("the callback keeps the answer's attachments and charset, and chaos spoils only the 202", async () => {
  const client = await service();
  const attached =
    "() => reply({ body: xml`<A>ł</A>`, attachments: [{ id: 'a', bytes: new Uint8Array([0, 255]) }] })";
  const server = await serve(
    [
      { path: '/mtom', response: attached },
      { path: '/latin2', body: '<A>ł</A>', headers: { 'content-type': 'text/xml; charset=iso-8859-2' } },
      { path: '/chaos', body: '<A>ł</A>', chaos: { kind: 'error', statusCode: 503 } },
    ].map((mock) => ({ ...mock, soap: true, replyTo: true })),
  );
  const outcomes = [];
  for (const path of ['/mtom', '/latin2', '/chaos']) {
    const { status } = await ask(server, endpoint('ReplyTo', client.url), { path });
    const { header, payload, message, bytes } = await received(client);
    expect([dataOf(header).To, dataOf(payload)]).toEqual([client.url, 'ł']);
    outcomes.push([status, message.parts?.[1].bytes ?? bytes.includes(0xb3)]);
  }
  expect(outcomes).toEqual([
    [202, Buffer.from([0, 255])],
    [202, true],
    [503, false],
  ]);
});

test('a request that cannot be answered where it asks gets a Fault at once, and runs no script', async () => {
  const [client, server] = [await service(), await serve(QUOTE)];
  const good = endpoint('ReplyTo', client.url);
  for (const [header, options, code, reason] of [
    [endpoint('ReplyTo', 'jms:queue:a'), {}, 'InvalidAddressingHeader', 'not an http or https URL'],
    [`${good}<a:FaultTo/>`, {}, 'InvalidAddressingHeader', 'the Address of FaultTo'],
    [good + good, {}, 'InvalidAddressingHeader', 'two ReplyTo headers'],
    [good, { id: '' }, 'MessageAddressingHeaderRequired', 'add a MessageID'],
    [good, { id: '', wsa: WSA_2004 }, 'MessageInformationHeaderRequired', 'add a MessageID'],
  ]) {
    const { data } = await ask(server, header, options);
    expect(data).toEqual({ faultcode: `code:${code}`, faultstring: expect.stringContaining(reason) });
  }
  expect([(await server.control('/api/state')).json, client.seen]).toEqual([{}, []]);
});

test('a mock obeys ReplyTo only if it asks to, and only a SOAP mock can', async () => {
  const [client, server] = [await service(), await serve({ soap: true, body: '<A/>' })];
  expect((await ask(server, endpoint('ReplyTo', client.url))).status).toBe(200);
  expect((await server.calls())[0].callbacks).toBeUndefined();
  expect(await server.refusal({ replyTo: true })).toContain('replyTo: is for SOAP');
  expect(await server.refusal({ soap: true, replyTo: { delay: 'soon' } })).toContain('replyTo.delay: "soon"');
});
