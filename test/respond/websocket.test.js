import { on, once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { WebSocket } from 'ws';
import { MockwrightClient, reply, VerificationError } from '../../src/index.js';
import { folderWith, serve } from '../support/server.js';
import { get, rawCall, STARTS } from './sockets.js';

/** `next` gives the next message: a string, or a list of bytes. `closed` gives the code and the reason. */
async function connect(url, ...options) {
  const socket = new WebSocket(url.replace('http', 'ws'), ...options);
  onTestFinished(() => socket.terminate());
  const messages = on(socket, 'message');
  const closed = new Promise((resolve) =>
    socket.on('close', (code, reason) => resolve([code, String(reason)])),
  );
  const [[response]] = await Promise.all([once(socket, 'upgrade'), once(socket, 'open')]);
  async function next() {
    const [data, isBinary] = (await messages.next()).value;
    return isBinary ? [...data] : String(data);
  }
  const ask = (message) => (socket.send(message), next());
  const take = (count) => Promise.all(Array.from({ length: count }, next));
  return { socket, headers: response.headers, closed, next, take, ask };
}

const soon = (read) => expect.poll(read, { timeout: 20_000, interval: 20 });
const clientOf = ({ controlUrl }) => new MockwrightClient(controlUrl);
const ECHO = { name: 'echo', path: '/echo', websocket: { message: 'message => message.text' } };
const QUIET = { name: 'quiet', path: '/quiet', websocket: true };

describe.each(STARTS)('a WebSocket mock, %s', (_, start) => {
  it('greets, answers text and bytes with state, and closes', async () => {
    const server = await start([
      {
        name: 'chat',
        path: '/chat/:room',
        headers: { 'x-room': '{{ request.params.room }}' },
        template: true,
        stream: [{ body: 'tick', delay: 1, repeat: 2 }],
        websocket: {
          protocols: ['v2', 'v3'],
          open: ['welcome to {{ request.params.room }}', { type: 'hello' }, { base64: '/wA=' }],
          message: `(message, { state }) => {
            if (message.binary) return message.bytes.reverse();
            if (message.text === 'bye') return reply({ body: 'later', close: { code: 4001, reason: 'done' } });
            if (message.text === 'hush') return;
            if (message.json) return { room: message.params.room, n: (state.n = (state.n ?? 0) + message.json.add) };
            return message.text;
          }`,
        },
      },
      { path: '/chat/:room', body: 'the page' },
      { path: '/brief', websocket: { open: 'hi', close: { code: 1006, delay: 50 } } },
    ]);
    expect((await server.call('/chat/a')).text).toBe('the page');
    const chat = await connect(`${server.url}/chat/a`, ['v1', 'v2']);
    expect([chat.socket.protocol, chat.headers['x-room']]).toEqual(['v2', 'a']);
    expect(await chat.take(5)).toEqual(['welcome to a', '{"type":"hello"}', [255, 0], 'tick', 'tick']);
    for (const message of ['{"add":2}', 'hush', Buffer.from([1, 254]), '', 'é', '{"add":3}', 'bye'])
      chat.socket.send(message);
    expect(await chat.take(6)).toEqual([
      '{"room":"a","n":2}',
      [254, 1],
      '',
      'é',
      '{"room":"a","n":5}',
      'later',
    ]);
    expect(await chat.closed).toEqual([4001, 'done']);
    expect((await server.control(`/api/state/${server.port}`)).json).toEqual({ n: 5 });
    await soon(async () => (await server.calls({ mock: 'chat' }))[0]).toMatchObject({
      response: { status: 101, headers: { 'sec-websocket-protocol': 'v2' } },
      stream: { state: 'closed', closedBy: 'mock', code: 4001, reason: 'done', sent: 11 },
    });

    const brief = await connect(`${server.url}/brief`);
    expect([await brief.next(), await brief.closed]).toEqual(['hi', [1006, '']]);
  });
});

it('is chosen by conditions and uses, and refuses a handshake as any mock can', async () => {
  const server = await serve([
    {
      path: '/a',
      match: { query: { vip: 'yes' } },
      maxUses: 1,
      websocket: { open: ['vip'], message: '() => 1' },
    },
    { path: '/a', websocket: { open: ['plain'] } },
    {
      path: '/login',
      websocket: true,
      response: `req => req.query.as ? { hi: req.query.as } : reply({ status: 401 })`,
    },
  ]);
  const vip = await connect(`${server.url}/a?vip=yes`);
  expect([await vip.next(), await vip.ask('x'), await vip.ask('x')]).toEqual(['vip', '1', '1']);
  expect(await (await connect(`${server.url}/a?vip=yes`)).next()).toBe('plain');
  expect(await (await connect(`${server.url}/login?as=ann`)).next()).toBe('{"hi":"ann"}');
  await expect(connect(`${server.url}/login`)).rejects.toThrow('401');
  await expect(connect(`${server.url}/none`)).rejects.toThrow('404');
  expect((await server.call('/login')).json.detail).toContain('a WebSocket handshake');
  const keyless = await rawCall(
    server.port,
    get('/a', 'Connection: Upgrade\r\nUpgrade: websocket\r\n'),
    (text) => text.includes('}'),
  );
  expect(keyless.text).toMatch(/^HTTP\/1.1 400 .*Sec-WebSocket-Key/s);
});

it("can be a port's default, and a module's export", async () => {
  const root = folderWith({ 'chat.ts': 'export const shout = (message) => message.text.toUpperCase();' });
  const server = await serve({ default: true, websocket: { message: './chat.ts#shout' } }, { root });
  const chat = await connect(`${server.url}/any`);
  expect([await chat.ask('hi'), chat.headers['content-type']]).toEqual(['HI', undefined]);
});

it('stays open through a silence longer than --upload-timeout', async () => {
  const echo = await connect(`${(await serve(ECHO, { limits: { uploadMs: 300 } })).url}/echo`);
  await sleep(600);
  expect(await Promise.race([echo.ask('still here'), echo.closed])).toBe('still here');
});

it('refuses a definition that cannot work', async () => {
  const server = await serve();
  for (const [mock, fault] of [
    [{ websocket: { close: 1005 } }, 'websocket.close: 1005 is no close code'],
    [{ websocket: { close: { reason: 'é'.repeat(62) } } }, 'websocket.close.reason: is longer'],
    [{ websocket: { message: 'message => (' } }, 'websocket.message'],
    [{ websocket: true, stream: [{ data: 1 }] }, 'give the message as body'],
    [{ websocket: true, proxy: server.url }, 'proxy: does not go with websocket'],
    [{ websocket: true, method: 'POST' }, 'method: must be GET'],
  ])
    expect(await server.refusal(mock)).toContain(fault);
});

it('journals each message, so that it can be verified', async () => {
  const server = await serve();
  const client = clientOf(server);
  await client.addMock({ ...ECHO, websocket: { open: ['hi'], message: (message) => message.connection } });
  const echo = await connect(`${server.url}/echo`);
  await echo.next();
  const connection = await echo.ask('{"type":"subscribe"}');
  // The client does not wait for this one's answer.
  echo.socket.send(Buffer.from([255]));
  echo.socket.close(4000, 'enough');
  const message = { mock: 'echo', method: 'MESSAGE' };
  const subscribe = { ...message, match: { json: { type: 'subscribe' } } };
  const bytes = { ...message, predicate: (sent) => sent.bytes[0] === 255 };
  await client.verify({ sequence: [subscribe, bytes], timeout: '20s' });
  await expect(client.verify({ sequence: [bytes, subscribe] })).rejects.toThrow(VerificationError);
  await client.verify({ ...message, times: 2 });
  await soon(() => server.calls()).toMatchObject([
    { request: { method: 'GET' }, stream: { connection, closedBy: 'client', code: 4000, reason: 'enough' } },
    { request: { method: 'PUSH' }, response: { body: 'hi' } },
    { request: { headers: { 'x-mockwright-connection': connection } }, response: { body: connection } },
    { request: { method: 'MESSAGE', url: '/echo', bodyBase64: '/w==' } },
  ]);
  expect(await client.tryMock(ECHO, { body: 'again' })).toMatchObject({
    response: { status: 101, body: 'again' },
  });
});

it('keeps answers in order, lets a stream play beside them, and closes with 1011 when the script fails', async () => {
  const server = await serve();
  await clientOf(server).addMock({
    websocket: {
      message: ({ text }) => {
        if (text === 'slow') return reply({ body: text, delay: 100 });
        if (text === 'watch')
          return reply({ stream: ['one', { body: { n: 2 } }, { body: 'never', delay: '1h' }] });
        return text === 'fail' ? text.no.such : text;
      },
    },
  });
  const chat = await connect(server.url);
  for (const message of ['slow', 'watch', 'quick', 'fail']) chat.socket.send(message);
  expect(await chat.take(4)).toEqual(['slow', 'one', '{"n":2}', 'quick']);
  expect(await chat.closed).toEqual([1011, expect.stringContaining('websocket.message threw')]);
  expect((await server.calls()).at(-1)).toMatchObject({
    response: { status: 500 },
    errors: [expect.any(String)],
  });

  const greedy = await connect(server.url);
  for (let count = 0; count < 102; count++) greedy.socket.send('watch');
  expect(await greedy.closed).toEqual([1008, expect.stringContaining('at most 100 streams')]);
});

it('takes pushes from the control API, in its own space', async () => {
  const server = await serve([QUIET, { name: 'plain', path: '/plain' }]);
  const client = clientOf(server);
  const space = await client.createSpace();
  const [first, second] = [await connect(`${server.url}/quiet`), await connect(`${server.url}/quiet`)];
  const inSpace = await connect(`${space.url}/quiet`);
  const { connection } = (await server.calls())[1].stream;
  expect(await client.pushMessage('quiet', { n: 1 })).toBe(2);
  expect(await client.pushMessage('quiet', new Uint8Array([7]), { connection })).toBe(1);
  expect(await space.client.pushMessage('quiet', 'ours')).toBe(1);
  expect(await client.pushMessage('quiet', 'all')).toBe(2);
  expect(await first.take(2)).toEqual(['{"n":1}', 'all']);
  expect(await second.take(3)).toEqual(['{"n":1}', [7], 'all']);
  expect(await inSpace.next()).toBe('ours');
  expect(await client.closeConnections('quiet', { code: 4002, reason: 'go' })).toBe(2);
  expect(await second.closed).toEqual([4002, 'go']);
  await space.close();
  expect(await inSpace.closed).toEqual([1001, 'the space has ended']);

  await expect(client.pushMessage('plain', 'x')).rejects.toThrow('has no websocket');
  await expect(client.pushMessage('quiet', undefined)).rejects.toThrow('nothing to send');
  await expect(client.closeConnections('quiet', { code: 5 })).rejects.toThrow('5 is no close code');
});

it('follows an edit, and closes when its mock is removed or the server stops', async () => {
  const server = await serve([
    ECHO,
    { path: '/slow', websocket: { message: `() => reply({ body: 'owed', delay: '1h' })` } },
  ]);
  const client = clientOf(server);
  const [echo, slow] = [await connect(`${server.url}/echo`), await connect(`${server.url}/slow`)];
  await client.updateMock('echo', { ...ECHO, websocket: { message: () => 'edited' } });
  expect(await echo.ask('a')).toBe('edited');
  await client.removeMock('echo');
  expect(await echo.closed).toEqual([1001, 'the mock was removed']);
  slow.socket.send('a');
  await client.verify({ path: '/slow', method: 'MESSAGE', timeout: '20s' });
  await server.close(3_600_000);
  expect([await slow.next(), await slow.closed]).toEqual(['owed', [1001, 'the server is stopping']]);
});

it('keeps to the limits on connections, messages and the journal', async () => {
  const server = await serve(QUIET, { limits: { streams: 1, messageBytes: 100, journalEntries: 5 } });
  const quiet = await connect(`${server.url}/quiet`);
  await expect(connect(`${server.url}/quiet`)).rejects.toThrow('503');
  await expect(clientOf(server).pushMessage('quiet', 'x'.repeat(101))).rejects.toThrow('--max-message-size');
  for (let count = 0; count < 500; count++) quiet.socket.send('x'.repeat(100));
  quiet.socket.send('x'.repeat(101));
  expect(await quiet.closed).toEqual([1009, expect.stringContaining('--max-message-size')]);
  await soon(async () => (await server.control('/api/calls')).json).toMatchObject({
    total: 502,
    dropped: 497,
  });
  await soon(() => connect(`${server.url}/quiet`).then(() => 'open', String)).toBe('open');
});

it('holds a stream back for a client that does not read, and drops one that pushes pile up for', async () => {
  const megabyte = 'x'.repeat(2 ** 20);
  const flood = { name: 'flood', path: '/flood', websocket: true, stream: [megabyte], repeat: 500 };
  const server = await serve([QUIET, flood], { limits: { messageBytes: 2 ** 20 } });
  const client = clientOf(server);
  for (const path of ['/quiet', '/flood']) (await connect(server.url + path)).socket.pause();
  let pushes = 0;
  while (pushes < 50 && (await client.pushMessage('quiet', megabyte)) === 1) pushes++;
  expect(pushes).toBeLessThan(50);
  await sleep(100);
  expect((await client.mockStatus('flood')).hits).toBeLessThan(50);
});
