import { once } from 'node:events';
import { Agent } from 'node:http';
import { Agent as SecureAgent } from 'node:https';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, onTestFinished, test } from 'vitest';
import { eventually } from '../support/cli.js';
import { rawClient } from '../support/raw-client.js';
import { send, serve } from '../support/server.js';

const get = (path, version = '1.1') => `GET ${path} HTTP/${version}\r\nhost: x\r\n\r\n`;
const post = (path, framing, body) => `POST ${path} HTTP/1.1\r\nhost: x\r\n${framing}\r\n\r\n${body}`;
const remove = (server, name) => server.control(`/api/mocks/${name}`, { method: 'DELETE' });

function listeningLog() {
  const lines = [];
  const keep = (line) => lines.push(line);
  return { lines, log: { debug() {}, info() {}, warn: keep, error: keep } };
}

describe('a pooled connection', () => {
  test.each([
    ['a small call', {}, 'http'],
    ['a call with a delay', { delay: 1 }, 'http'],
    ['TLS', { https: true }, 'https'],
  ])('serves one mock after another on a port that closes in between: %s', async (_, fields, scheme) => {
    const server = await serve();
    const agent = new (fields.https ? SecureAgent : Agent)({ keepAlive: true, rejectUnauthorized: false });
    onTestFinished(() => agent.destroy());
    const sockets = new Set();
    agent.on('free', (socket) => sockets.add(socket));
    let port = 0;
    for (const body of ['one', 'two', 'three']) {
      ({ port } = await server.add({ name: 'a', port, body, ...fields }));
      expect((await send(`${scheme}://127.0.0.1:${port}/`, { agent, body: 'x' })).text).toBe(body);
      await remove(server, 'a');
      await setTimeout(50);
    }
    expect(sockets.size).toBe(1);
  });

  test('never reaches a later mock that asks for other TLS settings', async () => {
    const server = await serve();
    const { port } = await server.add({ name: 'a', port: 0, body: '<a>' });
    const client = await rawClient(port);
    client.send(get('/'));
    await client.read(/<a>$/);
    await remove(server, 'a');
    await server.add({ port, https: true });
    expect(await client.read()).toBe('');
  });

  test('of a closed port ends with the server', async () => {
    const server = await serve();
    const client = await rawClient((await server.add({ name: 'a', port: 0, body: '<a>' })).port);
    client.send(get('/'));
    await client.read(/<a>$/);
    await remove(server, 'a');
    await server.close(3_600_000);
    expect(await client.read()).toBe('');
  });
});

test.each([
  ['a delay', { delay: 300, body: '<a>' }],
  [
    'a script',
    { response: '() => { for (const end = Date.now() + 300; Date.now() < end; ); return "<a>" }' },
  ],
  ['a mock that says keep-alive', { delay: 300, body: '<a>', connection: { header: 'keep-alive' } }],
])('a server that stops ends each connection after its call under way: %s', async (_, mock) => {
  const server = await serve(mock);
  const client = await rawClient(server.port);
  client.send(get('/'));
  await client.read(/<a>$/);
  client.send(get('/'));
  await setTimeout(50);
  const closed = server.close(3_600_000);
  expect(await client.read(/<a>$/)).toContain(mock.connection ? 'keep-alive' : 'Connection: close');
  client.send(get('/'));
  expect(await client.read()).toBe('');
  await closed;
});

