import { mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { serveCli } from '../support/cli.js';
import { folderWith, send } from '../support/server.js';
import { configuredServer } from './configured-server.js';

const IN_USE = /s\.yaml: another server \(process \d+\) saves to this file/;
const DEEP = `${'deep/'.repeat(40)}s.yaml`;

test.each([
  ['its name', 's.yaml', 's.yaml'],
  ['a path too long for a socket', DEEP, DEEP],
  ['a link to it', 'real/s.yaml', 'links/s.yaml'],
  ['a link to its folder', 'real/s.yaml', 'linked/s.yaml'],
])('a second server is refused a save file, by %s, until the first stops', async (_, own, other) => {
  const folder = folderWith({ 'real/s.yaml': '' });
  mkdirSync(join(folder, 'links'));
  symlinkSync(join(folder, 'real/s.yaml'), join(folder, 'links/s.yaml'));
  symlinkSync(join(folder, 'real'), join(folder, 'linked'));
  const first = await configuredServer(folder, { save: own });
  await first.put('a', 1);
  await expect(configuredServer(folder, { save: other })).rejects.toThrow(IN_USE);
  await first.put('b', 2);
  await first.close();
  expect((await configuredServer(folder, { save: other })).bodies()).toEqual(['a=1', 'b=2']);
});

test('of servers that start at once, one gets the file', async () => {
  const folder = folderWith();
  const starts = await Promise.allSettled([1, 2, 3].map(() => configuredServer(folder, { save: 's.yaml' })));
  expect(starts.filter(({ status }) => status === 'fulfilled')).toHaveLength(1);
});

test('files in one folder do not lock each other, and a failed start leaves no lock', async () => {
  const folder = folderWith({ 'bad.yaml': 'mocks: [{ pth: /a }]' });
  await expect(configuredServer(folder, { save: 's.yaml', files: ['bad.yaml'] })).rejects.toThrow(/pth/);
  const servers = [
    await configuredServer(folder, { save: 's.yaml' }),
    await configuredServer(folder, { save: 't.yaml' }),
  ];
  for (const server of servers) await server.close();
  expect(readdirSync(folder).sort()).toEqual(['bad.yaml', 's.yaml', 't.yaml']);
});

test('a paused server keeps its file, and a killed one stops nobody', async () => {
  const folder = folderWith();
  const cli = await serveCli(['--save', 's.yaml'], { cwd: folder });
  await send(`${cli.controlUrl}/api/mocks`, { json: { name: 'a', body: 'kept' } });
  cli.child.kill('SIGSTOP');
  await expect(configuredServer(folder, { save: 's.yaml' })).rejects.toThrow(`process ${cli.child.pid}`);
  await cli.stop('SIGKILL');
  const next = await configuredServer(folder, { save: 's.yaml' });
  expect(next.bodies()).toEqual(['a=kept']);
  await next.close();
  expect(readdirSync(folder)).toEqual(['s.yaml']);
});

test("a server whose lock was removed does not overwrite its successor's mocks", async () => {
  const folder = folderWith();
  const first = await configuredServer(folder, { save: 's.yaml' });
  const removeLocks = () => {
    for (const name of readdirSync(folder)) if (name.endsWith('.lock')) rmSync(join(folder, name));
  };
  removeLocks();
  await first.put('a', 'nobody else came');
  await first.remove('a');
  removeLocks();
  const second = await configuredServer(folder, { save: 's.yaml' });
  await expect(first.put('b', 'lost')).rejects.toThrow(/nothing was changed.*another server/);
  await second.put('c', 'kept');
  await second.close();
  await expect(first.put('b', 'lost')).rejects.toThrow(/nothing was changed.*another server/);
  expect(readFileSync(join(folder, 's.yaml'), 'utf8')).toContain('body: kept');
});

test("a refused server leaves the first one's draft alone", async () => {
  const folder = folderWith();
  await configuredServer(folder, { save: 's.yaml' });
  writeFileSync(join(folder, '.s.yaml.draft-1'), 'being written');
  await expect(configuredServer(folder, { save: 's.yaml' })).rejects.toThrow(IN_USE);
  expect(readdirSync(folder)).toContain('.s.yaml.draft-1');
});
