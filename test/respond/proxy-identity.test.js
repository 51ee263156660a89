import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { testContracts } from '../../src/index.js';
import { provider } from '../contracts/providers.js';
import { record, recorder } from '../contracts/record.js';
import { fixture, identity } from '../server/tls/fixtures.js';
import { eventually, runCli, spawnCli } from '../support/cli.js';
import { folderWith, send, serve } from '../support/server.js';

const root = fixture('');
const PEM = { ca: 'root.pem', cert: 'client.pem', key: 'client-key.pem' };
const FLAGS = Object.entries(PEM).flatMap(([name, file]) => [`--${name}`, fixture(file)]);

/** Wants a client certificate, answers with its name, and links to itself. */
async function guarded() {
  const ca = ['clients.pem', 'root.pem'].map((name) => readFileSync(fixture(name)));
  const target = await provider(
    (_call, { socket }) => [
      200,
      socket.getPeerCertificate().subject.CN,
      { location: `${url}/next`, 'set-cookie': 'a=1; Domain=real.test' },
    ],
    createServer({ ...identity('ec-server'), ca, requestCert: true }),
  );
  const url = target.url.replace('http', 'https');
  return { ...target, url };
}

test('a proxy and a callback show a certificate from any kind of store, also after a reload', async () => {
  const { url, calls } = await guarded();
  const identities = [
    [PEM, 'client'],
    [{ cert: 'all-in-one.pem' }, 'server'],
    [{ cert: 'chain.pem', key: 'encrypted-key.pem', keyPassword: 'key-secret' }, 'server'],
    [{ keystorePath: 'ec.p12', keystorePassword: 'secret' }, 'ec-server'],
    [{ keystorePath: 'server.jks', keystorePassword: 'secret', keyPassword: 'key-secret' }, 'server'],
  ];
  const first = await serve(
    [
      ...identities.map(([given], at) => ({ path: `/${at}`, proxy: { url, ca: 'root.pem', ...given } })),
      { path: '/none', proxy: { url, ca: 'root.pem' } },
      { path: '/worker', responseHeaders: '() => ({})', proxy: { url, ...PEM } },
      { path: '/hook', callback: { url: `${url}/called`, ...PEM } },
    ],
    { root },
  );
  const server = await first.restart('yaml');
  for (const [at, [, name]] of identities.entries()) expect((await server.call(`/${at}`)).text).toBe(name);
  expect((await server.call('/worker')).text).toBe('client');
  expect(await server.call('/none')).toMatchObject({
    status: 502,
    text: expect.stringContaining('client certificate'),
  });
  await server.call('/hook');
  await vi.waitFor(() => expect(calls.at(-1).url).toBe('/called'));
  const trial = await server.control('/api/try', { json: { mock: { proxy: { url, ...PEM } }, request: {} } });
  expect([trial.text, await server.dump()].join()).not.toContain('PRIVATE KEY');
  expect(trial.json.delivery.proxy.url).toBe(`${url}/`);
});

test('a faulty identity, or one outside the root, is refused', async () => {
  const server = await serve([], { root });
  const url = server.url;
  for (const [given, reason] of [
    [{ cert: 'client.pem' }, /proxy\.cert: .*no private key/],
    [{ cert: 'client.pem', key: 'server-key.pem' }, /proxy\.key: .*does not belong/],
    [{ keystorePath: 'ec.p12', keystorePassword: 'x' }, /proxy\.keystorePassword: .*does not open/],
    [{ keyPassword: 'x' }, /proxy\.keyPassword: .*no key/],
    [{ cert: '../fixtures.js' }, /outside the root/],
  ])
    expect(await server.refusal({ proxy: { url, ...given } })).toMatch(reason);
  const { client } = await recorder();
  for (const field of ['cert', 'key', 'keystorePath'])
    await expect(
      client.startRecording({ target: url, out: 'a.yaml', [field]: fixture('all-in-one.pem') }),
    ).rejects.toThrow(new RegExp(`^${field}: .*outside the root`));
});

