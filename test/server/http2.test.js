import { once } from 'node:events';
import http from 'node:http';
import { connect, constants } from 'node:http2';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { eventually } from '../support/cli.js';
import { tunnelTo } from '../support/proxy-client.js';
import { send, serve } from '../support/server.js';

function session(url, options) {
  const client = connect(url, { rejectUnauthorized: false, ...options }).on('error', () => undefined);
  onTestFinished(() => client.destroy());
  return client;
}

/** Gives all that came on a stream, once it has closed. `reset` is the code of an RST_STREAM, or 0. */
function outcomeOf(stream) {
  const got = { text: '' };
  stream.on('error', () => undefined).on('data', (chunk) => (got.text += chunk));
  stream.on('response', (headers) => Object.assign(got, { headers, status: headers[':status'] }));
  stream.on('trailers', (trailers) => (got.trailers = trailers));
  return new Promise((resolve) => stream.on('close', () => resolve({ ...got, reset: stream.rstCode })));
}

function call(client, path, { body, ...headers } = {}) {
  const stream = client.request({ ':path': path, ':method': body ? 'POST' : 'GET', ...headers });
  return outcomeOf(body ? stream.end(body) : stream);
}

describe('HTTP/2', () => {
  test('serves a plain port by prior knowledge, and a mock sees the usual request', async () => {
    const server = await serve([
      { path: '/who', response: 'req => [req.headers, req.text.length]' },
      {
        path: '/odd',
        statusText: 'Fine',
        headers: { Connection: 'close', ETag: ['a', 'b'] },
        cookies: { a: '1', b: '2' },
      },
      { path: '/high', statusCode: 799 },
      { path: '/large', body: 'x'.repeat(300_000) },
    ]);
    const client = session(server.url);
    const who = await call(client, '/who', { body: 'x'.repeat(200_000), cookie: ['a=1', 'b=2'] });
    expect(JSON.parse(who.text)).toEqual([{ host: `127.0.0.1:${server.port}`, cookie: 'a=1; b=2' }, 200_000]);
    expect((await call(client, '/odd')).headers).toMatchObject({
      etag: 'a, b',
      'set-cookie': ['a=1', 'b=2'],
    });
    expect(await call(client, '/high')).toMatchObject({ status: 500, text: expect.stringContaining('799') });
    expect((await call(client, '/large')).text).toHaveLength(300_000);
    expect(await call(client, '/large', { ':method': 'HEAD' })).toMatchObject({ status: 200, text: '' });
    expect((await call(client, '/none')).status).toBe(404);
    expect((await server.call('/odd')).statusText).toBe('Fine');
  });

  test('is offered over TLS only where the mock asks, also after a dump', async () => {
    const first = await serve({ https: { http2: true }, match: { secure: true }, body: 'secure' });
    const server = await first.restart();
    const url = `https://127.0.0.1:${server.port}`;
    expect((await call(session(url), '/')).text).toBe('secure');
    expect((await send(url, { rejectUnauthorized: false })).text).toBe('secure');
    const both = await server.add({ port: 0, https: { http2: true, allowPlain: true }, body: 'both' });
    for (const scheme of ['http', 'https'])
      expect((await call(session(`${scheme}://127.0.0.1:${both.port}`), '/')).text).toBe('both');
    const { port } = await server.add({ port: 0, https: true });
    expect((await call(session(`https://127.0.0.1:${port}`), '/')).status).toBeUndefined();
  });

  test('sends trailers, as HTTP/1.1 and a proxy do too', async () => {
    const server = await serve([
      { path: '/fixed', template: true, body: 'ab', trailers: { 'x-end': '{{ request.method }}' } },
      { path: '/stream', stream: ['a', { body: 'b', delay: 5 }], trailers: { 'x-end': 'GET' } },
      { path: '/script', response: 'req => reply({ body: "ab", trailers: { "x-end": req.method } })' },
    ]);
    await server.add({ path: '/proxy', proxy: { url: server.url, path: '/fixed' } });
    const client = session(server.url);
    for (const path of ['/fixed', '/stream', '/script', '/proxy']) {
      expect(await call(client, path)).toMatchObject({ text: 'ab', trailers: { 'x-end': 'GET' } });
      const [response] = await once(http.get(server.url + path, { agent: false }), 'response');
      expect([(await response.toArray()).join(''), response.trailers]).toEqual(['ab', { 'x-end': 'GET' }]);
    }
    const [overHttp2, overHttp1] = (await server.calls({ path: '/script' })).map(
      ({ response }) => response.headers,
    );
    expect([overHttp2['transfer-encoding'], overHttp1['transfer-encoding']]).toEqual([undefined, 'chunked']);
    expect((await server.call('/fixed', { method: 'HEAD' })).status).toBe(200);
    expect(await server.refusal({ trailers: { 'Content-Length': '1' } })).toContain('cannot be a trailer');
  });

  test('chaos breaks one stream, and says what HTTP/2 cannot do', async () => {
    const kinds = ['reset', 'empty', 'truncate', 'malformed', 'hang'];
    const server = await serve([
      ...kinds.map((chaos) => ({ path: `/${chaos}`, chaos, body: 'abcd' })),
      { path: '/close', connection: { close: true, chunkSize: 1 }, body: 'abcd' },
    ]);
    const client = session(server.url);
    const { NGHTTP2_INTERNAL_ERROR: internal, NGHTTP2_CANCEL, NGHTTP2_PROTOCOL_ERROR } = constants;
    const hanging = client.request({ ':path': '/hang' });
    expect(await call(client, '/reset')).toEqual({ text: '', reset: internal });
    expect(await call(client, '/empty')).toEqual({ text: '', reset: NGHTTP2_CANCEL });
    expect(await call(client, '/truncate')).toMatchObject({ status: 200, text: 'ab', reset: internal });
    expect(await call(client, '/malformed')).toEqual({ text: '', reset: NGHTTP2_PROTOCOL_ERROR });
    expect((await server.calls()).at(-1).logs).toEqual([expect.stringContaining('cannot carry raw bytes')]);
    expect(hanging.closed).toBe(false);
    hanging.close();
    const [closing] = await Promise.all([call(client, '/close'), once(client, 'goaway')]);
    expect(closing).toMatchObject({ text: 'abcd', reset: 0 });
  });

  test('holds calls to the limits, and forgets an upload that was given up', async () => {
    const limits = { bodyBytes: 1000, headerBytes: 2048, uploadMs: 1000 };
    const server = await serve({ echo: 'body' }, { limits });
    const client = session(server.url);
    const begin = (options) => {
      const stream = client.request({ ':method': 'POST' }, options).on('error', () => undefined);
      return new Promise((resolve) => stream.write('half', () => resolve(stream)));
    };
    (await begin({ waitForTrailers: true })).close(constants.NGHTTP2_CANCEL);
    expect((await outcomeOf(await begin())).status).toBe(408);
    expect(await server.calls()).toEqual([]);
    expect((await call(client, '/', { body: 'x'.repeat(1001) })).status).toBe(413);
    expect((await call(client, '/', { 'x-long': 'x'.repeat(2100) })).status).toBe(431);
    const many = await Promise.all(Array.from({ length: 260 }, () => call(client, '/', { body: 'ok' })));
    expect(new Set(many.map(({ text }) => text))).toEqual(new Set(['ok']));
    expect(client.remoteSettings.maxConcurrentStreams).toBe(250);
  });

  test('ends a stream whose client has left, and drains the others', async () => {
    const server = await serve([
      { path: '/live', stream: [{ data: 1 }, { delay: '1h' }], repeat: true },
      { path: '/short', stream: ['a', { body: 'b', delay: 200 }] },
    ]);
    const client = session(server.url);
    const left = client.request({ ':path': '/live' });
    await once(left, 'data');
    left.close(constants.NGHTTP2_CANCEL);
    await eventually(async () => expect((await server.calls())[0].stream.closedBy).toBe('client'));
    const calls = Promise.all([call(client, '/live'), call(client, '/short')]);
    await eventually(async () => expect(await server.calls()).toHaveLength(3));
    await server.close(60_000);
    expect(await calls).toMatchObject([
      { text: 'data: 1\n\n', reset: 0 },
      { text: 'ab', reset: 0 },
    ]);
  });
});