test('a client that closes its half gets its reply, however it sent its request', async () => {
  const server = await serve([
    { path: '/script', response: '() => "<s>"' },
    { path: '/soon', delay: 20, body: '<s>' },
    { path: '/late', delay: 500, body: '<s>' },
    { path: '/drip', chaos: { kind: 'drip', every: 100 }, body: '<s>' },
  ]);
  const target = await serve({ delay: 300, body: '<s>' });
  await server.add({ path: '/proxy', proxy: target.url });
  const requests = ['/script', '/soon', '/late', '/drip', '/proxy'].flatMap((path) => [
    get(path),
    get(path, '1.0'),
    post(path, 'transfer-encoding: chunked', '1\r\na\r\n0\r\n\r\n'),
    post(path, 'content-length: 70000', 'a'.repeat(70_000)),
  ]);
  const replies = requests.map(async (request) => {
    const client = await rawClient(server.port);
    client.socket.end(request);
    return client.read();
  });
  for (const reply of await Promise.all(replies))
    expect(reply).toMatch(/^HTTP\/1.1 200 OK\r\n.*\r\n\r\n<s>$/s);
  expect((await server.calls()).flatMap(({ errors = [] }) => errors)).toEqual([]);

  const controller = await rawClient(server.controlPort);
  const verification = '{ "path": "/never", "timeout": 300 }';
  controller.socket.end(
    `POST /api/verify HTTP/1.0\r\nhost: localhost\r\ncontent-length: ${verification.length}\r\n\r\n${verification}`,
  );
  expect(await controller.read()).toMatch(/^HTTP\/1.1 \d+ .*within 300 ms/s);
});

describe('a request line', () => {
  const MOCKS = [
    { path: '/q', response: 'req => `<${req.url} ${req.headers.host}>`' },
    { path: '/städte', match: { query: { city: 'Zürich' } }, body: '<found>' },
  ];
  const utf8 = (text) => Buffer.from(text).toString('latin1');

  test('may have UTF-8 in its URL, on any call of a connection', async () => {
    const client = await rawClient((await serve(MOCKS, { limits: { uploadMs: 400 } })).port);
    const url = utf8('/städte?city=Zürich');
    for (const request of [get(url), post(url, 'content-length: 2', utf8('é')), get(url)]) {
      client.send(request);
      expect(await client.read(/>$/)).toMatch(/^HTTP\/1.1 200 .*<found>$/s);
      await setTimeout(300);
    }
  });

  test('may have UTF-8 in its URL under TLS', async () => {
    const { port } = await (await serve()).add({ ...MOCKS[1], port: 0, https: true });
    const reply = await send(`https://127.0.0.1:${port}${utf8('/städte?city=Zürich')}`, {
      rejectUnauthorized: false,
    });
    expect(reply.text).toBe('<found>');
  });

  test.each([
    ['http://shop.test/q?a=1', '/q?a=1 shop.test'],
    ['HTTPS://ada:pw@shop.test:8443/q', '/q shop.test:8443'],
  ])('with the whole URL %s gives the path and query, and names the host', async (url, seen) => {
    const server = await serve([
      { match: { url: { prefix: 'h', ignoreCase: true } }, body: '<origin>' },
      ...MOCKS,
    ]);
    const client = await rawClient(server.port);
    client.send(get(url));
    expect(await client.read(/>$/)).toContain(`<${seen}>`);
    expect((await server.calls())[0].request.url).toBe(seen.split(' ')[0]);
  });
});

test('whatever is refused before it becomes a call is logged', async () => {
  const { lines, log } = listeningLog();
  const server = await serve({ body: 'a' }, { log, limits: { headerBytes: 1024 } });
  const { port: securePort } = await server.add({ port: 0, https: true });
  const refusals = [
    [server.port, get('/a\x01'), /not valid HTTP/],
    [server.port, post('/', `x: ${'a'.repeat(2000)}`, ''), /431.*--max-header-size/],
    [server.port, post('/', 'expect: miracles', ''), /417/],
    [server.port, '\x16\x03\x01\x02\x00\x01', /speaks TLS/],
    [securePort, get('/'), /TLS handshake/],
  ];
  for (const [port, bytes, reason] of refusals) {
    const { socket } = await rawClient(port);
    socket.end(bytes, 'latin1');
    await once(socket, 'close').catch(() => undefined);
    await eventually(() => expect(lines).toEqual([expect.stringMatching(reason)]));
    expect(lines.pop()).toContain(`port ${port}`);
  }
});
