import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { formatProblem } from '../../src/base/errors.js';
import { loadPaths } from '../../src/config/load-paths.js';
import { FORMATS } from '../../src/server/formats.js';
import { runCli } from '../support/cli.js';
import { folderWith, send, serve } from '../support/server.js';

const TOKEN = 'tok-4f9a8b7c6d5e4f3a';
const fields = (headers = {}) => Object.entries(headers).map(([name, value]) => ({ name, value }));
const archive = (entries) =>
  JSON.stringify({ log: { version: '1.2', creator: { name: 'a' }, entries } }, null, 1);

function entry(call, { status = 200, headers, sent, postData, at, ...content } = {}) {
  const [method, url] = call.split(' ');
  return {
    startedDateTime: at,
    request: { method, url: url.replace(/^\//, 'https://shop.test/'), headers: fields(sent), postData },
    response: { status, headers: fields(headers), content },
  };
}

const saved = (entries, files) => join(folderWith({ 'a.har': archive(entries), ...files }), 'a.har');
const replay = (entries, files) => serve([], { files: [saved(entries, files)] });

async function load(file) {
  const { inputs, problems, warnings } = await loadPaths([file], { formats: FORMATS });
  const [errors, remarks] = [problems, warnings].map((list) => list.map(formatProblem).join('\n'));
  return { mocks: inputs.map(({ definition }) => definition), errors, remarks };
}

const LOGIN = [
  entry('POST /login', {
    postData: { mimeType: 'application/x-www-form-urlencoded', params: fields({ password: 'hunter-22' }) },
    headers: {
      'set-cookie':
        'sid=first-cookie; Domain=shop.test; Secure\nb=second-cookie; Expires=Wed, 21 Oct 2099 07:28:00 GMT, c=third-cookie',
    },
    mimeType: 'application/json',
    text: `{"accessToken":"${TOKEN}","email":"ann@shop.test","echo":"hunter-22"}`,
  }),
  entry(`GET /me?api_key=${TOKEN}`, { sent: { authorization: `Bearer ${TOKEN}` }, text: `hello ${TOKEN}` }),
];

test('bodies replay as the browser saw them, whatever their headers say', async () => {
  const hash = `${'ab'.repeat(20)}.txt`;
  const server = await replay(
    [
      entry('GET /h2#part', {
        sent: { ':authority': 'shop.test' },
        headers: {
          ':status': '200',
          'content-encoding': 'br',
          'content-length': '3',
          'alt-svc': 'h3=":443"',
          'x-name': 'Łukasz',
        },
        mimeType: 'application/json',
        text: '{"price":1.10,"note":"{{ x }}"}',
      }),
      entry('GET /logo', { mimeType: 'image/png', encoding: 'base64', text: 'AP8B' }),
      entry('GET /latin', { headers: { 'Content-Type': 'text/plain; charset=iso-8859-1' }, text: 'é' }),
      entry('GET /zipped', {
        headers: { 'content-encoding': 'gzip' },
        encoding: 'base64',
        text: gzipSync('plain').toString('base64'),
      }),
      entry('GET /cached', { status: 304, sent: { 'If-None-Match': '"1"' }, text: 'kept' }),
      entry('GET /unchanged', { status: 304, sent: { 'If-None-Match': '"1"' }, size: 9 }),
      entry('GET /attached', { _file: hash, size: 6 }),
    ],
    { [hash]: 'beside' },
  );
  const { text, headers } = await server.call('/h2');
  expect(text).toBe('{"price":1.10,"note":"{{ x }}"}');
  expect(headers).toMatchObject({ 'content-type': 'application/json', 'content-length': '31' });
  expect(Buffer.from(headers['x-name'], 'latin1').toString()).toBe('Łukasz');
  expect([headers['content-encoding'], headers['alt-svc']]).toEqual([undefined, undefined]);
  expect([...(await server.call('/logo')).bytes]).toEqual([0, 255, 1]);
  expect([...(await server.call('/latin')).bytes]).toEqual([0xe9]);
  for (const [path, text] of Object.entries({ zipped: 'plain', cached: 'kept', attached: 'beside' }))
    expect(await server.call(`/${path}`)).toMatchObject({ status: 200, text });
  expect((await server.call('/unchanged')).status).toBe(404);
  expect((await server.call('/unchanged', { headers: { 'if-none-match': '"1"' } })).status).toBe(304);
});

test('calls are told apart by their bodies, and repeat in the order in which they began', async () => {
  const mimeType = 'multipart/form-data; boundary=b';
  const server = await replay([
    entry('GET /job', { at: '2025-01-01T10:00:01+01:00', text: 'done' }),
    entry('GET /job', { at: '2025-01-01T09:00:00Z', text: 'busy' }),
    ...['a', 'b'].flatMap((q) => [
      entry('POST /json', {
        at: '2025-01-02',
        postData: { mimeType: 'application/json', text: `{"q":"${q}"}` },
        text: q,
      }),
      entry('POST /members', {
        at: '2025-01-02',
        postData: { mimeType: 'application/json', params: fields({ n: 1, in: { q } }) },
        text: q,
      }),
      entry('POST /form', { at: '2025-01-02', postData: { mimeType, params: fields({ q }) }, text: q }),
    ]),
  ]);
  expect([(await server.call('/job')).text, (await server.call('/job')).text]).toEqual(['busy', 'done']);
  expect((await server.call('/json', { json: { q: 'b' } })).text).toBe('b');
  expect((await server.call('/members', { json: { n: 1, in: { q: 'b' } } })).text).toBe('b');
  const body = new FormData();
  body.set('q', 'b');
  expect(await (await fetch(`${server.url}/form`, { method: 'POST', body })).text()).toBe('b');
});

test('credentials are masked, also in a dump, and the replay takes any', async () => {
  const server = await replay(LOGIN);
  const login = await server.call('/login', { body: 'password=other' });
  expect(login.headers['set-cookie'].map((line) => line.replace(/__masked_\d+__/, '*'))).toEqual([
    'sid=*',
    'b=*; Expires=Wed, 21 Oct 2099 07:28:00 GMT',
    'c=*',
  ]);
  expect((await server.call('/me?api_key=mine')).text).toBe(`hello ${login.json.accessToken}`);

  const dump = (await server.control('/api/configuration?portable=true')).text;
  expect(dump).not.toMatch(/tok-|hunter|(first|second|third)-cookie/);
  const again = await serve([], { files: [folderWith({ 'dump.yaml': dump })] });
  expect((await again.call('/login', { body: 'password=other' })).text).toBe(login.text);
});

test("convert takes a recording's flags for masking", async () => {
  const convert = async (...flags) => (await runCli(['convert', saved(LOGIN), ...flags])).stdout;
  const masked = await convert('--mask', 'email', '--keep', 'sid');
  expect(masked).toContain('sid=first-cookie');
  expect(masked).not.toMatch(/ann@|tok-/);
  expect(await convert('--unmasked')).toContain(TOKEN);
});

test('masking leaves code able to run', async () => {
  const code = 'a&&token==b?f(`/x?token=${t}&n=1`):g();';
  const { mocks } = await load(
    saved([
      entry('GET /a.js', { mimeType: 'text/javascript', text: `${code}c={apiKey:"${TOKEN}"}` }),
      entry('GET /', { mimeType: 'text/html', text: `<script>${code}</script><a href="/?token=abc">` }),
    ]),
  );
  expect(mocks.map(({ body }) => body)).toEqual([
    `${code}c={apiKey:"__masked_1__"}`,
    `<script>${code}</script><a href="/?token=__masked_2__">`,
  ]);
});

test('several hosts share a port, and redirects stay on it', async () => {
  const server = await replay([
    entry('GET http://shop.test/', { status: 301, headers: { location: 'https://shop.test/' } }),
    entry('GET /', { text: 'shop' }),
    entry('GET https://api.test:8443/', { text: 'api' }),
    entry('GET /old', {
      status: 302,
      headers: { location: 'https://api.test:8443/new?a=1' },
      size: 3,
      text: 'new',
    }),
    entry('GET https://api.test:8443/new?a=1', { text: 'new' }),
    entry('GET /away', { status: 302, headers: { location: 'https://other.test/' } }),
  ]);
  expect((await server.call('/')).text).toBe('shop');
  expect((await server.call('/', { headers: { host: 'api.test:8443' } })).text).toBe('api');
  expect(await server.call('/old')).toMatchObject({ text: '', headers: { location: '/new?a=1' } });
  expect((await server.call('/new?a=1')).text).toBe('new');
  expect((await server.call('/away')).headers.location).toBe('https://other.test/');
});

test('what cannot be replayed is left out, and named', async () => {
  const { mocks, remarks } = await load(
    saved([
      entry(`GET /blocked?token=${TOKEN}`, { status: 0 }),
      entry('GET /aborted', { status: -1 }),
      entry('GET wss://shop.test/chat', { status: 101 }),
      entry('GET /evicted', { size: 120 }),
      entry('GET /large', { size: 3e6, text: 'x'.repeat(2 ** 20) }),
      entry('GET data:text/plain,a'),
      entry('GET /omitted', { size: -1, headers: { 'content-length': '9' } }),
      entry('GET /empty', { size: 0, headers: { 'content-length': '20', 'content-encoding': 'gzip' } }),
    ]),
  );
  expect(mocks).toMatchObject([{ path: '/empty', tag: 'shop.test' }]);
  expect(remarks.split('\n').map((line) => line.replace(/.*left out |;.*/g, ''))).toEqual([
    '2 calls (GET shop.test/blocked, GET shop.test/aborted) that got no answer',
    '1 call (GET shop.test/chat) that opened a WebSocket or a tunnel',
    '2 calls (GET shop.test/evicted, GET shop.test/omitted) whose response body is not in the file',
    '1 call (GET shop.test/large) whose response body Firefox cut at 1 MB',
  ]);
});

test.each([
  ['', /the file is empty/],
  [archive(LOGIN).slice(0, 200), /a\.har:\d+:\d+: .*that the file is whole/],
  ['{"log":{}}', /a list in log\.entries/],
  [archive([{}]), /a\.har:\d+:\d+: log\.entries\[0\]: must have required property 'request'/],
  [archive([entry('GET shop')]), /entries\[0\]\.request\.url: must be a whole URL/],
  [archive([entry('GET /', { status: 'OK' })]), /response\.status: must be number/],
  [archive([entry('GET /', { encoding: 'base64', text: '{}' })]), /content: the text is not base64/],
  [archive([entry('GET /', { _file: '../notes.txt' })]), /_file must be a file beside the archive/],
])('a faulty file is refused (%#)', async (text, message) => {
  const { mocks, errors } = await load(join(folderWith({ 'a.har': text }), 'a.har'));
  expect(errors).toMatch(message);
  expect(mocks).toEqual([]);
});

test('an archive is known by its content, in a .json file and over the control endpoint', async () => {
  const body = readFileSync(saved([entry('GET /a', { text: 'a' })]), 'utf8').replace('200', '200.0');
  expect((await load(folderWith({ 'session.json': body }))).mocks).toMatchObject([{ path: '/a' }]);
  const server = await serve();
  await send(`${server.controlUrl}/api/configuration`, { method: 'PUT', body });
  expect((await server.call('/a')).text).toBe('a');
});
