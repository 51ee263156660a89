import { readFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { join, resolve } from 'node:path';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { contractFileSchema } from '../../src/contracts/format/contract-schema.js';
import { providerUrl } from '../../src/contracts/provider.js';
import { attributeOf, childElements, textOf } from '../../src/xml/element.js';
import { parseXml } from '../../src/xml/parse-xml.js';
import { runCli } from '../support/cli.js';
import { folderWith } from '../support/folder.js';
import { closedPort, NOTES_CONTRACTS, notesProvider, provider } from './providers.js';

async function run(contracts, args, { command = 'test', env } = {}) {
  const text = typeof contracts === 'string' ? contracts : JSON.stringify({ version: 1, contracts });
  const cwd = folderWith({ 'c.yaml': text });
  return { cwd, ...(await runCli([command, 'c.yaml', ...args], { cwd, env })) };
}

test('a journey passes, run after run, with captured values and the run number', async () => {
  const notes = await notesProvider();
  const { code, stdout } = await run(NOTES_CONTRACTS, ['--target', notes.url, '--runs', '2', '--run', '7']);
  expect(stdout).toContain('14 contracts: 14 passed');
  expect(code).toBe(0);
  expect(notes.calls.filter(({ url }) => url === '/notes').map(({ json }) => json.text)).toEqual([
    'note 7',
    'note 8',
  ]);
});

test('a changed provider fails the run, and what depends on the lost value is not sent', async () => {
  const notes = await notesProvider(({ id, ...note }) => ({ ...note, key: id }));
  const { code, stdout } = await run(NOTES_CONTRACTS, ['--target', notes.url]);
  expect(code).toBe(1);
  expect(stdout).toMatch(/✗ create .* c\.yaml:10\n/);
  expect(stdout).toMatch(/json \$\.id +a value of type number +nothing\n/);
  expect(stdout).toContain('not sent: it needs "id", which "create" did not capture');
  expect(stdout).toContain('3 passed, 1 failed, 3 not sent');
  expect(notes.calls).toHaveLength(4);
});

test("differences are coloured on request, and a provider's text cannot steer the terminal", async () => {
  const { url } = await provider(() => [200, 'no\x1b[2J']);
  const contracts = [{ name: 'a', request: { path: '/' }, response: { body: 'yes' } }];
  const { stdout } = await run(contracts, ['--target', url, '--color']);
  expect(stdout).toContain('\x1b[32m"yes"');
  expect(stdout).toContain('\x1b[31m"no');
  expect(stdout).not.toContain('\x1b[2J');
  expect((await run(contracts, ['--target', url])).stdout).not.toContain('\x1b');
});

test('an unreachable or silent provider is a failure that says so', async () => {
  const url = await closedPort();
  const silent = await provider(() => undefined);
  const stalled = await provider((_call, outgoing) => void outgoing.write('x'));
  const { code, stdout } = await run(
    [
      { name: 'closed', target: url, request: { path: '/' } },
      { name: 'silent', target: silent.url, timeout: '100ms', request: { path: '/' } },
      { name: 'stalled', target: stalled.url, request: { path: '/' } },
    ],
    ['--timeout', '1500ms'],
  );
  expect(code).toBe(1);
  expect(stdout).toContain(`cannot reach the provider at ${url}: connect ECONNREFUSED`);
  expect(stdout).toContain(`${silent.url} did not answer within 100 ms`);
  expect(stdout).toContain(`${stalled.url} did not finish its response within 1500 ms`);
});

test('JUnit XML keeps any text as text, and an optional failure is only skipped', async () => {
  const odd = '<a b="c">]]> & \x01';
  const { url } = await provider(() => [500, odd]);
  const optional = { name: odd, optional: true, request: { path: '/' } };
  const passing = { name: 'passes', request: { path: '/' }, response: { statusCode: 500 } };
  expect((await run([optional, passing], ['--target', url])).code).toBe(0);

  const failing = { name: 'fails', request: { path: '/' } };
  const { code, cwd } = await run([optional, passing, failing], ['--target', url, '--junit', 'out/r.xml']);
  const root = parseXml(readFileSync(join(cwd, 'out/r.xml'), 'utf8'));
  const cases = childElements(childElements(root)[0]);
  expect(code).toBe(1);
  expect(['tests', 'failures', 'skipped'].map((name) => attributeOf(root, name))).toEqual(['3', '1', '1']);
  expect(cases.map((each) => childElements(each)[0]?.name)).toEqual(['skipped', undefined, 'failure']);
  expect(attributeOf(cases[0], 'name')).toBe('<a b="c">]]> & \ufffd');
  expect(textOf(cases[2])).toContain('received: <a b="c">]]> & \ufffd');
});

test('host, web root and HTTPS can be overridden, and the certificate is checked', async () => {
  const fixture = (name) => resolve('test/server/tls/fixtures', name);
  const tls = { cert: readFileSync(fixture('chain.pem')), key: readFileSync(fixture('server-key.pem')) };
  const secure = await provider(() => [200], createServer(tls));
  const contracts = [{ name: 'a', target: `${await closedPort()}/v1`, request: { path: '/a' } }];
  const args = ['--target-host', `127.0.0.1:${secure.port}`, '--web-root', 'stage/', '--https'];
  expect(await run(contracts, args)).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('--insecure'),
  });
  expect((await run(contracts, [...args, '--ca', fixture('root.pem')])).code).toBe(0);
  expect((await run(contracts, [...args, '--insecure'])).code).toBe(0);
  expect(secure.calls.map(({ url }) => url)).toEqual(['/stage/v1/a', '/stage/v1/a']);
});

