import { once } from 'node:events';
import { chmodSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { SILENT_LOG } from '../../src/base/log.js';
import { mockFromCall } from '../../src/dashboard/page/text/mock-from-call.js';
import { eventually } from '../support/cli.js';
import { connectThrough, sendThrough, tunnelTo } from '../support/proxy-client.js';
import { folderWith, send, serve } from '../support/server.js';

const authorityOf = async (server) => (await server.control('/api/ca.pem')).text;

async function serveProxy(mocks, options) {
  const server = await serve(mocks, { forwardProxy: 0, ...options });
  const ca = await authorityOf(server);
  const through = (url, request) => sendThrough(server.proxyUrl, url, { ca, ...request });
  return { ...server, ca, through };
}

const callNamed = (port, servername, ca) => send(`https://127.0.0.1:${port}/`, { servername, ca });

describe('the forward proxy', () => {
  test('tells mocks apart by host and scheme, with scripts, and after a dump', async () => {
    const first = await serveProxy([
      { match: { host: 'shop.localhost', secure: true }, body: 'secure shop' },
      { match: { host: 'shop.localhost' }, body: 'plain shop' },
      { match: { host: '*.bank.localhost' }, response: 'req => `${req.headers.host} ${req.text}`' },
      { match: { host: 'real.localhost' }, proxy: true },
    ]);
    const server = await first.restart();
    const ca = await authorityOf(server);
    const textOf = async (url, body) => (await sendThrough(server.proxyUrl, url, { ca, body })).text;
    expect(await textOf('https://shop.localhost/')).toBe('secure shop');
    expect(await textOf('http://shop.localhost/')).toBe('plain shop');
    expect(await textOf('https://eu.bank.localhost:8443/', 'hi')).toBe('eu.bank.localhost:8443 hi');
    expect((await send(server.proxyUrl, { path: 'https://shop.localhost/' })).text).toBe('secure shop');
    expect(await server.calls()).toHaveLength(4);
  });

  test('finds the port of a mock that names the host, and the space that a call names', async () => {
    const server = await serveProxy([{ body: 'default' }]);
    await server.add({ port: 0, match: { host: { oneOf: ['own.localhost'] } }, body: 'own port' });
    const { port } = await server.add({ port: 0, body: 'by port' });
    const { json: space } = await server.control('/api/spaces', { json: {} });
    await send(`${space.controlUrl}/api/mocks`, { json: { body: 'space' } });
    expect((await server.through('https://own.localhost/')).text).toBe('own port');
    expect((await server.through(`http://any.localhost:${port}/`)).text).toBe('by port');
    expect((await server.through('https://any.localhost/')).text).toBe('default');
    const headers = { 'x-mockwright-space': space.id };
    expect((await server.through('https://any.localhost/', { headers })).text).toBe('space');
  });

  test('passes on only what a mock with proxy: true takes, and only through the proxy', async () => {
    const real = await serve({ echo: 'headers', body: 'real' });
    const server = await serveProxy({ path: '/open', proxy: true });
    const host = `real.localhost:${real.port}`;
    expect((await server.through(`http://${host}/closed`)).status).toBe(404);
    const direct = await server.call('/open', { headers: { host } });
    expect([direct.status, direct.json.detail]).toEqual([502, expect.stringContaining('--forward-proxy')]);
    expect(await real.calls()).toEqual([]);

    expect((await server.through(`http://${host}/open?a=1`)).text).toBe('real');
    expect((await server.calls()).at(-1).proxiedTo).toBe(`http://${host}/open?a=1`);
    const ownHost = `self.localhost:${new URL(server.proxyUrl).port}`;
    expect((await server.through(`http://${ownHost}/open`)).status).toBe(508);
    expect(await server.refusal({ proxy: false })).toContain('cannot be false');
  });

  test("holds a passed-on call to its host's certificate", async () => {
    const real = await serve({ https: { hosts: ['real.localhost'] }, body: 'real' });
    const root = folderWith({ 'real.pem': await authorityOf(real) });
    const mocks = [
      { path: '/trusted', proxy: { url: true, ca: 'real.pem' } },
      { path: '/', proxy: true },
    ];
    const server = await serveProxy(mocks, { root });
    expect((await server.through(`https://real.localhost:${real.port}/trusted`)).text).toBe('real');
    expect((await server.through(`https://real.localhost:${real.port}/`)).status).toBe(502);
  });

  test("the dashboard's mock for an unmatched call answers that host alone", async () => {
    const server = await serveProxy({ path: '/other' });
    await server.through('https://a.localhost/x');
    await server.add(mockFromCall((await server.calls())[0], []));
    expect((await server.through('https://a.localhost/x')).status).toBe(200);
    expect((await server.through('https://b.localhost/x')).status).toBe(404);
  });

  test('a call is listed with its host, and is still secure when it is tried', async () => {
    const mock = { match: { secure: true } };
    const server = await serveProxy(mock);
    await server.through('https://a.localhost/x');
    await server.call('/x');
    expect((await server.calls({ summary: true })).map((call) => call.proxiedHost)).toEqual([
      'a.localhost',
      undefined,
    ]);
    const tried = async ({ request }) =>
      (await server.control('/api/try', { json: { mock, request } })).json.matched;
    expect(await Promise.all((await server.calls()).map(tried))).toEqual([true, false]);
  });

  test('does not lead round a client certificate', async () => {
    const root = folderWith({ 'clients.pem': await authorityOf(await serve()) });
    const https = { requireClientAuth: true, ca: 'clients.pem' };
    const server = await serveProxy({ https, body: 'secret' }, { root });
    expect((await server.through('https://a.localhost/')).status).toBe(403);
  });

  test('refuses a faulty CONNECT or host, and tunnels past the limit', async () => {
    const server = await serveProxy([], { limits: { tunnels: 1 } });
    expect((await connectThrough(server.proxyUrl, 'a.localhost')).status).toBe(400);
    expect((await send(server.proxyUrl, { headers: { host: 'a@b.localhost' } })).status).toBe(400);
    const { socket } = await connectThrough(server.proxyUrl, 'a.localhost:443');
    const refused = await connectThrough(server.proxyUrl, 'a.localhost:443');
    expect(refused).toMatchObject({ status: 503, early: expect.stringContaining('--max-tunnels') });
    socket.destroy();
    await eventually(async () =>
      expect((await connectThrough(server.proxyUrl, 'a.localhost:443')).status).toBe(200),
    );
  });

  test('finishes a call in a tunnel when the server stops, and closes idle tunnels', async () => {
    const server = await serveProxy({ stream: ['a', { body: 'b', delay: 200 }] });
    const idle = await tunnelTo(server.proxyUrl, 'https://a.localhost', { ca: server.ca });
    const closed = once(idle.resume(), 'close');
    const call = server.through('https://a.localhost/');
    await eventually(async () => expect(await server.calls()).toHaveLength(1));
    await server.close(60_000);
    expect((await call).text).toBe('ab');
    await closed;
  });

  test('records the listed hosts, and the file replays them through the proxy', async () => {
    const real = await serve({ template: true, body: 'from {{ request.headers.host }}' });
    const root = folderWith({});
    const logged = [];
    const server = await serveProxy([], { root, log: { ...SILENT_LOG, info: (line) => logged.push(line) } });
    const start = (json) => server.control('/api/recordings', { json });
    const { json: recording } = await start({ hosts: ['*.real.localhost'], out: 'out.yaml' });
    expect((await start({ hosts: ['b.localhost'], out: 'other.yaml' })).status).toBe(409);
    const hosts = ['a', 'b'].map((name) => `${name}.real.localhost:${real.port}`);
    for (const host of hosts) expect((await server.through(`http://${host}/x`)).text).toBe(`from ${host}`);
    expect((await server.through(`http://unlisted.localhost:${real.port}/x`)).status).toBe(404);
    const stopped = await server.control(`/api/recordings/${recording.port}`, { method: 'DELETE' });
    expect(stopped.json).toMatchObject({ calls: 2, written: 2 });
    expect(logged).toContain(`recorded GET ${hosts[0]}/x → 200`);
    expect((await server.through(`http://${hosts[0]}/x`)).status).toBe(404);
    await real.close();

    const replay = await serveProxy([], { files: [join(root, 'out.yaml')] });
    for (const host of hosts) expect((await replay.through(`http://${host}/x`)).text).toBe(`from ${host}`);
  });
});

test('without the flag, a CONNECT gets a 501 and a log line, and hosts cannot be recorded', async () => {
  const warnings = [];
  const log = { ...SILENT_LOG, warn: (line) => warnings.push(line) };
  const server = await serve({ body: 'hi' }, { log, root: folderWith({}) });
  const naming = expect.stringContaining('--forward-proxy');
  expect(await connectThrough(server.url, 'a.localhost:443')).toMatchObject({ status: 501, early: naming });
  expect(warnings).toEqual([naming]);
  const json = { hosts: ['a.localhost'], out: 'out.yaml' };
  expect((await server.control('/api/recordings', { json })).json.detail).toEqual(naming);
});

describe("the server's authority", () => {
  test('signs for the hosts that the mocks of an https port name, and no others', async () => {
    const server = await serve({ https: true, match: { host: 'named.localhost' } });
    const ca = await authorityOf(server);
    expect((await callNamed(server.port, 'named.localhost', ca)).status).toBe(404);
    await expect(callNamed(server.port, 'other.localhost', ca)).rejects.toThrow(/self.signed/);
    expect(await server.refusal({ port: 0, https: { hosts: ['a b'] } })).toContain('is not a host');
  });

  test('lasts in its folder, with a key for the owner alone', async () => {
    const caDir = join(folderWith({}), 'ca');
    const first = await serve({ https: true }, { caDir });
    const ca = readFileSync(join(caDir, 'ca.pem'), 'utf8');
    const key = join(caDir, 'ca-key.pem');
    expect(statSync(key).mode & 0o777).toBe(0o600);
    const second = await first.restart();
    expect(await authorityOf(second)).toBe(ca);
    expect((await callNamed(second.port, 'localhost', ca)).status).toBe(200);

    chmodSync(key, 0o644);
    await expect(serve([], { caDir })).rejects.toThrow('chmod 600');
    rmSync(key);
    await expect(serve([], { caDir })).rejects.toThrow('has no ca-key.pem');
  });
});