test("the target's links and cookies lead back to the mock, where that is asked for", async () => {
  const target = await provider(({ headers }) => [302, '', JSON.parse(headers['x-send'])]);
  const both = { rewriteLocation: true, rewriteCookies: true };
  const first = await serve([
    { path: '/shop/*rest', proxy: { url: `${target.url}/v2`, stripPrefix: '/shop', ...both } },
    { path: '/users/:id', proxy: { url: target.url, path: '/people/{{ request.params.id }}', ...both } },
    { path: '/whole', proxy: { url: target.url, ...both } },
    { path: '/as-is', proxy: target.url },
  ]);
  const server = await first.restart();
  const [there, here] = [target.url, server.url];
  for (const [path, name, sent, expected = sent] of [
    ['/shop/a', 'location', `${there}/v2/b%2Fc?x=1#y`, `${here}/shop/b%2Fc?x=1#y`],
    ['/shop/a', 'location', '/v2?x', '/shop?x'],
    ['/shop/a', 'location', `${there.slice(5)}/v2/b`, `${here}/shop/b`],
    ['/shop/a', 'location', `${there}/v22`],
    ['/shop/a', 'location', 'next'],
    ['/shop/a', 'location', 'http://other.test/v2/b'],
    ['/shop/a', 'content-location', '/v2/b', '/shop/b'],
    ['/shop/a', 'link', `<${there}/v2/b>; rel=next, </v2/c>`, `<${here}/shop/b>; rel=next, </shop/c>`],
    ['/shop/a', 'refresh', `5; url=${there}/v2/b`, `5; url=${here}/shop/b`],
    ['/users/1', 'location', `${there}/people/2`, `${here}/users/2`],
    ['/whole', 'location', there, `${here}/`],
    ['/whole', 'location', `${there.replace('http', 'https')}/a`],
    [
      '/shop/a',
      'set-cookie',
      'a=Domain=x; DOMAIN=.real.test; Path=/v2/b; HttpOnly',
      'a=Domain=x; Path=/shop/b; HttpOnly',
    ],
    ['/shop/a', 'set-cookie', 'a=1; Path=/; Secure; SameSite=None', 'a=1; Path=/'],
    ['/users/1', 'set-cookie', 'a=1; path=/people/', 'a=1; Path=/users/'],
    ['/whole', 'set-cookie', '__Host-a=1; Path=/; Secure'],
    ['/as-is', 'location', `${there}/a`],
    ['/as-is', 'set-cookie', 'a=1; Domain=real.test'],
  ]) {
    const { headers } = await server.call(path, { headers: { 'x-send': JSON.stringify({ [name]: sent }) } });
    expect([sent, String(headers[name])]).toEqual([sent, expected]);
  }
});

test('a recording shows a certificate, and its links lead to whoever replays it', async () => {
  const files = Object.fromEntries(Object.values(PEM).map((name) => [name, readFileSync(fixture(name))]));
  const options = { ...PEM, rewriteLocation: true, rewriteCookies: true, unmasked: true };
  const { live, status, again, replay } = await record(await guarded(), [['/']], options, {
    root: folderWith(files),
  });
  const led = (url) => [{ text: 'client', headers: { location: `${url}/next`, 'set-cookie': ['a=1'] } }];
  expect(live).toMatchObject(led(status.url));
  expect(await again()).toMatchObject(led(replay.url));
});

const CONTRACTS = [
  {
    name: 'who',
    request: { path: '/' },
    response: { body: 'client', headers: { location: '/next' }, match: { headers: { 'set-cookie': 'a=1' } } },
  },
];

test('a contract run takes the certificate as a path or as its content', async () => {
  const { url: target } = await guarded();
  const options = {
    target,
    ca: readFileSync(fixture('root.pem')),
    rewriteLocation: true,
    rewriteCookies: true,
  };
  const { cert, key } = identity('client');
  for (const given of [
    { cert, key: String(key) },
    { cert: 'client.pem', key: 'client-key.pem', root },
  ])
    expect(await testContracts(CONTRACTS, { ...options, ...given })).toHaveLength(1);
  await expect(testContracts(CONTRACTS, options)).rejects.toThrow('--cert');
  await expect(testContracts(CONTRACTS, { ...options, cert, key, rewriteLocation: false })).rejects.toThrow(
    `${target}/next`,
  );
  await expect(testContracts(CONTRACTS, { ...options, key: String(key) })).rejects.toThrow(
    /^key: the given key holds no certificate/,
  );
});

test('the record and test commands take the same options', async () => {
  const { url } = await guarded();
  const cwd = folderWith({ 'c.json': JSON.stringify({ version: 1, contracts: CONTRACTS }) });
  const flags = ['--target', url, ...FLAGS, '--rewrite-location', '--rewrite-cookies'];
  const cli = spawnCli(['record', ...flags, '--out', join(cwd, 'out.yaml'), '--port', '0'], { cwd });
  expect(await runCli(['test', 'c.json', ...flags], { cwd })).toMatchObject({ code: 0 });
  await eventually(() => expect(cli.stdout).toContain('Call http'));
  const own = /Call (\S+)/.exec(cli.stdout)[1];
  expect(await send(own)).toMatchObject({
    text: 'client',
    headers: { location: `${own}/next`, 'set-cookie': ['a=1'] },
  });
});
