import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { MockwrightClient } from '../../src/index.js';
import { serveCli } from '../support/cli.js';
import { folderWith, serve } from '../support/server.js';
import { button, detail, expectSoon, expectText, rows, useBrowser } from './browser.js';
import { startCluster } from './redis/replicas.js';

const open = useBrowser();

const LIVE = { path: '/live', cors: true, stream: [{ id: 1, data: 'café' }, { delay: '1h' }], repeat: true };
const CHAT = {
  name: 'chat',
  path: '/chat',
  websocket: {
    open: ['welcome'],
    message: `(message, { state }) =>
      message.binary ? message.bytes.reverse()
      : message.text === 'bye' ? reply({ close: { code: 4001, reason: 'done' } })
      : (state.n = (state.n ?? 0) + 1) + ': you said ' + message.text`,
  },
};

const client = (name) => fileURLToPath(new URL(`stream-clients/${name}`, import.meta.url));
const output = async (program, ...args) =>
  (await promisify(execFile)(program, args, { env: { ...process.env, LC_ALL: 'C.UTF-8' } })).stdout;
const curl = (...args) => execFile('curl', ['-sN', '--noproxy', '*', ...args]);
const wsUrl = (url) => `${url.replace('http', 'ws')}/chat`;
const expectLeft = (server) =>
  expectSoon(async () => (await server.calls())[0].stream).toEqual({
    state: 'closed',
    closedBy: 'client',
    sent: 1,
  });

test('curl and a WebSocket are let go in good order at SIGTERM', async () => {
  const file = join(
    folderWith({ 'mocks.json': JSON.stringify({ version: 1, mocks: [LIVE, CHAT] }) }),
    'mocks.json',
  );
  const cli = await serveCli([file]);
  expect(cli.stdout).toContain(wsUrl(cli.url));
  const reader = curl(`${cli.url}/live`);
  const socket = new WebSocket(wsUrl(cli.url));
  expect(
    (await Promise.all([once(reader.stdout, 'data'), once(socket, 'message')])).map(([first]) =>
      String(first),
    ),
  ).toEqual(['id: 1\ndata: café\n\n', 'welcome']);
  const [[curlCode], [closeCode], exitCode] = await Promise.all([
    once(reader, 'exit'),
    once(socket, 'close'),
    cli.stop(),
  ]);
  expect({ curlCode, closeCode, exitCode }).toEqual({ curlCode: 0, closeCode: 1001, exitCode: 0 });
});

test("Python's requests reads an event while the stream is open, and leaves", async () => {
  const server = await serve(LIVE);
  expect(await output('/usr/bin/python3', client('read_events.py'), `${server.url}/live`, '2')).toBe(
    'id: 1\ndata: café\n',
  );
  await expectLeft(server);
});

test("Java's HttpClient reads events, and talks to a WebSocket", async () => {
  const server = await serve([LIVE, CHAT]);
  const lines = await output('java', client('StreamClient.java'), `${server.url}/live`, wsUrl(server.url));
  expect(lines.trim().split('\n')).toEqual([
    'id: 1',
    'data: café',
    'welcome',
    '1: you said hello',
    'bytes 2 1',
    'closed 4001 done',
  ]);
  await expectLeft(server);
});

/** A page on the mock port. */
async function pageOn(server) {
  await server.add({
    path: '/',
    body: '<!doctype html><link rel="icon" href="data:,">',
    headers: { 'content-type': 'text/html' },
  });
  return open({ controlUrl: server.url });
}

test("Chromium's EventSource resumes after a break, gets no forged event, and stops at the end", async () => {
  const events = [
    { id: 1, event: 'tick', data: 'a\n\nevent: forged\ndata: b', retry: 10 },
    { id: 2, event: 'tick', data: { n: 2 } },
  ];
  const server = await serve({
    name: 'events',
    path: '/events',
    responses: [{ stream: [events[0]] }, { stream: events }],
  });
  const seen = await (
    await pageOn(server)
  ).evaluate(
    () =>
      new Promise((resolve) => {
        const [source, got] = [new EventSource('/events'), []];
        for (const type of ['tick', 'forged', 'message'])
          source.addEventListener(type, ({ lastEventId, data }) => got.push([type, lastEventId, data]));
        source.addEventListener('error', () => source.readyState === EventSource.CLOSED && resolve(got));
      }),
  );
  expect(seen).toEqual([
    ['tick', '1', events[0].data],
    ['tick', '2', '{"n":2}'],
  ]);
  expect((await server.calls({ mock: 'events' })).map(({ response }) => response.status)).toEqual([
    200, 200, 204,
  ]);
});

