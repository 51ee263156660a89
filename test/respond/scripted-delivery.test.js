import { once } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { expect, onTestFinished, test, vi } from 'vitest';
import { serve } from '../support/server.js';
import { get, PATIENT, rawCall, service } from './sockets.js';

/** Its caller chooses what `reply()` gets, so nothing in the script's text shows that it may wait. */
const OBEDIENT = { name: 'obedient', path: '/', response: 'req => reply(req.json)' };

const settled = (server, count = 1) =>
  vi.waitUntil(async () => {
    const calls = await server.calls();
    const isPending = calls.some(({ callbacks }) => callbacks?.some(({ state }) => state === 'pending'));
    return calls.length === count && !isPending && calls;
  }, PATIENT);

const arrived = (server, times) => server.control('/api/verify', { json: { times, timeout: '20s' } });

test("a script's delay replaces the mock's, for that call", async () => {
  const server = await (await serve({ ...OBEDIENT, delay: '1h' })).restart('yaml');
  for (const delay of [0, '150ms', { min: 150, max: 160 }])
    expect((await server.call('/', { json: { delay, body: 'hi' } })).text).toBe('hi');
  const [, fixed, drawn] = await server.calls();
  expect(Math.min(fixed.durationMs, drawn.durationMs)).toBeGreaterThan(145);
});

test('waiting calls hold no worker, run their script once, and count from their arrival', async () => {
  const server = await serve({
    response: `req => {
        state.runs = (state.runs ?? 0) + 1;
        return reply({ delay: req.query.wait, body: state.runs });
      }`,
  });
  const waiting = [1, 2, 3].map(() => server.call('/?wait=1h'));
  expect((await arrived(server, 3)).status).toBe(200);
  expect((await server.call('/')).json).toBe(4);
  await server.close(5000);
  const ended = await Promise.all(waiting);
  expect(ended.map(({ json }) => json).sort()).toEqual([1, 2, 3]);
});

test('a connection goes on after a delayed call, and pipelined replies keep their order', async () => {
  const server = await serve({ response: 'req => reply({ delay: req.query.wait, body: `<${req.url}>` })' });
  const agent = new http.Agent({ keepAlive: true, maxSockets: 1 });
  onTestFinished(() => agent.destroy());
  for (const path of ['/a', '/b?wait=5', '/c', '/d?wait=5'])
    expect((await server.call(path, { agent, body: 'x'.repeat(40_000) })).text).toBe(`<${path}>`);

  const socket = net.connect(server.port, '127.0.0.1');
  socket.write(get('/e?wait=50'), () => setImmediate(() => socket.end(get('/f'))));
  const text = Buffer.concat(await socket.toArray()).toString();
  expect(text.match(/<.*?>/g)).toEqual(['</e?wait=50>', '</f>']);
  const closing = await rawCall(server.port, get('/g?wait=5', 'Connection: close\r\n'));
  expect(closing).toMatchObject({ text: expect.stringMatching(/<\/g\?wait=5>$/), closedByServer: true });
});

test('a client that leaves while the script runs is journalled, and its callback is sent', async () => {
  const hook = await service();
  const server = await serve({
    response: `() => {
      for (const end = Date.now() + 300; Date.now() < end; );
      return reply({ delay: '1h', callbacks: '${hook.url}' });
    }`,
  });
  const socket = net.connect(server.port, '127.0.0.1');
  await once(socket, 'connect');
  socket.write(get('/'), () => setTimeout(() => socket.resetAndDestroy(), 100));
  expect(await settled(server)).toMatchObject([
    { errors: ['the client left before the response'], callbacks: [{ state: 'done' }] },
  ]);
});

