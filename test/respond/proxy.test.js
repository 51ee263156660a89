import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import net from 'node:net';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { generate } from 'selfsigned';
import { describe, expect, test, vi } from 'vitest';
import { folderWith, serve } from '../support/server.js';
import { brokenService, listening, PATIENT, service, STARTS, valuesOf } from './sockets.js';

const serviceOf = async (handle) => `http://127.0.0.1:${await listening(http.createServer(handle))}`;

describe.each(STARTS)('%s', (_, start) => {
  test('some calls are mocked and the rest pass through, into the journal', async () => {
    const real = await service((_request, response) =>
      response.writeHead(201, 'Made', ['set-cookie', 'a=1', 'set-cookie', 'b=2']).end('real'),
    );
    const server = await start([
      { path: '/mocked', body: 'mock' },
      { priority: -1, proxy: real.url },
    ]);
    expect((await server.call('/mocked')).text).toBe('mock');
    const reply = await server.call('/a%2Fb//c?q=%zz', { method: 'PUT', body: 'sent' });
    expect([reply.status, reply.statusText, reply.text, valuesOf(reply, 'set-cookie')]).toEqual([
      201,
      'Made',
      'real',
      ['a=1', 'b=2'],
    ]);
    expect(real.seen).toMatchObject([
      {
        method: 'PUT',
        url: '/a%2Fb//c?q=%zz',
        text: 'sent',
        headers: { host: `127.0.0.1:${real.port}`, 'content-length': '4' },
      },
    ]);
    expect((await server.calls())[1]).toMatchObject({
      proxiedTo: `${real.url}/a%2Fb//c?q=%zz`,
      request: { body: 'sent' },
      response: { status: 201, body: 'real' },
    });
  });

  test('headers are overridden and removed both ways, and hop-by-hop ones are dropped', async () => {
    const real = await service((_request, response) =>
      response
        .writeHead(200, {
          connection: 'hop',
          hop: '1',
          server: 'real',
          kept: '1',
          etag: 'real',
          'set-cookie': 'a=1',
        })
        .end(),
    );
    const server = await start({
      proxy: { url: real.url, preserveHost: true, headers: { Authorization: 'own', cookie: null } },
      statusCode: 203,
      headers: { server: null, etag: 'own' },
      cookies: { b: '2' },
    });
    const sent = {
      host: 'shop.test',
      authorization: 'client',
      cookie: 'a=1',
      connection: 'close, hop',
      hop: '1',
      te: 'trailers',
      kept: '1',
    };
    const { status, headers } = await server.call('/', { headers: sent });
    expect(real.seen[0].headers).toEqual({
      host: 'shop.test',
      authorization: 'own',
      kept: '1',
      connection: 'keep-alive',
      via: expect.stringContaining('mockwright'),
    });
    expect([status, headers.hop, headers.server, headers.etag, headers.kept, headers['set-cookie']]).toEqual([
      203,
      undefined,
      undefined,
      'own',
      '1',
      ['a=1', 'b=2'],
    ]);
  });

  test('the path is rewritten, over one kept connection', async () => {
    const real = await service();
    const server = await start([
      { path: '/api/*rest', proxy: { url: `${real.url}/v2/?key=1`, stripPrefix: '/api' } },
      { path: '/u/:id', proxy: { url: real.url, path: '/people/{{request.params.id}}.json' } },
      { path: '/fixed', proxy: { url: `${real.url.replace('//', '//ann:p%40ss@')}/exactly`, path: '' } },
    ]);
    for (const path of ['/api/a/b?q=2', '/u/a%3Fb%20%C3%A9', '/fixed?q', '/u/..%2Fadmin'])
      await server.call(path);
    expect(real.seen.map(({ url }) => url)).toEqual([
      '/v2/a/b?key=1&q=2',
      '/people/a%3Fb%20%C3%A9.json',
      '/exactly?q',
      '/people/..%2Fadmin.json',
    ]);
    expect(real.seen[2].headers.authorization).toBe(`Basic ${btoa('ann:p@ss')}`);
    expect(JSON.stringify(await server.calls())).not.toContain('ann:');
    expect(new Set(real.seen.map(({ fromPort }) => fromPort)).size).toBe(1);
  });

  test('a target that fails or is silent gives a 502 with the cause, or onError', async () => {
    const [broken, silent] = [await brokenService(), await service(() => undefined)];
    const server = await start([
      { name: 'broken', path: '/broken', proxy: broken },
      { path: '/silent', proxy: { url: silent.url, timeout: 50 } },
      { path: '/own', proxy: { url: broken, onError: { statusCode: 500, body: 'sorry' } } },
    ]);
    expect(await server.call('/broken', { body: 'sent' })).toMatchObject({
      status: 502,
      json: { detail: expect.stringMatching(/"broken".*ECONNRESET/) },
    });
    expect(await server.call('/silent')).toMatchObject({
      status: 502,
      json: { detail: expect.stringContaining('timed out after 50 ms') },
    });
    expect(await server.call('/own')).toMatchObject({ status: 500, text: 'sorry' });
    expect((await server.calls())[0]).toMatchObject({
      request: { body: 'sent' },
      errors: [expect.stringContaining('ECONNRESET')],
    });
  });

  test("a target's certificate is checked, unless that is turned off", async () => {
    const extensions = [{ name: 'subjectAltName', altNames: [{ type: 7, ip: '127.0.0.1' }] }];
    const { cert, private: key } = await generate([{ name: 'commonName', value: 'real' }], {
      keyType: 'ec',
      algorithm: 'sha256',
      extensions,
    });
    const url = `https://127.0.0.1:${await listening(https.createServer({ cert, key }, (_request, response) => response.end('real')))}`;
    const root = folderWith({ 'ca.pem': cert });
    const mocks = [
      { path: '/insecure', proxy: { url, insecure: true } },
      { path: '/trusted', proxy: { url, ca: join(root, 'ca.pem'), headers: { host: 'other.test' } } },
      { path: '/checked', proxy: url },
    ];
    const server = await start(mocks, { root });
    expect((await server.call('/insecure')).text).toBe('real');
    expect((await server.call('/trusted')).text).toBe('real');
    expect((await server.call('/checked')).json.detail).toMatch(/self.signed.*insecure: true/);
  });

  test('chaos and conditions apply to a proxy', async () => {
    const real = await service();
    const server = await start([
      { path: '/error', proxy: real.url, chaos: { kind: 'error', statusCode: 503 } },
      { path: '/drip', proxy: real.url, chaos: { kind: 'drip', every: 1 } },
      { path: '/some', proxy: real.url, responses: [{ when: { json: { id: 1 } }, body: 'mock' }] },
    ]);
    expect((await server.call('/error')).status).toBe(503);
    expect((await server.call('/drip')).text).toBe('real');
    expect((await server.call('/some', { json: { id: 1 } })).text).toBe('mock');
    expect((await server.call('/some', { json: { id: 2 } })).text).toBe('real');
    expect(real.seen.map(({ url, text }) => url + text)).toEqual(['/drip', '/some{"id":2}']);
  });
});

