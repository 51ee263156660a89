import { randomUUID } from 'node:crypto';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { send, serve } from '../support/server.js';
import { provider } from './providers.js';
import { envelope, essence, record } from './record.js';

const XML = { 'content-type': 'text/xml' };
const MONDAY = 'Mon, 01 Jan 2024 00:00:00 GMT';

/** Gives every call an answer of its own. */
function counter() {
  let count = 0;
  return provider(() => [200, `answer ${++count}`]);
}

async function texts(replay, calls) {
  const all = [];
  for (const [path, request] of calls) {
    const { status, text } = await replay.call(path, request);
    all.push(status === 200 ? text : status);
  }
  return all;
}

const headers = (given) => ({ headers: given });
const soap = (header, body = '<Get/>') => ({ headers: XML, body: envelope(body, header) });
const basic = (pair) => headers({ authorization: `Basic ${btoa(pair)}` });
function parts(...heads) {
  const boundary = randomUUID();
  const body = heads.map((head) => `--${boundary}\r\n${head}\r\n\r\nsame\r\n`).join('');
  return {
    headers: { 'content-type': `multipart/form-data; boundary=${boundary}` },
    body: `${body}--${boundary}--\r\n`,
  };
}
const field = (name, more = '') => `Content-Disposition: form-data; name="${name}"${more}`;
const user = (name) =>
  `<w:Security xmlns:w="urn:w"><w:UsernameToken><w:Username>${name}</w:Username><w:Nonce>${randomUUID()}</w:Nonce></w:UsernameToken></w:Security>`;
const attached = (root, text) => ({ headers: MULTIPART, body: withAttachment(root, text) });
const TENANTS = [randomUUID(), randomUUID()];

/** Each gives requests that differ in one thing that matters, and afresh in what does not. */
const OPEN_RIVALS = {
  since: () => [{}, headers({ 'if-modified-since': MONDAY })],
  tenant: () => [headers({ 'x-tenant': 'acme' }), headers({ 'x-tenant': 'globex' }), {}],
  empty: () => [{}, headers({ 'x-flag': '' }), headers({ 'x-flag': '*' })],
  agent: () => [headers({ 'x-client': 'app/1.0' }), headers({ 'x-client': 'app/2.0' })],
  type: () => ['text/csv', 'text/plain'].map((type) => ({ body: 'a', headers: { 'content-type': type } })),
  soapHeader: () => ['<Tenant>a</Tenant>', '<Tenant>b</Tenant>', '', '<Dry/>'].map((header) => soap(header)),
  soapAttribute: () => ['1', '2'].map((id) => soap(`<Role/><Role level="${id}"/>`)),
  soapUser: () => [soap(user('ada')), soap(user('bob'))],
  secondPart: () => ['a', 'b'].map((text) => soap('', `<Get/><More>${text}</More>`)),
  order: () => [{ path: '/order?a=1&a=2' }, { path: '/order?a=2&a=1' }],
};
const RIVALS = {
  ...OPEN_RIVALS,
  noisy: () => ['7', '8'].map((id) => headers({ 'x-call': randomUUID(), 'x-user': id })),
  uuids: () => TENANTS.map((id) => headers({ 'x-call': randomUUID(), 'x-org': id })),
  browser: () => [headers({ 'user-agent': 'Phone/1' }), headers({ 'user-agent': 'Desk/1' })],
  cookie: () => [headers({ cookie: 'a=1; lang=en' }), headers({ cookie: 'a=1; lang=d%C3%A9' })],
  bearer: () => ['HUSH-of-ada', 'HUSH-of-bob'].map((token) => headers({ authorization: `Bearer ${token}` })),
  basic: () => [basic('ada:HUSH-1'), basic('bob:HUSH-1')],
  key: () => [{ path: '/key?api_key=HUSH%201' }, { path: '/key?api_key=HUSH%202' }],
  refresh: () => ['HUSH-a', 'HUSH-b'].map((token) => ({ json: { grant: [{ 'refresh-token': token }] } })),
  session: () => ['HUSH-c', 'HUSH-d'].map((id) => soap(`<Auth><SessionId>${id}</SessionId></Auth>`)),
  filename: () => ['a.txt', 'b.txt'].map((name) => parts(field('f', `; filename="${name}"`))),
  partType: () => ['a/b', 'a/c'].map((type) => parts(`${field('f')}\r\nContent-Type: ${type}`)),
  nameless: () => ['a', 'b'].map((text) => attached('{}', text)),
  attachment: () => ['a', 'b'].map((text) => attached(envelope('<Put/>', user('ada')), text)),
  accents: () => ['é', 'ü'].map((name) => headers({ 'x-name': Buffer.from(name).toString('latin1') })),
  moreParts: () => [parts(field('a')), parts(field('a'), field('b'))],
};