test("a script's callbacks replace the mock's, and their text is no template", async () => {
  const hook = await service();
  const server = await serve({
    template: true,
    callback: `${hook.url}/declared`,
    response: `req => req.query.own === undefined ? 'usual' : reply({
      body: 'own',
      callbacks: req.query.own === 'none' ? [] : [
        { url: '${hook.url}/json', method: 'put', headers: { 'x-n': 7 }, body: { text: '{{ now }}' }, delay: 5 },
        { url: '${hook.url}/signed', body: '{ "a": 1 }' },
        { url: '${hook.url}/xml', body: xml\`<a>\${'ż&'}</a>\` },
        { url: '${hook.url}/bytes', body: new Uint8Array([0, 255]) },
        '${hook.url}/webhook',
      ],
    })`,
  });
  for (const path of ['/', '/?own=none', '/?own']) await server.call(path);
  const calls = await settled(server, 3);
  expect(calls.map(({ callbacks }) => callbacks?.length)).toEqual([1, undefined, 5]);
  const seen = Object.fromEntries(hook.seen.map((request) => [request.url, request]));
  const typed = (type) => ({ 'content-type': `${type}; charset=utf-8` });
  expect(seen).toMatchObject({
    '/json': { method: 'PUT', text: '{"text":"{{ now }}"}', headers: { 'x-n': '7' } },
    '/signed': { method: 'POST', text: '{ "a": 1 }', headers: typed('application/json') },
    '/xml': { text: '<a>ż&amp;</a>', headers: typed('application/xml') },
    '/bytes': { bytes: Buffer.from([0, 255]) },
  });
  expect(JSON.parse(seen['/webhook'].text).response.body).toBe('own');
});

test('a callback that a script puts beside its fault is sent', async () => {
  const hook = await service();
  const server = await serve({ response: `() => reply({ body: fault('no'), callbacks: '${hook.url}' })` });
  expect((await server.call('/')).status).toBe(500);
  expect(await settled(server)).toMatchObject([{ callbacks: [{ state: 'done' }] }]);
});

test("a script's callback cannot loop, and has a time limit", async () => {
  const silent = await service(() => undefined);
  const server = await serve([
    { path: '/loop', response: 'req => reply({ callbacks: { url: `http://${req.headers.host}/loop` } })' },
    OBEDIENT,
  ]);
  await server.call('/loop');
  await settled(server, 2);
  await server.call('/', { json: { callbacks: { url: silent.url, timeout: 50 } } });
  expect((await settled(server, 3)).map(({ callbacks: [{ state, error }] }) => error ?? state)).toEqual([
    'done',
    expect.stringContaining('would loop'),
    'timed out after 50 ms',
  ]);
});

test('a wrong delay or callback fails the call by name, sends nothing and keeps the state', async () => {
  const hook = await service();
  const server = await serve({ name: 'm', response: 'req => { state.ran = true; return reply(req.json) }' });
  const { url } = hook;
  const second = (callback) => ({ callbacks: [url, { url, ...callback }] });
  for (const [json, message] of [
    [{ delay: 'soon' }, 'mock "m": reply(): delay: "soon" is not a duration'],
    [{ delay: -1 }, 'delay: "-1" is not a duration'],
    [{ delay: '25d' }, 'delay: is longer than a timer can wait'],
    [{ delay: { min: 2, max: 1 } }, 'delay.max: is shorter than min'],
    [{ delay: { min: 2 } }, 'delay.max: is missing; give both min and max'],
    [{ delay: [5] }, 'delay does not take "0"; write delay as { min, max,'],
    [{ callback: url }, 'reply() does not take "callback"'],
    [{ callbacks: [null] }, 'write callbacks[0] as { url, method,'],
    [{ callbacks: {} }, 'callbacks[0] needs a url'],
    [{ callbacks: Array(101).fill(url) }, 'at most 100 callbacks'],
    [second({ url: 'mailto:a' }), 'callbacks[1].url: "mailto:a" is not an http or https URL'],
    [second({ method: 'connect' }), 'callbacks[1].method: a callback cannot use "connect"'],
    [second({ headers: { a: 'b\r\nc: d' } }), 'callbacks[1].headers: '],
    [second({ timeout: 0 }), 'callbacks[1].timeout: is zero'],
    [second({ delay: 'x' }), 'callbacks[1].delay: "x" is not a duration'],
    [second({ body: 1, webhook: true }), 'body and webhook both give the body'],
    [second({ insecure: 'no' }), 'callbacks[1].insecure must be true or false'],
    [second({ bodyFile: 'a.txt' }), 'callbacks[1].bodyFile names a file, which a script cannot'],
  ]) {
    const { status, json: problem } = await server.call('/', { json });
    expect([status, problem.detail]).toEqual([500, expect.stringContaining(message)]);
  }
  expect((await server.control(`/api/state/${server.port}`)).json).toEqual({});
  expect(hook.seen).toEqual([]);
});