test('bodies stream both ways at once', async () => {
  const server = await serve({ proxy: await serviceOf((request, response) => request.pipe(response)) });
  const request = http.request(server.url, { method: 'POST', agent: false });
  request.write('one');
  const [response] = await once(request, 'response');
  const chunks = response[Symbol.asyncIterator]();
  expect(String((await chunks.next()).value)).toBe('one');
  request.end('two');
  expect(String((await chunks.next()).value)).toBe('two');
  expect((await chunks.next()).done).toBe(true);
  expect((await server.calls())[0]).toMatchObject({
    request: { body: 'onetwo' },
    response: { body: 'onetwo' },
  });
});

test('a large body passes whole, and the journal keeps its beginning', async () => {
  const proxy = await serviceOf((request, response) => request.pipe(response));
  const server = await serve({ proxy }, { limits: { journalBytes: 40_000, bodyBytes: 100_000 } });
  const body = 'x'.repeat(3_000_000);
  expect((await server.call('/', { body })).text === body).toBe(true);
  const [{ request, response }] = await server.calls();
  expect([request.body.length, request.truncatedFrom, response.body.length, response.truncatedFrom]).toEqual([
    10_000, 3e6, 10_000, 3e6,
  ]);
});

test.each([{}, { match: { text: 'ask' } }])(
  'compressed bodies pass unchanged, and are decoded in the journal: %j',
  async (more) => {
    const [asked, answered] = [gzipSync('ask'), gzipSync('answer')];
    const real = await service((_request, response) =>
      response.setHeader('content-encoding', 'gzip').end(answered),
    );
    const server = await serve({ proxy: real.url, ...more });
    expect((await server.call('/', { body: asked, headers: { 'content-encoding': 'gzip' } })).bytes).toEqual(
      answered,
    );
    expect(real.seen[0].bytes).toEqual(asked);
    const [{ request, response }] = await server.calls();
    expect([request.body, response.body, response.headers['content-encoding']]).toEqual([
      'ask',
      'answer',
      undefined,
    ]);
  },
);