test.each([
  ['http://orders:81/v1', { hostSuffix: '.dev.example' }, 'http://orders.dev.example:81/v1/'],
  ['http://orders:81', { targetHost: 'other', hostSuffix: 'example' }, 'http://other.example/'],
  ['http://orders', { https: true, webRoot: '/a/' }, 'https://orders/a/'],
  ['http://orders/v1', { target: 'http://other/v2' }, 'http://other/v2/'],
])('%s with %j is %s', (written, options, url) => {
  expect(providerUrl(written, options).href).toBe(url);
});

test('a suffix cannot join an address', () => {
  expect(() => providerUrl('http://127.0.0.1', { hostSuffix: 'example' })).toThrow('not a host name');
});

test('a variable is inserted and kept out of the report, and one that is not set stops the call', async () => {
  const echo = await provider(({ url }) => [403, url]);
  const contracts = [{ name: 'a', request: { path: '/', query: { key: '{{ env.NOTES_KEY }}' } } }];
  const { stdout } = await run(contracts, ['--target', echo.url], { env: { NOTES_KEY: 's3cret value' } });
  expect(stdout).toContain('/?key=***');
  expect(stdout).not.toContain('s3cret');
  expect((await run(contracts, ['--target', echo.url])).stdout).toContain('NOTES_KEY, which is not set');
  expect(echo.calls.map(({ url }) => url)).toEqual(['/?key=s3cret%20value']);
});

test('a benchmark repeats the journey, or one contract, a bounded number of times', async () => {
  const notes = await notesProvider();
  const args = ['--target', notes.url, '--bench', '--runs', '5'];
  const whole = await run(NOTES_CONTRACTS, [...args, '--concurrency', '2']);
  expect(whole.stdout).toMatch(/contract +count +errors +min +p50 +p90 +p95 +p99 +max/);
  expect(whole.stdout).toMatch(/whole journey +5 +0 \(0\.0%\)( +[\d.]+ms){6}/);
  expect([whole.code, notes.calls.splice(0).length]).toEqual([0, 6 * 7]);
  expect((await run(NOTES_CONTRACTS, [...args, '--contract', 'read'])).stdout).toMatch(/read +5 +0 /);
  expect(notes.calls).toHaveLength(5 + 5);
});

test('a benchmark reports its error share, ends in time, and measures nothing that fails at once', async () => {
  const flaky = await provider(({ url }) => [Number(url.slice(1)) % 4 === 0 ? 503 : 200]);
  const contracts = [{ name: 'a', request: { path: '/{{ run }}' } }];
  const args = ['--target', flaky.url, '--bench'];
  const counted = await run(contracts, [...args, '--runs', '20']);
  expect(counted.stdout).toMatch(/a +20 +5 \(25\.0%\)[^]*first error of a: status: expected 200, got 503/);
  expect(counted.code).toBe(1);
  expect((await run(contracts, [...args, '--duration', '100ms'])).stdout).toMatch(/\d+ runs? in /);
  expect(await run(contracts, [...args, '--run', '4'])).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('Nothing was measured'),
  });
});

test.each(['check', 'test'])(
  '%s reports every fault of a file at once, each at its place',
  async (command) => {
    const notes = await notesProvider();
    const text = `version: 1
contracts:
  - name: a
    request: { path: '/{{ later }}', methd: GET }
    response:
      script: |
        res =>
          res.json.a ===
      match: { json: { a: { regex: '(' } } }
    capture: { token: jsn.token }
  - name: a
    timeout: soon
    request: { path: '/{{ tokn }}', bodyFile: nowhere.json }
    response: { match: { text: '{{ token | uper }}' } }
    capture: { later: text }
  - 7
`;
    const { code, stderr } = await run(text, command === 'test' ? ['--target', notes.url] : [], { command });
    expect(code).toBe(1);
    expect(
      stderr
        .trim()
        .split('\n')
        .map((line) => line.replace('error: c.yaml:', ''))
        .sort((a, b) => parseInt(a) - parseInt(b)),
    ).toEqual(
      [
        /^4:\d+: .*methd: unknown key; did you mean "method"/,
        /^4:2\d: .*"later" is not known until "a" has captured it/,
        /^8:\d+: contracts\[0\]\.response\.script: /,
        /^9:\d+: contracts\[0\]\.response\.match\.json\.a\.regex: /,
        /^10:\d+: .*did you mean "json"/,
        /^11:\d+: .*another contract is called "a"/,
        /^12:\d+: .*not a duration/,
        /^13:\d+: .*nowhere\.json does not exist/,
        /^13:\d+: .*did you mean "token"/,
        /^14:\d+: .*did you mean "upper"/,
        /^16:\d+: contracts\[2\]: /,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
    expect(notes.calls).toEqual([]);
  },
);

test.each([
  [NOTES_CONTRACTS, [], 'names no provider'],
  ['mocks: []', [], 'holds no contracts'],
  ['version: 1\ncontracts: []', [], 'found no contracts'],
  ['version: 2\ncontracts: []', [], 'version: 2 is out of range'],
  [NOTES_CONTRACTS, ['--duration', '1s'], 'add --bench'],
])('a run that would test nothing is refused (%#)', async (text, args, reason) => {
  expect(await run(text, args)).toMatchObject({ code: 1, stderr: expect.stringContaining(reason) });
});

test('the published schema is current, and tells a good file from a bad one', () => {
  const published = JSON.parse(readFileSync('schemas/contract-file.schema.json', 'utf8'));
  expect(published).toEqual(contractFileSchema);
  const validate = new Ajv({ strict: false }).compile(published);
  expect(validate(parse(NOTES_CONTRACTS))).toBe(true);
  expect(validate({ contracts: [{ name: 'a', request: { pth: '/' } }] })).toBe(false);
});
