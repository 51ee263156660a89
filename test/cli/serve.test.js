import { request } from 'node:http';
import { expect, test } from 'vitest';
import { eventually, serveCli } from '../support/cli.js';
import { folderWith } from '../support/folder.js';

const MOCKS = `mocks:
  - { name: hello, method: get, path: /hello, body: hi }
  - name: keyed
    path: /keyed
    match: { headers: { x-key: secret } }
  - name: noisy
    path: /noisy
    response: |
      req => {
        console.log(req.text);
        throw new Error('boom');
      }
  - { name: endless, path: /endless, response: '() => { for (;;); }' }
  - { name: slow, path: /slow, delay: 1500, body: late }
`;

const serve = (args = [], mocks = MOCKS) =>
  serveCli(['m.yaml', ...args], { cwd: folderWith({ 'm.yaml': mocks }) });
const textOf = async (url, init) => (await fetch(url, init)).text();

test('start-up prints the mocks, and each call one line', async () => {
  const cli = await serve();
  expect(cli.stdout).toMatch(new RegExp(`^  MOCK +METHOD +URL\n  hello +GET +${cli.url}/hello\n`));
  expect(await textOf(`${cli.url}/hello?a=1`)).toBe('hi');
  await textOf(`${cli.url}/keyed`, { headers: { 'x-key': 'wrong' } });
  await textOf(`${cli.url}/noisy`, { method: 'POST', body: 'one\nerror: forged \x1b[2J\u202e' });
  await cli.stop();
  expect(cli.stdout.split('\n').filter((line) => /^\d\d:\d\d:\d\d /.test(line))).toEqual([
    expect.stringMatching(/ GET :\d+\/hello\?a=1 → 200 [\d.]+ms hello$/),
    expect.stringMatching(/→ 404 .* unmatched; closest: keyed \(header x-key: expected .*secret.*wrong/),
    expect.stringMatching(/ POST :\d+\/noisy → 500 /),
    expect.stringContaining('console: one\\nerror: forged \\u001b[2J\\u202e'),
    expect.stringMatching(/error: .*boom/),
  ]);
});

test('the table stays short for many mocks', async () => {
  const mocks = Array.from({ length: 300 }, (_, n) => `  - path: /${n}\n`).join('');
  const { stdout } = await serve([], `mocks:\n${mocks}`);
  expect(stdout).toMatch(/^(.*\n){41} {2}… and 260 more\nMockwright is ready with 300 mocks/);
});

test('--log-format json writes one object a line', async () => {
  const cli = await serve(['--log-format', 'json']);
  await textOf(`${cli.url}/hello`);
  await cli.stop();
  const [ready, call] = cli.stdout
    .trimEnd()
    .split('\n')
    .map((line) => JSON.parse(line));
  expect(ready).toMatchObject({ level: 'info', controlUrl: cli.controlUrl, mocks: 5 });
  expect(call).toMatchObject({ method: 'GET', url: '/hello', status: 200, mock: 'hello', matched: true });
});

test('limit flags reach the server', async () => {
  const { url } = await serve(['--max-body-size', '1KB', '--script-timeout', '150ms']);
  expect((await fetch(`${url}/keyed`, { method: 'POST', body: 'x'.repeat(1025) })).status).toBe(413);
  expect(await textOf(`${url}/endless`)).toContain('150');
});

test.each(['SIGTERM', 'SIGINT'])('%s lets a call under way finish, and exits 0', async (signal) => {
  const cli = await serve();
  const call = request(`${cli.url}/slow`, { method: 'POST', headers: { expect: '100-continue' } });
  const answered = new Promise((resolve, reject) => call.on('response', resolve).on('error', reject));
  await new Promise((resolve) => call.on('continue', resolve));
  call.end('body');
  const exited = cli.stop(signal);
  expect((await (await answered).toArray()).join('')).toBe('late');
  expect(await exited).toBe(0);
});

test('the server outlives the reader of its log', async () => {
  const cli = await serve();
  cli.child.stdout.destroy();
  const until = Date.now() + 300;
  await eventually(async () => {
    expect(await textOf(`${cli.url}/hello`)).toBe('hi');
    expect(Date.now()).toBeGreaterThan(until);
  });
  expect(await cli.stop()).toBe(0);
  expect(cli.stderr).toBe('');
});

test('a pipe that nobody reads holds up neither calls nor the exit', async () => {
  const chatty =
    "mocks:\n  - response: () => { for (let n = 0; n < 20; n++) console.log('x'.repeat(400)); return 'ok'; }";
  const cli = await serve([], chatty);
  cli.child.stdout.pause();
  for (let n = 0; n < 100; n++) expect(await textOf(cli.url)).toBe('ok');
  cli.child.kill();
  expect(await new Promise((resolve) => cli.child.on('exit', resolve))).toBe(0);
});
