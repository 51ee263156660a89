// The jar comes inside the npm package mockserver-node, none of whose own code is run: that would download.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { TEMPLATE_CASES } from '../formats/mockserver/template-cases.js';
import { eventually, serveCli } from '../support/cli.js';
import { folderWith, send, serve } from '../support/server.js';

const LONG = 180_000;
const JAR = createRequire(import.meta.url).resolve(
  'mockserver-node/mockserver-netty-5.15.0-jar-with-dependencies.jar',
);
const JAVA = ['-Xmx256m', '-XX:TieredStopAtLevel=1'];
const run = promisify(execFile);
const beside = (name) => fileURLToPath(new URL(`mockserver/${name}`, import.meta.url));

function spawnForTest(...command) {
  const child = spawn(...command);
  onTestFinished(() => child.kill('SIGKILL'));
  return child;
}

/** Starts us with the authority that MockServer's clients trust, as the manual says, and a server to forward to. */
async function start() {
  const cwd = folderWith();
  const [cert, key] = ['CertificateAuthorityCertificate', 'PKCS8CertificateAuthorityPrivateKey'].map(
    (name) => `org/mockserver/socket/${name}.pem`,
  );
  await run('jar', ['xf', JAR, cert, key], { cwd });
  copyFileSync(join(cwd, cert), join(cwd, 'CertificateAuthorityCertificate.pem'));
  const env = {
    MOCKSERVER_CERTIFICATE_AUTHORITY_X509_CERTIFICATE: cert,
    MOCKSERVER_CERTIFICATE_AUTHORITY_PRIVATE_KEY: key,
  };
  const { stdout } = await serveCli(['--compat', 'mockserver'], { cwd, env });
  const target = await serve({ response: 'req => `${req.method} ${req.url} ${req.text}`.trim()' });
  const [, port] = /answer at http:\S+:(\d+)/.exec(stdout);
  return { cwd, port, ports: [port, String(target.port)], ca: readFileSync(join(cwd, cert)) };
}

test(
  'the Java client adds templates, overrides and callbacks, over TLS and without',
  { timeout: LONG },
  async () => {
    const { cwd, ports } = await start();
    const { stdout } = await run('java', [...JAVA, '-cp', JAR, beside('JavaClient.java'), ...ports], { cwd });
    expect(stdout.match(/(?<=^> ).*/gm).map((line) => line.trim())).toEqual([
      '/mustache 200 tea',
      '/velocity 202 POST',
      '/javascript 200 tea',
      '/forward-template 200 GET /from/forward-template',
      '/override/a 201 POST /a {"item":"tea"} +1',
      '/callback 200 { "item" : "tea" }',
      '/throws 404 no tea',
      '/forward-callback 200 POST /asked {"item":"tea"} +/asked',
      'active 8',
      'recorded 8',
      '/callback 404',
      '/orders 201 {"id":7}',
    ]);
  },
);

test("the npm client's callbacks answer and forward, over TLS and without", { timeout: LONG }, async () => {
  const { cwd, port, ports, ca } = await start();
  const client = spawnForTest(process.execPath, [beside('npm-client.js'), ...ports], {
    cwd,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  expect(String(await Promise.race([once(client.stdout, 'data'), once(client, 'exit')]))).toContain('added');
  const call = (path, request) => send(`http://127.0.0.1:${port}${path}`, request);

  expect(await call('/plain', { json: { item: 'tea' } })).toMatchObject({
    status: 201,
    json: { item: 'tea' },
  });
  expect((await call('/plain')).status).toBe(404);
  expect((await call('/secure')).text).toBe('secure: false');
  expect((await send(`https://127.0.0.1:${port}/secure`, { ca })).text).toBe('secure: true');
  expect((await call('/forward?a=1', { body: 'tea' })).text).toBe('POST /target?a=1 tea');
  expect((await call('/both')).text).toBe('/target gave 200');
  expect((await call('/template')).text).toBe('GET');
});

test('the template cases expect what the real MockServer gives', { timeout: LONG }, async () => {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address();
  await once(probe.close(), 'close');
  const onlyLoopback = [
    '-Dmockserver.localBoundIP=127.0.0.1',
    '-Dmockserver.attemptToProxyIfNoMatchingExpectation=false',
  ];
  spawnForTest(
    'java',
    [...JAVA, ...onlyLoopback, '-jar', JAR, '-serverPort', String(port), '-logLevel', 'OFF'],
    {
      cwd: folderWith(),
      stdio: 'ignore',
    },
  );
  const call = (path, request) => send(`http://127.0.0.1:${port}${path}`, request);
  await eventually(() => call('/mockserver/status', { method: 'PUT' }));
  await call('/mockserver/expectation', {
    method: 'PUT',
    json: TEMPLATE_CASES.map(({ expectation }) => expectation),
  });
  for (const { text, path, request, expected } of TEMPLATE_CASES)
    expect.soft((await call(path, request)).text, text).toBe(expected);
});
