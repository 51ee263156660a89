import { once } from 'node:events';
import http from 'node:http';
import { connect } from 'node:http2';
import { setTimeout } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test, vi } from 'vitest';
import { serve } from '../support/server.js';

const KB = 1024;
const limits = { inFlightBytes: 1024 * KB, bodyBytes: 600 * KB };
const bodyOf = (n, size = 500 * KB) => String(n % 10).repeat(size);
const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));
const until = (test) => vi.waitUntil(test, { timeout: 20_000, interval: 5 });
const CHUNKED = { 'transfer-encoding': 'chunked' };
const SIZE = { path: '/size', response: 'req => `${req.text[0]} ${req.text.length}`' };

/** A server whose `/held` keeps each call, with its body, until the client leaves. */
async function holding(more = {}, options = {}) {
  const server = await serve([{ name: 'held', path: '/held', delay: '1h' }, SIZE], {
    ...options,
    limits: { ...limits, ...more },
  });
  const count = async () =>
    (await server.control('/api/verify', { json: { mock: 'held', times: { atLeast: 0 } } })).json.count;
  /** Gives the way to leave. */
  const hold = (request) => {
    const leaving = new AbortController();
    server.call('/held', { ...request, signal: leaving.signal }).catch(() => undefined);
    onTestFinished(() => leaving.abort());
    return () => leaving.abort();
  };
  /** Three bodies are all that fit: two within the limit, and one past it. */
  const fill = async (request = { body: bodyOf(1) }) => {
    const leaves = [];
    for (const n of [1, 2, 3]) {
      leaves.push(hold(request));
      await until(async () => (await count()) === n);
    }
    return leaves;
  };
  return { ...server, count, hold, fill };
}

test.each([
  ['with a length', { body: bodyOf(1) }],
  ['in chunks', { body: bodyOf(1), headers: CHUNKED }],
  ['compressed', { body: gzipSync(bodyOf(1, 400 * KB)), headers: { 'content-encoding': 'gzip' } }],
])('an upload %s waits for room, and small calls pass it', async (_, request) => {
  const server = await holding();
  const [leave] = await server.fill(request);
  server.hold(request);
  for (const n of [1, 2, 3])
    expect((await server.call('/size', { body: bodyOf(n, 64 * KB), headers: CHUNKED })).text).toBe(
      `${n} 65536`,
    );
  await setTimeout(100);
  expect(await server.count()).toBe(3);
  leave();
  await until(async () => (await server.count()) === 4);
});

test('many times the limit, sent at once, is all answered rightly', async () => {
  const server = await serve(SIZE, { limits: { ...limits, inFlightBytes: 200 * KB } });
  const kinds = [
    (body) => ({ body }),
    (body) => ({ body, headers: CHUNKED }),
    (body) => ({ body: gzipSync(body), headers: { 'content-encoding': 'gzip' } }),
  ];
  const replies = await Promise.all(times(24, (n) => server.call('/size', kinds[n % 3](bodyOf(n)))));
  expect(replies.map(({ text }) => text)).toEqual(times(24, (n) => `${n % 10} ${500 * KB}`));
});

test('an upload that is refused or broken off gives its room back', async () => {
  const server = await holding();
  for (let round = 0; round < 3; round++) {
    const tooLarge = [
      { body: bodyOf(1, 700 * KB), headers: CHUNKED },
      { body: gzipSync(bodyOf(1, 700 * KB)), headers: { 'content-encoding': 'gzip' } },
    ];
    for (const request of tooLarge) expect((await server.call('/size', request)).status).toBe(413);
    const broken = http.request(`${server.url}/size`, { method: 'POST' }).on('error', () => undefined);
    await new Promise((resolve) => broken.write(bodyOf(1), resolve));
    broken.destroy();
  }
  await server.fill();
  expect(await server.count()).toBe(3);
});

test('the wait for room does not count against a client, and its own slowness does', async () => {
  const uploadMs = 700;
  const server = await holding({ uploadMs }, { forwardProxy: 0 });
  const leaves = await server.fill();
  const session = connect(server.url).on('error', () => undefined);
  onTestFinished(() => session.destroy());
  const method = 'POST';
  const ways = [
    () => http.request(`${server.url}/size`, { method, agent: false }),
    () => http.request(server.proxyUrl, { method, agent: false, path: `${server.url}/size` }),
    () => session.request({ ':method': method, ':path': '/size' }),
  ];
  const statusOf = async (upload) => {
    const [response] = await once(upload, 'response');
    return response.statusCode ?? response[':status'];
  };
  const begin = (open) => {
    const upload = open().on('error', () => undefined);
    upload.write(bodyOf(1));
    return upload;
  };
  const whole = ways.map((open) => statusOf(begin(open).end()));
  const waited = setTimeout(uploadMs * 2, 'still waiting');
  // These come second, or they would take the room that is freed.
  await setTimeout(100);
  const stalled = ways.map((open) => statusOf(begin(open)));
  expect(await Promise.race([...whole, ...stalled, waited])).toBe('still waiting');
  for (const leave of leaves) leave();
  expect(await Promise.all(whole)).toEqual([200, 200, 200]);
  expect(await Promise.all(stalled)).toEqual([408, 408, 408]);
});

test('a proxy that holds a body can send it to its own server', async () => {
  const server = await serve(SIZE, { limits: { ...limits, inFlightBytes: 100 * KB } });
  const match = { headers: { via: { absent: true } }, text: { startsWith: '1' } };
  await server.add({ path: '/size', priority: 1, match, proxy: server.url });
  const replies = await Promise.all(times(3, () => server.call('/size', { body: bodyOf(1) })));
  expect(replies.map(({ text }) => text)).toEqual(times(3, () => `1 ${500 * KB}`));
  expect((await server.calls({ summary: true })).length).toBe(6);
});

test("a proxy's target that is slow to read does not count against the client", async () => {
  const uploadMs = 700;
  const target = http.createServer(async (incoming, outgoing) => {
    await setTimeout(uploadMs * 2);
    outgoing.end(String(Buffer.concat(await incoming.toArray()).length));
  });
  await once(target.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void target.close());
  const server = await serve(
    { proxy: `http://127.0.0.1:${target.address().port}` },
    { limits: { uploadMs } },
  );
  // More than the sockets on the way can hold.
  const body = Buffer.alloc(16 * KB * KB);
  expect((await server.call('/', { body })).text).toBe(String(body.length));
});

test('a body that nothing reads yet stays with its client', async () => {
  const server = await serve({ proxy: (await serve()).url, delay: '1h' });
  const upload = http.request(server.url, { method: 'POST' }).on('error', () => undefined);
  onTestFinished(() => void upload.destroy());
  const sent = new Promise((resolve) => upload.end(Buffer.alloc(32 * KB * KB), () => resolve('sent')));
  expect(await Promise.race([sent, setTimeout(700, 'held up')])).toBe('held up');
});
