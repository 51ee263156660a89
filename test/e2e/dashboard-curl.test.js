import { execFile, spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { promisify } from 'node:util';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { curlCommand } from '../../src/dashboard/page/text/curl-command.js';
import { folderWith, send, serve } from '../support/server.js';

const SHELL_SYNTAX = `'; touch a; ' "$(touch b)" \`touch c\` $HOME !! \\ \\n %s * ~ & | > d`;

const REQUESTS = {
  'no body': ['/a?b=c&d=e'],
  'shell syntax in the body and a header': [
    '/',
    { body: `${SHELL_SYNTAX}\n\n`, headers: { 'x-a': SHELL_SYNTAX } },
  ],
  'shell syntax among control characters': ['/', { body: `-\t${SHELL_SYNTAX}\r\n\x1b[201~\x03\x001` }],
  'shell syntax and brackets in the URL': [`/a/../'$(id)';[1-3]{a,b}?q=\`id\`&#f`],
  'a quote in an ordinary URL': [`/it's?a=$HOME&b=!!`],
  'a body that names a file': ['/', { body: '@run.sh' }],
  'accents and emoji': ['/', { method: 'PUT', body: 'é😊', headers: { 'content-type': 'text/plain' } }],
  'a byte-order mark': ['/', { body: '\ufeff{}' }],
  'a legacy charset': [
    '/',
    { body: Buffer.from([0xe9]), headers: { 'content-type': 'text/plain; charset=latin1' } },
  ],
  'a megabyte of random bytes': ['/', { body: randomBytes(1_000_000) }],
  'more text than an argument may hold': ['/', { body: 'tea '.repeat(100_000) }],
  'empty, repeated and non-ASCII headers': [
    '/',
    { headers: { 'x-a': '', 'x-b': ['1', '2'], 'x-c': `caf\xe9\t!"$x` } },
  ],
  'another Host': ['/', { headers: { host: 'shop.localhost' } }],
  'a body with GET': ['/', { method: 'GET', body: 'x' }],
  HEAD: ['/', { method: 'HEAD' }],
  'OPTIONS *': ['/', { method: 'OPTIONS', path: '*' }],
};

/** Runs the command for the server's first call, and gives both requests as the server saw them. */
async function replay(server, shell) {
  const [{ request }] = await server.calls();
  const cwd = folderWith({ 'run.sh': curlCommand(request, '127.0.0.1') });
  await promisify(execFile)(shell, ['run.sh'], { cwd, env: { PATH: process.env.PATH } });
  expect(readdirSync(cwd)).toEqual(['run.sh']);
  return (await server.calls()).map((call) => ({
    ...call.request,
    headers: { ...call.request.headers, connection: undefined, expect: undefined },
  }));
}

describe.each(['sh', 'bash'])('run by %s, the command repeats', (shell) => {
  test.each(Object.entries(REQUESTS))('%s', async (_name, [path, options]) => {
    const server = await serve({ body: 'ok' });
    await server.call(path, options);
    const [original, ...repeats] = await replay(server, shell);
    expect(repeats).toEqual([original]);
  });
});

test.each([SHELL_SYNTAX, `\t${SHELL_SYNTAX}\x03\r`])(
  'typed into an interactive shell, the command repeats %j',
  async (body) => {
    const server = await serve({ body: 'ok' });
    await server.call('/!!', { body, headers: { 'x-a': 'caf\xe9 !! !x' } });
    const [{ request }] = await server.calls();
    const cwd = folderWith();
    // Detached, it cannot take over the terminal that runs the tests.
    const shell = spawn('bash', ['--norc', '-i'], {
      cwd,
      env: { PATH: process.env.PATH, HISTFILE: '' },
      detached: true,
      stdio: ['pipe', 'ignore', 'ignore'],
    });
    shell.stdin.end(`${curlCommand(request, '127.0.0.1')}\n`);
    await once(shell, 'exit');
    const [, repeat] = await server.calls();
    expect(repeat.request).toMatchObject({ url: '/!!', body, headers: { 'x-a': request.headers['x-a'] } });
    expect(readdirSync(cwd)).toEqual([]);
  },
);

test('a compressed body is repeated as plain text', async () => {
  const server = await serve({ body: 'ok' });
  await server.call('/', { body: gzipSync('tea'), headers: { 'content-encoding': 'gzip' } });
  const [, repeat] = await replay(server, 'sh');
  expect(repeat.body).toBe('tea');
  expect(repeat.headers).not.toHaveProperty('content-encoding');
});

test('a call over HTTPS is repeated over HTTPS', async () => {
  const server = await serve();
  const { port } = await server.add({ port: 0, https: true });
  await send(`https://127.0.0.1:${port}/a`, { rejectUnauthorized: false });
  const [original, repeat] = await replay(server, 'sh');
  expect(repeat).toEqual({ ...original, secure: true });
});
