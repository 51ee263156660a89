import { once } from 'node:events';
import { createServer } from 'node:http';
import { describe, expect, onTestFinished, test } from 'vitest';
import { controlApp } from '../../src/control/control-app.js';
import { ROUTES } from '../../src/control/routes.js';
import { send, serve } from '../support/server.js';

/** A second control endpoint on loopback, for the options that a launch would not hold still. */
async function controlWith(options) {
  const { engine } = await serve();
  const defaults = {
    engine,
    root: '.',
    host: '127.0.0.1',
    isReady: () => true,
    draining: new AbortController().signal,
  };
  const server = createServer(controlApp({ ...defaults, ...options })).listen(0, '127.0.0.1');
  onTestFinished(() => server.close());
  await once(server, 'listening');
  return `http://127.0.0.1:${server.address().port}`;
}

describe('with a token', () => {
  test('every route but /health needs it', async () => {
    const { controlUrl } = await serve([], { token: 'secret' });
    const reachable = [];
    for (const { method, path } of [...ROUTES, { method: 'GET', path: '/API/mocks' }]) {
      if ((await send(controlUrl + path, { method })).status !== 401) reachable.push(path);
    }
    expect(reachable).toEqual(['/health']);
  });

  test.each([
    ['Bearer secret', 200],
    ['bearer secret', 200],
    ['Bearer secre', 401],
    ['Bearer secret2', 401],
    ['secret', 401],
    ['Bearer ', 401],
  ])('"%s" gets %i', async (authorization, status) => {
    const server = await serve([], { token: 'secret' });
    const reply = await server.control('/api/mocks', { headers: { authorization } });
    expect([reply.status, 'www-authenticate' in reply.headers]).toEqual([status, status === 401]);
  });
});

describe('a web page cannot drive the server', () => {
  test.each([
    { origin: 'https://page.example' },
    { origin: 'null' },
    { origin: 'http://127.0.0.1:1' },
    { origin: '' },
    { host: 'page.example' },
    { host: 'page.example:9999', origin: 'http://page.example:9999' },
    { host: '127.0.0.1.page.example' },
    { host: 'localhost.page.example' },
  ])('%j is refused', async (headers) => {
    const server = await serve({ name: 'a' });
    for (const path of ['/api/reset', '/serverControl']) {
      expect((await server.control(path, { method: 'POST', headers })).status).toBe(403);
    }
    expect((await server.control('/api/mocks', { headers })).status).toBe(403);
    expect((await server.control('/api/mocks')).json).toHaveLength(1);
  });

  test.each(['localhost:9999', 'LOCALHOST', '[::1]:9999', '127.0.0.1:80', 'mocks.localhost:1'])(
    'its own page at %s is served',
    async (host) => {
      const headers = { host, origin: `http://${host.replace(/:80$/, '')}` };
      expect((await (await serve()).control('/api/mocks', { headers })).status).toBe(200);
    },
  );

  test('beyond loopback any Host is served, and still no foreign Origin', async () => {
    const url = `${await controlWith({ host: '0.0.0.0' })}/api/mocks`;
    const statusFrom = async (origin) =>
      (await send(url, { headers: { host: 'mocks.example', origin } })).status;
    expect(await statusFrom('https://mocks.example')).toBe(200);
    expect(await statusFrom('https://page.example')).toBe(403);
  });
});

test('until the server is ready, /health is 503 and other calls wait', async () => {
  let ready = false;
  const url = await controlWith({ isReady: () => ready });
  const early = send(`${url}/api/mocks`).then(({ status }) => ({ status, ready }));
  for (let poll = 0; poll < 5; poll++) expect((await send(`${url}/health`)).status).toBe(503);
  ready = true;
  expect(await early).toEqual({ status: 200, ready: true });
  expect((await send(`${url}/health`)).json).toEqual({ status: 'ok' });
});

test('a server that stops answers the calls that were waiting with 503', async () => {
  const draining = new AbortController();
  const [starting, started] = await Promise.all(
    [false, true].map((ready) => controlWith({ isReady: () => ready, draining: draining.signal })),
  );
  const waiting = [
    send(`${starting}/api/mocks`),
    send(`${started}/api/verify`, { json: { timeout: '50s' } }),
  ];
  await send(`${started}/api/mocks`);
  draining.abort();
  const replies = await Promise.all([...waiting, send(`${started}/health`), send(`${started}/api/events`)]);
  expect(replies.map(({ status }) => status)).toEqual([503, 503, 503, 503]);
});

test('an unknown route is a 404 and an unknown method a 405, each with the remedy', async () => {
  const server = await serve();
  const missing = await server.control('/api/mock');
  expect(missing.headers['content-type']).toBe('application/problem+json');
  expect(missing.json).toMatchObject({
    status: 404,
    title: 'Not Found',
    detail: expect.stringContaining('/api/mocks?'),
  });
  const refused = await server.control('/api/mocks/', { method: 'PATCH' });
  expect([refused.status, refused.headers.allow]).toEqual([405, 'DELETE, GET, HEAD, POST']);
  expect((await server.control('/serverControl/')).status).toBe(200);
});

test('a route takes HEAD for GET, a final slash and an escaped name, and minds its case', async () => {
  const server = await serve({ name: 'a/b é' });
  expect((await server.control('/api/mocks/a%2Fb%20%C3%A9/')).json.name).toBe('a/b é');
  expect(await server.control('/api/mocks', { method: 'HEAD' })).toMatchObject({ status: 200, text: '' });
  for (const path of ['/API/mocks', '/api/mocks//', '/api/mocks/a/b'])
    expect((await server.control(path)).status).toBe(404);
});