test.each([
  ['native', RIVALS],
  ['contracts', OPEN_RIVALS],
])('whatever told calls apart does so in a %s replay, in any order', async (format, rivals) => {
  const calls = () =>
    Object.entries(rivals).flatMap(([name, make]) => make().map((request) => [`/${name}`, request]));
  const { live, replay, text } = await record(await counter(), calls(), { format });
  const named = (answers) => calls().map(([path], at) => `${path} ${answers[at]}`);
  const recorded = named(live.map((reply) => reply.text));
  expect(named((await texts(replay, calls().toReversed())).toReversed())).toEqual(recorded);
  expect(named(await texts(replay, calls()))).toEqual(recorded);
  expect(text).not.toContain('HUSH');
});

test('calls that differ only in what is new each time stay a sequence', async () => {
  let step = 0;
  const noise = [
    () => headers({ 'x-request-id': randomUUID(), 'x-own-mark': randomUUID() }),
    () => headers({ 'x-count': String(++step) }),
    () => headers({ authorization: `Bearer ${randomUUID()}`, cookie: `sid=${randomUUID()}` }),
    () => soap(`<Stamp>${++step}</Stamp>${user('ada')}`),
    () => parts(field('f')),
    () => headers({ 'x-tenant': 'a', 'x-own-mark': randomUUID() }),
  ];
  const calls = () => [
    ...noise.flatMap((make, at) => [1, 2, 3].map(() => [`/${at}`, make()])),
    ['/5', headers({ 'x-tenant': 'b', 'x-own-mark': randomUUID() })],
  ];
  const { live, replay } = await record(await counter(), calls());
  expect(await texts(replay, calls())).toEqual(live.map(({ text }) => text));
  expect((await replay.call('/5', headers({ 'x-tenant': 'c' }))).status).toBe(404);
});

test('a password leaves no checksum, and a token that the replay hands out chooses its user', async () => {
  const source = await provider(({ url, json, headers: { authorization } }) =>
    url === '/me'
      ? [200, authorization.slice(-3)]
      : json.password === 'wrong'
        ? [401]
        : [200, { token: `token-of-${json.user}` }],
  );
  const whoIs = async (base, name) => {
    const { json } = await send(`${base}/login`, { json: { user: name, password: 'right' } });
    return (await send(`${base}/me`, headers({ authorization: `Bearer ${json.token}` }))).text;
  };
  const { replay, file } = await record(source, async (base) => {
    await whoIs(base, 'ada');
    await whoIs(base, 'bob');
    await send(`${base}/login`, { json: { user: 'ada', password: 'wrong' } });
  });
  expect([await whoIs(replay.url, 'bob'), await whoIs(replay.url, 'ada')]).toEqual(['bob', 'ada']);
  expect(new Set(file.mocks.filter((mock) => mock.predicate).map(({ path }) => path))).toEqual(
    new Set(['/me']),
  );
});

test('a 304, a 206 or a 412 goes only to a request with the condition that caused it', async () => {
  const conditions = {
    304: { 'if-modified-since': MONDAY },
    206: { range: 'bytes=0-1' },
    412: { 'if-match': '"a"' },
  };
  const source = await provider(({ url, headers: got }) =>
    url === '/doc' ? (got['if-modified-since'] ? [304] : [200, 'doc']) : [Number(url.slice(1))],
  );
  const alone = Object.entries(conditions).map(([status, given]) => [`/${status}`, headers(given)]);
  const { replay } = await record(source, [['/doc'], ['/doc', headers(conditions[304])], ...alone]);
  expect(await texts(replay, [['/doc'], ['/doc'], ['/doc', headers(conditions[304])]])).toEqual([
    'doc',
    'doc',
    304,
  ]);
  expect(await texts(replay, alone)).toEqual([206, 304, 412]);
  expect(await texts(replay, [['/304'], ['/412'], ['/206', headers({ range: 'bytes=2-3' })]])).toEqual([
    404, 404, 404,
  ]);
});

test('answers that differ only in a header are told apart too', async () => {
  const source = await provider(({ headers: { origin } }) => [
    204,
    '',
    { 'access-control-allow-origin': origin },
  ]);
  const calls = ['http://a.test', 'http://b.test'].map((origin) => [
    '/',
    { method: 'OPTIONS', headers: { origin } },
  ]);
  const { again } = await record(source, calls);
  expect((await again()).map((reply) => reply.headers['access-control-allow-origin'])).toEqual([
    'http://a.test',
    'http://b.test',
  ]);
});

