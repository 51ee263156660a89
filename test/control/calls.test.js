import { Agent, get } from 'node:http';
import { once } from 'node:events';
import { expect, test } from 'vitest';
import { serve } from '../support/server.js';
import { describedApi } from './openapi.js';

async function servedCalls() {
  const server = await serve([
    { name: 'orders', path: '/orders/:id', body: 'Shipped' },
    { name: 'broken', path: '/broken', statusCode: 503 },
  ]);
  await server.call('/orders/1', { headers: { 'x-trace': 'abc' } });
  const headers = { 'content-type': 'text/plain; charset=iso-8859-1' };
  await server.call('/orders/caf%C3%A9', { body: Buffer.from('Größe', 'latin1'), headers });
  await server.call('/broken');
  await server.call('/missing');
  return server;
}

test('filters pick calls', async () => {
  const server = await servedCalls();
  const idsOf = async (filter) => (await server.calls(filter)).map(({ id }) => id);
  expect(await idsOf({})).toEqual([1, 2, 3, 4]);
  expect(await idsOf({ mock: 'orders' })).toEqual([1, 2]);
  expect(await idsOf({ mock: 'orders', method: 'post' })).toEqual([2]);
  expect(await idsOf({ matched: false })).toEqual([4]);
  expect(await idsOf({ port: 1 })).toEqual([]);
  expect(await idsOf({ path: '/orders' })).toEqual([]);
  expect(await idsOf({ path: '/orders/*é' })).toEqual([2]);
  expect(await idsOf({ status: 404 })).toEqual([4]);
  expect(await idsOf({ status: '5xx' })).toEqual([3]);
  expect(await idsOf({ search: 'ABC' })).toEqual([1]);
  expect(await idsOf({ search: 'größe' })).toEqual([2]);
  expect(await idsOf({ search: 'shipped' })).toEqual([1, 2]);
  await server.control('/api/mocks/orders', { method: 'DELETE' });
  expect(await idsOf({ mock: 'orders' })).toEqual([1, 2]);
});

test.each([
  ['oldest', [1, 2, 3, 4, 5]],
  ['newest', [4, 3, 2, 1]],
])('paging from the %s neither skips nor repeats a call while more arrive', async (order, expected) => {
  const server = await servedCalls();
  const ids = [];
  for (let next = `/api/calls?limit=3&summary=true&order=${order}`; next;) {
    const { json } = await server.control(next);
    ids.push(...json.calls.map(({ id }) => id));
    await server.call('/broken');
    next = json.next;
  }
  expect(ids).toEqual(expected);
});

test('counts outlive eviction, and a filter that cannot see dropped calls says so', async () => {
  const server = await serve({ name: 'a' }, { limits: { journalEntries: 100 } });
  const agent = new Agent({ keepAlive: true, maxSockets: 4 });
  await Promise.all(Array.from({ length: 1000 }, () => server.call('/', { agent })));
  const { json } = await server.control('/api/mocks/a/calls');
  expect([json.total, json.dropped, json.exact, json.calls.length]).toEqual([1000, 900, true, 100]);
  expect((await server.control('/api/mocks/a/status')).json.hits).toBe(1000);
  expect((await server.control('/api/calls?method=GET&limit=0')).json).toEqual({
    total: 100,
    dropped: 900,
    exact: false,
    calls: [],
  });
  expect((await server.control('/api/calls/1')).status).toBe(404);
  expect((await server.control('/api/calls/1000')).json.mock).toBe('a');
});

test('bytes that are not UTF-8 are reported in base64, on both sides', async () => {
  const server = await serve({ bodyBase64: 'gP8=' });
  expect((await server.call('/', { body: Buffer.from([0xc3, 0x28]) })).bytes).toEqual(
    Buffer.from([0x80, 0xff]),
  );
  const [{ request, response }] = await server.calls();
  expect([request.body, request.bodyBase64, response.body, response.bodyBase64]).toEqual([
    undefined,
    'wyg=',
    undefined,
    'gP8=',
  ]);
  expect((await server.calls({ summary: true }))[0]).toMatchObject({ requestBytes: 2, responseBytes: 2 });
});

