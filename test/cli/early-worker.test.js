import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { mayNeedWorker } from '../../src/cli/may-need-worker.js';
import { eventually, runCli, serveCli } from '../support/cli.js';
import { folderWith } from '../support/folder.js';

const SCRIPTED = 'mocks: [{ path: /a, response: () => "hi" }]';
const STATIC = 'mocks: [{ path: /a, body: hi }]';
const MISLEADING = `# response: none yet\n${STATIC}`;

const childrenOf = ({ child: { pid } }) =>
  readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);
const isLinux = process.platform === 'linux';

test('the guess looks into files and folders, and passes over other arguments', () => {
  const folder = folderWith({ 'with/a.yaml': STATIC, 'with/b.yaml': SCRIPTED, 'without/a.yaml': STATIC });
  const guess = (path) => mayNeedWorker(['--port', '0', join(folder, path)]);
  expect(['with', 'with/b.yaml'].map(guess)).toEqual([true, true]);
  expect(['without', 'with/a.yaml', 'missing.yaml'].map(guess)).toEqual([false, false, false]);
});

test.runIf(isLinux).each([
  ['starts no second worker beside the early one', SCRIPTED, 1],
  ['ends an early worker that no mock needs', MISLEADING, 0],
  ['starts a worker that the guess did not foresee', `# ${'.'.repeat(20_000)}\n${SCRIPTED}`, 1],
])('a server %s', async (_, mocks, workers) => {
  const cli = await serveCli(['m.yaml'], { cwd: folderWith({ 'm.yaml': mocks }) });
  expect(await (await fetch(`${cli.url}/a`)).text()).toBe('hi');
  await eventually(() => expect(childrenOf(cli)).toHaveLength(workers));
});

test('a lowered memory limit holds, though the early worker started before it was read', async () => {
  const mocks = 'mocks: [{ path: /a, response: req => new Uint8Array(req.query.mb * 2 ** 20).length }]';
  const cli = await serveCli(['m.yaml', '--max-script-memory', '8MB'], {
    cwd: folderWith({ 'm.yaml': mocks }),
  });
  expect(await (await fetch(`${cli.url}/a?mb=2`)).json()).toBe(2 * 2 ** 20);
  expect((await fetch(`${cli.url}/a?mb=16`)).status).toBe(500);
});

test('an early worker keeps no other command from ending', async () => {
  const cwd = folderWith({ 'm.yaml': MISLEADING });
  expect((await runCli(['check', 'm.yaml'], { cwd })).code).toBe(0);
  expect((await runCli(['m.yaml', '--no-such-flag'], { cwd })).code).toBe(2);
});

test('an argument that cannot be a path is left to the command', async () => {
  const { code, stderr } = await runCli(['check', 'm.yaml/below'], { cwd: folderWith({ 'm.yaml': STATIC }) });
  expect([code, stderr]).toEqual([1, expect.stringContaining('m.yaml/below')]);
  expect(stderr).not.toContain('mayNeedWorker');
});

test.runIf(isLinux)('the guess does not open a pipe', async () => {
  const pipe = join(folderWith({}), 'mocks.yaml');
  execFileSync('mkfifo', [pipe]);
  const writing = writeFile(pipe, SCRIPTED);
  expect(mayNeedWorker([pipe])).toBe(false);
  expect((await Promise.all([readFile(pipe, 'utf8'), writing]))[0]).toBe(SCRIPTED);
});