test.each(['native', 'contracts'])('a HEAD keeps its length in %s', async (format) => {
  const lengths = ['1234', '0', '7', '9'];
  const source = await provider(() => [200, '', { 'content-length': lengths.shift() }]);
  const calls = ['/a', '/b', '/grows', '/grows'].map((path) => [path, { method: 'HEAD' }]);
  const { again } = await record(source, calls, { format });
  expect((await again()).map((reply) => reply.headers['content-length'])).toEqual(['1234', '0', '7', '9']);
});

test('a HEAD that stated no length states none', async () => {
  const { again } = await record(await provider(() => [200]), [['/', { method: 'HEAD' }]]);
  expect((await again())[0]).toMatchObject({
    status: 200,
    headers: expect.not.objectContaining({ 'content-length': '0' }),
  });
});

const WSA = 'xmlns:a="http://www.w3.org/2005/08/addressing"';
const addressed = (id) => soap(`<a:MessageID ${WSA}>\n  ${id}\n</a:MessageID>`);
const related = (id) =>
  envelope(
    '<Got><note>aaa</note>{{ x }} é</Got>',
    `<a:RelatesTo ${WSA} RelationshipType="r">${id}</a:RelatesTo>`,
  );
const withAttachment = (xml, bytes) =>
  Buffer.concat([
    Buffer.from(`--b\r\n\r\n${xml}\r\n--b\r\n\r\n`),
    Buffer.from(bytes),
    Buffer.from('\r\n--b--'),
  ]);
const MULTIPART = { 'content-type': 'multipart/related; boundary=b' };

test.each(['native', 'contracts'])('RelatesTo follows the MessageID in %s', async (format) => {
  const answers = {
    '/plain': (id) => [200, related(id), XML],
    '/fault': (id) => [500, related(id), { 'content-type': 'application/soap+xml' }],
    '/marked': (id) => [200, `\ufeff${related(id)}`, XML],
    '/text-parts': (id) => [200, withAttachment(related(id), 'text'), MULTIPART],
    '/binary-parts': (id) => [200, withAttachment(related(id), [0, 255]), MULTIPART],
  };
  const source = await provider(({ url, text }) => answers[url](/MessageID.*\s+(\S+)/.exec(text)[1]));
  const calls = (id) => Object.keys(answers).map((path) => [path, addressed(id)]);
  const { replay, file } = await record(source, [...calls('aaa'), ...calls('a&amp;2')], { format });
  for (const [path, request] of [...calls('bbb'), ...calls('urn:x?a&amp;&lt;b')])
    expect(essence([await replay.call(path, request)])).toEqual(
      essence([await send(source.url + path, request)]),
    );
  expect(file.mocks?.some((mock) => mock.responses)).toBeFalsy();
});

test('correlation ids and JSON-RPC ids come from the replayed call', async () => {
  const source = await provider(({ json, headers: { 'x-correlation-id': id } }) => [
    200,
    { jsonrpc: '2.0', result: { id: 1, of: json.method, correlationId: id }, id: json.id },
    { 'x-correlation-id': id, 'x-count': '1' },
  ]);
  const call = (method, id, mark) => [
    '/',
    { json: { jsonrpc: '2.0', method, id }, headers: { 'x-correlation-id': mark } },
  ];
  const { replay } = await record(source, [call('a', 1, '1'), call('b', 2, '2')]);
  for (const [method, id] of [
    ['b', 9],
    ['a', '9'],
  ]) {
    const reply = await replay.call(...call(method, id, 'x"y'));
    expect(reply.json).toEqual({ jsonrpc: '2.0', result: { id: 1, of: method, correlationId: 'x"y' }, id });
    expect(reply.headers).toMatchObject({ 'x-correlation-id': 'x"y', 'x-count': '1' });
  }
});

test('a recording of version 0.1.0 replays', async () => {
  const files = [fileURLToPath(new URL('fixtures/recording-0.1.0.yaml', import.meta.url))];
  const calls = [['/doc', headers({ 'if-none-match': '"v1"' })], ['/doc'], ['/job'], ['/job']];
  expect(await texts(await serve([], { files }), calls)).toEqual([
    304,
    '{"title":"{{ plain }}","token":"__masked_1__"}',
    '{"step":1}',
    '{"step":2}',
  ]);
});
