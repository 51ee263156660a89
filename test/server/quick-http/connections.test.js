import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { rawClient } from '../../support/raw-client.js';
import { serve } from '../../support/server.js';

const MOCKS = [
  { path: '/a', body: '<a>' },
  { path: '/b', body: '<b>' },
  { path: '/script', response: '() => "<s>"' },
  { path: '/late', delay: 30, body: '<l>' },
  { path: '/echo', response: 'req => `<${req.text}>`' },
];
const get = (path) => `GET ${path} HTTP/1.1\r\nhost: x\r\n\r\n`;
const post = (path, length) => `POST ${path} HTTP/1.1\r\nhost: x\r\ncontent-length: ${length}\r\n\r\n`;
const bodiesIn = (text) => text.match(/<\w+>/g);

async function connected(mocks = MOCKS, options) {
  const server = await serve(mocks, options);
  return { server, client: await rawClient(server.port) };
}

test('one connection carries quick calls, one that only Node can answer, and small calls again', async () => {
  const { server, client } = await connected();
  const paths = ['/a', '/script', '/late', '/b', '/script'];
  const replies = [];
  for (const path of paths) {
    client.send(get(path));
    replies.push(await client.read(/>$/));
  }
  expect(bodiesIn(replies.join(''))).toEqual(['<a>', '<s>', '<l>', '<b>', '<s>']);
  expect((await server.calls()).map(({ request }) => request.path)).toEqual(paths);
});

test('a mock that gains a delay is slow on a connection that was already open', async () => {
  const { server, client } = await connected([{ name: 'a', path: '/a', body: '<a>' }]);
  client.send(get('/a'));
  await client.read(/>$/);
  await server.control('/api/mocks/a', { method: 'PUT', json: { path: '/a', delay: 40, body: '<b>' } });
  client.send(get('/a'));
  expect(bodiesIn(await client.read(/>$/))).toEqual(['<b>']);
  expect((await server.calls())[1].durationMs).toBeGreaterThanOrEqual(35);
});

describe('requests that do not wait for their replies', () => {
  test('are answered in order, also when the client has closed its half', async () => {
    const { client } = await connected();
    client.socket.end(get('/a') + get('/b') + get('/a'));
    expect(bodiesIn(await client.read())).toEqual(['<a>', '<b>', '<a>']);
  });

  test('are answered in order when they come while a script runs', async () => {
    const slow = '() => { for (const end = Date.now() + 150; Date.now() < end; ); return "<s>" }';
    const { client } = await connected([...MOCKS, { path: '/slow', response: slow }]);
    for (const piece of [get('/slow'), get('/a'), post('/echo', 2), 'hi' + get('/b')]) {
      client.send(piece);
      await setTimeout(10);
    }
    expect(bodiesIn(await client.read(/<b>$/))).toEqual(['<s>', '<a>', '<hi>', '<b>']);
  });

  test('are all answered when there are thousands, and the client reads late', async () => {
    const { client } = await connected([{ path: '/a', body: `<a>${'.'.repeat(2000)}` }, MOCKS[1]]);
    client.socket.pause();
    for (let sent = 0; sent < 30; sent++) {
      client.send(get('/a').repeat(sent < 5 ? 1 : 200));
      await setTimeout(1);
    }
    client.send(get('/b'));
    client.socket.resume();
    expect(bodiesIn(await client.read(/<b>$/))).toHaveLength(5006);
  });
});

test('a client that closes its half still gets the answer of a script', async () => {
  const { client } = await connected();
  client.socket.end(get('/script'));
  expect(bodiesIn(await client.read())).toEqual(['<s>']);
});

test.each([
  ['head and body', [post('/echo', 4), 'abcd']],
  ['a body in many', [post('/echo', 12), ...'abcdefghijkl']],
  ['a head in two', ['POST /echo HTTP/1.1\r\nconte', 'nt-length: 4\r\n\r\nab', 'cd']],
  ['a body too large to wait for', [post('/echo', 300_000), 'a'.repeat(100_000), 'b'.repeat(200_000)]],
])('a request may come in pieces: %s', async (_, pieces) => {
  const { client } = await connected();
  for (const piece of pieces) {
    client.send(piece);
    await setTimeout(5);
  }
  expect(bodiesIn(await client.read(/>$/))).toEqual([`<${pieces.join('').split('\r\n\r\n')[1]}>`]);
});

test('a body that comes after the hand-over is joined to its start', async () => {
  const { client } = await connected(MOCKS, { limits: { uploadMs: 3000 } });
  client.send(post('/echo', 4) + 'ab');
  await setTimeout(450);
  client.send('cd');
  expect(bodiesIn(await client.read(/>$/))).toEqual(['<abcd>']);
});

test.each([
  ['nothing', ''],
  ['half a body', post('/echo', 4) + 'ab'],
])('a client that sends %s and stalls gets 408', async (_, start) => {
  const { client } = await connected(MOCKS, { limits: { uploadMs: 200 } });
  client.send(start);
  expect(await client.read()).toMatch(/^HTTP\/1.1 408 .*--upload-timeout/s);
});

test('a client that ends in the middle of its body gets 400, and is not journalled', async () => {
  const { server, client } = await connected();
  client.socket.end(post('/echo', 4) + 'ab');
  expect(await client.read()).toMatch(/^HTTP\/1.1 400 /);
  expect(await server.calls()).toEqual([]);
});

test('a call is journalled although its client left at once', async () => {
  const server = await serve(MOCKS);
  for (const path of ['/script', '/late']) {
    const { socket } = await rawClient(server.port);
    await new Promise((resolve) => socket.end(get(path), resolve));
    socket.destroy();
  }
  await expect.poll(async () => (await server.calls()).length, { timeout: 10_000 }).toBe(2);
});

test('a port that closes still answers its idle connections, and one that has only just connected', async () => {
  const server = await serve();
  const { port } = await server.add({ name: 'a', port: 0, path: '/a', body: '<a>' });
  const [fresh, used] = [await rawClient(port), await rawClient(port)];
  used.send(get('/a'));
  await used.read(/>$/);
  await server.control('/api/mocks/a', { method: 'DELETE' });
  for (const client of [used, fresh]) {
    client.send(get('/a'));
    expect(await client.read(/}\n$/)).toMatch(/^HTTP\/1.1 404 /);
  }
});

test.each([{ 'transfer-encoding': 'identity' }, { trailer: 'x' }, { 'Content-Length': '9' }])(
  'a body is sent as it is when the mock has %j before its true length',
  async (framing) => {
    const headers = { 'content-type': 'text/plain', ...framing, 'content-length': '3' };
    const { client } = await connected([{ path: '/a', headers, body: '<a>' }]);
    client.socket.end(get('/a'));
    expect(await client.read()).toMatch(
      /^HTTP\/1.1 200 OK\r\ncontent-type: text\/plain\r\ncontent-length: 3\r\nDate.*\r\n\r\n<a>$/s,
    );
  },
);