test("Chromium's WebSocket talks to a mock, and the dashboard shows and pushes messages", async () => {
  const server = await serve(CHAT);
  const page = await pageOn(server);
  await page.evaluate(() => {
    const socket = (window.socket = new window.WebSocket(`ws://${location.host}/chat`));
    const got = (window.got = []);
    socket.binaryType = 'arraybuffer';
    socket.addEventListener('open', () =>
      ['hi', new Uint8Array([1, 2])].forEach((each) => socket.send(each)),
    );
    socket.addEventListener('message', ({ data }) =>
      got.push(typeof data === 'string' ? data : [...new Uint8Array(data)]),
    );
    socket.addEventListener('close', ({ code, reason, wasClean }) => got.push({ code, reason, wasClean }));
  });
  const expectGot = () => expectSoon(() => page.evaluate(() => window.got));
  await expectGot().toEqual(['welcome', '1: you said hi', [2, 1]]);

  const dashboard = await open(server, '#/mocks/chat');
  await dashboard.getByRole('textbox', { name: 'Message', exact: true }).fill('news');
  await button(dashboard, 'Push').click();
  await expectGot().toContain('news');
  await dashboard.goto(`${server.controlUrl}/#/calls`);
  await rows(dashboard).filter({ hasText: 'MESSAGE' }).last().click();
  await expectText(detail(dashboard)).toContain((await server.calls({ mock: 'chat' }))[0].stream.connection);
  await rows(dashboard)
    .filter({ hasText: /GET.*\/chat/ })
    .click();
  await expectText(detail(dashboard)).toContain('WebSocketOpen');

  await page.evaluate(() => window.socket.send('bye'));
  await expectGot().toContainEqual({ code: 4001, reason: 'done', wasClean: true });
  await expectText(detail(dashboard)).toContain('Closed by the mock with 4001');
});

test('a WebSocket works over TLS', async () => {
  const [{ port }] = await (await serve()).add([{ ...CHAT, port: 0, https: true }]);
  const socket = new WebSocket(`wss://127.0.0.1:${port}/chat`, { rejectUnauthorized: false });
  onTestFinished(() => socket.terminate());
  await once(socket, 'message');
  socket.send('hi');
  expect(String((await once(socket, 'message'))[0])).toBe('1: you said hi');
});

test('with Redis, a push reaches every replica, and state and messages are shared', async () => {
  const { replicas, port } = await startCluster({ count: 2 });
  const control = new MockwrightClient(replicas[0].controlUrl);
  await control.addMock(CHAT);
  const space = await control.createSpace();
  const [first, second, inSpace] = [[0], [1], [1, space.headers]].map(([at, headers]) => {
    const socket = new WebSocket(wsUrl(`http://${replicas[at].host}:${port}`), { headers });
    onTestFinished(() => socket.terminate());
    const got = [];
    socket.on('message', (data) => got.push(String(data)));
    return { socket, got };
  });
  await expectSoon(() => [first, second, inSpace].flatMap(({ got }) => got)).toHaveLength(3);
  expect([await control.pushMessage('chat', 'all'), await space.client.pushMessage('chat', 'ours')]).toEqual([
    2, 1,
  ]);
  for (const { socket, got } of [first, second]) {
    socket.send('hi');
    await expectSoon(() => got).toHaveLength(3);
  }
  expect([first.got, second.got]).toEqual([
    ['welcome', 'all', '1: you said hi'],
    ['welcome', 'all', '2: you said hi'],
  ]);
  await expectSoon(() => inSpace.got).toEqual(['welcome', 'ours']);
  await control.verify({ mock: 'chat', method: 'MESSAGE', match: { body: 'hi' }, times: 2 });
  expect(await control.closeConnections('chat', { code: 4000 })).toBe(2);
  const codes = async () =>
    (await control.calls({ mock: 'chat' })).calls.flatMap(({ stream }) => stream?.code ?? []);
  await expectSoon(codes).toEqual([4000, 4000]);
});