test('a tunnel carries HTTP/2 and WebSockets, with and without TLS', async () => {
  const server = await serve(
    [
      { path: '/', echo: 'body' },
      { path: '/chat', websocket: { message: 'message => message.text' } },
    ],
    { forwardProxy: 0 },
  );
  await server.add({ port: 0, https: { http2: true }, match: { host: 'new.localhost' } });
  const ca = (await server.control('/api/ca.pem')).text;
  const tunnel = (url, ALPNProtocols) => tunnelTo(server.proxyUrl, url, { ca, ALPNProtocols });
  const agreed = async (host) => (await tunnel(`https://${host}`, ['h2', 'http/1.1'])).alpnProtocol;
  expect([await agreed('new.localhost'), await agreed('old.localhost')]).toEqual(['h2', 'http/1.1']);

  for (const url of ['http://old.localhost', 'https://old.localhost']) {
    const [forHttp2, forChat] = [await tunnel(url, ['h2']), await tunnel(url)];
    const client = session(url, { createConnection: () => forHttp2 });
    expect((await call(client, '/', { body: 'hi' })).text).toBe('hi');
    const chat = new WebSocket(`${url.replace('http', 'ws')}/chat`, { createConnection: () => forChat });
    await once(chat, 'open');
    chat.send('hello');
    expect(String((await once(chat, 'message'))[0])).toBe('hello');
    chat.terminate();
  }
});
