import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { curlCommand } from '../../src/dashboard/page/text/curl-command.js';
import { eventually, serveCli, spawnCli } from '../support/cli.js';
import { folderWith, serve } from '../support/server.js';

const MOCKS = [
  { match: { host: 'shop.localhost', secure: true }, body: 'secure shop' },
  { match: { host: 'shop.localhost' }, body: 'plain shop' },
  {
    port: 0,
    https: { http2: true },
    match: { host: 'bank.localhost' },
    body: 'bank',
    trailers: { 'x-end': 'yes' },
  },
];
const URLS = ['http://shop.localhost/', 'https://shop.localhost/', 'https://bank.localhost/'];

const client = (name) => fileURLToPath(new URL(`proxy-clients/${name}`, import.meta.url));
/** No proxy of the machine is inherited. */
const envWith = (env) => ({ PATH: process.env.PATH, ...env });
const linesOf = async (program, args, env) =>
  (await promisify(execFile)(program, args, { env: envWith(env) })).stdout.trim().split(/\r?\n/);
const curl = (args, env) => linesOf('curl', ['-sS', '-w', ' %{http_version}\n', ...args], env);

async function serveProxy(mocks = MOCKS, options) {
  const caDir = folderWith({});
  const server = await serve(mocks, { forwardProxy: 0, caDir, ...options });
  return { ...server, caDir, ca: join(caDir, 'ca.pem') };
}

test('curl reaches the mocks through the proxy, and speaks HTTP/2 where it may', async () => {
  const { proxyUrl, ca, url } = await serveProxy();
  const env = { http_proxy: proxyUrl, HTTPS_PROXY: proxyUrl, CURL_CA_BUNDLE: ca };
  expect(await curl(URLS, env)).toEqual(['plain shop 1.1', 'secure shop 1.1', 'bank 2']);
  expect((await curl(['-D', '-', URLS[2]], env)).join('\n')).toContain('x-end: yes');
  const priorKnowledge = ['--http2-prior-knowledge', '-H', 'host: shop.localhost'];
  expect(await curl([...priorKnowledge, url])).toEqual(['plain shop 2']);
  expect(await curl([...priorKnowledge, '--proxytunnel', URLS[0]], env)).toEqual(['plain shop 2']);
  await expect(curl(['--proxy', url, URLS[1]])).rejects.toThrow('501');
});

test("the dashboard's curl command for a proxied call goes through the proxy again", async () => {
  const server = await serveProxy();
  await curl(['--proxy', server.proxyUrl, '--cacert', server.ca, URLS[1]]);
  const [{ request, proxyPort }] = await server.calls();
  expect(await linesOf('sh', ['-c', curlCommand(request, '127.0.0.1', proxyPort)])).toEqual(['secure shop']);
});

test("Python's requests reaches them by the environment alone", async () => {
  const { proxyUrl, ca } = await serveProxy();
  const env = { HTTP_PROXY: proxyUrl, HTTPS_PROXY: proxyUrl, REQUESTS_CA_BUNDLE: ca };
  const lines = await linesOf('/usr/bin/python3', [client('get.py'), ...URLS], env);
  expect(lines).toEqual(['plain shop', 'secure shop', 'bank']);
});

test("Java's HttpClient gets HTTP/2 only where a mock asks, through the proxy and without", async () => {
  const server = await serveProxy();
  const direct = await server.add([
    { port: 0, https: { http2: true }, body: 'new' },
    { port: 0, https: true, body: 'old' },
    { port: 0, body: 'plain' },
  ]);
  const store = join(server.caDir, 'trust.p12');
  await linesOf('keytool', [
    '-importcert',
    '-noprompt',
    '-file',
    server.ca,
    '-keystore',
    store,
    '-storepass',
    'secret',
  ]);
  const { port } = new URL(server.proxyUrl);
  const properties = [
    ...['http', 'https'].flatMap((scheme) => [
      `-D${scheme}.proxyHost=127.0.0.1`,
      `-D${scheme}.proxyPort=${port}`,
    ]),
    `-Djavax.net.ssl.trustStore=${store}`,
    '-Djavax.net.ssl.trustStorePassword=secret',
  ];
  // Java never sends these addresses to a proxy.
  const own = direct.map((mock) => `${mock.https ? 'https' : 'http'}://127.0.0.1:${mock.port}/`);
  expect(await linesOf('java', [...properties, client('Get.java'), ...URLS, ...own])).toEqual([
    'HTTP_1_1 plain shop',
    'HTTP_1_1 secure shop',
    'HTTP_2 bank',
    'HTTP_2 new',
    'HTTP_1_1 old',
    'HTTP_1_1 plain',
  ]);
});

test('an HTTP/2 stream in a tunnel ends in good order at SIGTERM', async () => {
  const mocks = [{ https: { http2: true }, stream: [{ data: 1 }, { delay: '1h' }], repeat: true }];
  const cwd = folderWith({ 'mocks.json': JSON.stringify({ version: 1, mocks }) });
  const cli = await serveCli(['mocks.json', '--forward-proxy', '0', '--ca-dir', 'ca'], { cwd });
  const [, proxyUrl] = /forward proxy is at (\S+)\./.exec(cli.stdout);
  const args = ['-sN', '-w', '%{http_version}', '--proxy', proxyUrl, '--cacert', 'ca/ca.pem', URLS[1]];
  const reading = promisify(execFile)('curl', args, { cwd, env: envWith() });
  await once(reading.child.stdout, 'data');
  expect(await cli.stop()).toBe(0);
  expect((await reading).stdout).toBe('data: 1\n\n2');
});

test('the record command records an HTTPS host through its proxy, and the file replays it', async () => {
  const real = await serveProxy({ https: { hosts: ['real.localhost'] }, body: 'real' });
  const cwd = folderWith({});
  const flags = ['--forward-proxy', '0', '--hosts', 'real.localhost', '--ca-dir', 'ca', '--ca', real.ca];
  const recorder = spawnCli(['record', ...flags, '--out', 'out.yaml'], { cwd });
  await eventually(() => expect(recorder.stdout + recorder.stderr).toContain('as the proxy'));
  const [, proxyUrl] = /Use (\S+) as the proxy/.exec(recorder.stdout);
  const url = `https://real.localhost:${real.port}/a`;
  const recording = ['--proxy', proxyUrl, '--cacert', join(cwd, 'ca/ca.pem')];
  expect(await curl([...recording, url])).toEqual(['real 1.1']);
  await expect(curl([...recording, '--fail', url.replace('real', 'other')])).rejects.toThrow('404');
  expect(await recorder.stop()).toBe(0);
  expect(await real.calls()).toHaveLength(1);
  await real.close();

  const replay = await serveProxy([], { files: [join(cwd, 'out.yaml')] });
  expect(await curl(['--proxy', replay.proxyUrl, '--cacert', replay.ca, url])).toEqual(['real 1.1']);
});
