import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { serveCli } from '../support/cli.js';
import { folderWith } from '../support/folder.js';

const add = ({ controlUrl }, mock) =>
  fetch(`${controlUrl}/api/mocks`, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(mock),
  });
const dumpOf = async ({ controlUrl }, accept = 'application/json') =>
  (await fetch(`${controlUrl}/api/configuration`, { headers: { accept } })).text();
const namesOf = async (cli) => JSON.parse(await dumpOf(cli)).mocks.map(({ name }) => name);

test('every acknowledged change survives kill -9 in the middle of others', async () => {
  const cwd = folderWith();
  const cli = await serveCli(['--save', 's.yaml'], { cwd });
  const acknowledged = [];
  const changes = Array.from({ length: 60 }, async (_, n) => {
    const { status } = await add(cli, { name: `m${n}`, path: `/${n}`, body: 'x'.repeat(20_000) });
    if (status === 201 && acknowledged.push(`m${n}`) === 20) cli.child.kill('SIGKILL');
  });
  await Promise.allSettled(changes);
  expect(await cli.exited).toBe('SIGKILL');

  const restarted = await serveCli(['--save', 's.yaml'], { cwd });
  expect(await namesOf(restarted)).toEqual(expect.arrayContaining(acknowledged));
  expect(readdirSync(cwd).sort()).toEqual([expect.stringMatching(/\.lock$/), 's.yaml']);
});

test('when the disk takes no more, the change is refused and the server and its file carry on', async () => {
  const cwd = folderWith();
  // A limit on file size fails the write half way, as a full disk does.
  const cli = await serveCli(['--save', 's.yaml'], {
    cwd,
    wrapper: ['sh', '-c', 'ulimit -f 64; exec "$@"', 'sh'],
  });
  await add(cli, { name: 'first' });
  const before = readFileSync(join(cwd, 's.yaml'), 'utf8');

  const refused = await add(cli, { name: 'large', body: 'x'.repeat(200_000) });
  expect([refused.status, await refused.text()]).toEqual([
    503,
    expect.stringContaining('could not be saved'),
  ]);
  expect(readFileSync(join(cwd, 's.yaml'), 'utf8')).toBe(before);
  expect(readdirSync(cwd).sort()).toEqual([expect.stringMatching(/\.lock$/), 's.yaml']);

  await add(cli, { name: 'second' });
  expect(await namesOf(cli)).toEqual(['first', 'second']);
});

test.each([
  ['dump.yaml', 'application/yaml'],
  ['dump.json', 'application/json'],
])('%s starts an identical server from another folder', async (name, type) => {
  const mocks = String.raw`mocks:
  - path: /script
    response: |
      req => 'żółć "q" \\ ${'$'}{x}'
  - { path: /digits, body: [1234567890123456789012, 1.10] }
  - { path: /file, bodyFile: a.txt }
`;
  const answersOf = ({ url }) =>
    Promise.all(['/script', '/digits', '/file'].map(async (path) => (await fetch(url + path)).text()));
  const first = await serveCli(['m.yaml'], { cwd: folderWith({ 'm.yaml': mocks, 'a.txt': 'from a file' }) });
  const dump = await dumpOf(first, type);
  await first.stop();

  const second = await serveCli([name], { cwd: folderWith({ [name]: dump }) });
  expect(await answersOf(second)).toEqual([
    'żółć "q" \\ ${x}',
    '[1234567890123456789012,1.10]',
    'from a file',
  ]);
  expect(await dumpOf(second, type)).toBe(dump);
});