const ENVELOPE =
  '<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><s:Header><Body><No/></Body></s:Header>' +
  '<s:Body><!-- <No/> --><o:Ping xmlns:o="urn:o"/></s:Body></s:Envelope>';

test.each([
  ['an envelope', ENVELOPE, 'Ping'],
  ['UTF-16', Buffer.from(`\ufeff${ENVELOPE}`, 'utf16le'), 'Ping'],
  ['a multipart message', `--b\r\nContent-ID: <a/b>\r\n\r\n${ENVELOPE}\r\n--b--`, 'Ping'],
  [
    'JSON that quotes an envelope',
    JSON.stringify({ xml: '<Envelope><Body><No/></Body></Envelope>' }),
    undefined,
  ],
])('the operation of an unmatched call is read from %s', async (_kind, body, operation) => {
  const server = await serve();
  await server.call('/', { body });
  const shown = [...(await server.calls()), ...(await server.calls({ summary: true }))];
  expect(shown.map((call) => call.operation)).toEqual([operation, operation]);
});

test('odd URLs are reported as they came', async () => {
  const server = await serve({});
  await server.call('/%zz?flag&a=1&a=2&__proto__=x');
  const [{ request }] = await server.calls({ search: '%zz' });
  expect(request.path).toBe('/%zz');
  expect(Object.entries(request.query)).toEqual([
    ['flag', ''],
    ['a', ['1', '2']],
    ['__proto__', 'x'],
  ]);
});

test.each([
  ['/api/calls?mached=false', 'did you mean "matched"?'],
  ['/api/calls?matched=no', 'matched: must be true or false'],
  ['/api/calls?limit=-1', 'limit: must be a whole number'],
  ['/api/calls?port=70000', 'from 1 to 65535'],
  ['/api/calls?status=ok', 'such as 404'],
  ['/api/calls?mock=a&mock=b', 'more than once'],
  ['/api/calls?__proto__=1', 'unknown query parameter'],
  ['/api/calls/last', 'id: must be a whole number'],
  ['/api/scenarios?x', 'takes none'],
])('%s is refused', async (url, reason) => {
  const { status, json } = await describedApi(await serve())('GET', url);
  expect([status, json.detail]).toEqual([400, expect.stringContaining(reason)]);
});

test('clearing forgets the calls of one port or of all', async () => {
  const server = await serve({});
  const { port } = await server.add({ port: 0 });
  await server.call('/');
  await server.call('/', { port });
  await server.control(`/api/calls?port=${port}`, { method: 'DELETE' });
  expect((await server.calls()).map(({ request }) => request.port)).toEqual([server.port]);
  await server.control('/api/calls', { method: 'DELETE' });
  expect((await server.control('/api/calls')).json).toMatchObject({ total: 0, calls: [] });
});

test('a large report comes whole, and a reader who stalls or leaves holds nothing up', async () => {
  const server = await serve({});
  const body = '\u0001😊'.repeat(200_000);
  for (let call = 0; call < 10; call++) await server.call('/', { body });
  const [stalled] = await once(get(`${server.controlUrl}/api/calls`, { agent: false }), 'response');
  expect((await server.calls()).filter(({ request }) => request.body === body)).toHaveLength(10);
  stalled.destroy();
  expect((await server.control('/health')).status).toBe(200);
});

test('a UTF-16 message is listed wherever its bytes lie in the journal', async () => {
  const server = await serve({ path: '/ws', body: 'ok' });
  const envelope = (name) => Buffer.from(`\uFEFF<Envelope><Body><${name}/></Body></Envelope>`, 'utf16le');
  for (const body of [envelope('Even'), 'odd', envelope('Odd')]) await server.call('/ws', { body });
  expect((await server.calls()).map(({ operation }) => operation)).toEqual(['Even', undefined, 'Odd']);
});