test('HEAD keeps its length, and a header after Content-Length keeps its bytes', async () => {
  const head =
    'HTTP/1.1 200 OK\r\nContent-Length: 5\r\nContent-Disposition: a; filename="é"\r\nConnection: close\r\n\r\n';
  const port = await listening(
    net.createServer((socket) => socket.once('data', () => socket.end(head, 'latin1'))),
  );
  const server = await serve({ proxy: `http://127.0.0.1:${port}` });
  expect((await server.call('/', { method: 'HEAD' })).headers).toMatchObject({
    'content-length': '5',
    'content-disposition': 'a; filename="é"',
  });
});

test('a loop is stopped, but one mock may forward to another', async () => {
  const real = await service();
  const server = await serve();
  await server.add([
    { name: 'loop (1)', path: '/loop', proxy: server.url },
    { path: '/first', proxy: { url: server.url, path: '/second' } },
    { path: '/second', proxy: real.url },
  ]);
  expect(await server.call('/loop', { body: 'x' })).toMatchObject({
    status: 508,
    json: { detail: expect.stringContaining('forwards to itself') },
  });
  expect((await server.call('/first')).text).toBe('real');
});

test.each([
  ['breaks off', (response) => response.destroy(), 'ECONNRESET'],
  ['stalls', () => undefined, 'timed out'],
])('a response that %s is not passed off as whole', async (_, then, cause) => {
  const url = await serviceOf((_request, response) =>
    response.write('half', () => setTimeout(then, 20, response)),
  );
  const server = await serve({ proxy: { url, timeout: '1s' } });
  await expect(server.call('/')).rejects.toThrow(/aborted|hang up/);
  expect((await server.calls())[0].errors[0]).toContain(cause);
});

test('when the client leaves, the target is let go', async () => {
  let held;
  const server = await serve({ proxy: await serviceOf((_request, response) => (held = response)) });
  const leaving = new AbortController();
  const call = server.call('/', { signal: leaving.signal }).catch(() => undefined);
  await vi.waitUntil(() => held, PATIENT);
  leaving.abort();
  await Promise.all([call, once(held, 'close')]);
  await expect.poll(async () => (await server.calls())[0]?.errors[0], PATIENT).toContain('the client left');
});

test('a kept connection that the target drops is tried again, but never for a POST', async () => {
  const used = new WeakSet();
  const url = await serviceOf(({ socket }, response) =>
    used.has(socket) ? socket.destroy() : used.add(socket) && response.end(),
  );
  const server = await serve({ proxy: url });
  const statuses = [];
  for (const method of ['GET', 'GET', 'POST']) statuses.push((await server.call('/', { method })).status);
  expect(statuses).toEqual([200, 200, 502]);
});
