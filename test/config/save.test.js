import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith } from '../support/folder.js';
import { configuredServer, fileOf } from './configured-server.js';

describe.each(['saved.yaml', 'saved.json'])('--save %s', (save) => {
  async function restarted(server, folder, files = ['.']) {
    await server.close();
    return configuredServer(folder, { files, save });
  }

  test('beside mock files: API edits survive a restart, and a later edit of the file wins', async () => {
    const folder = folderWith({
      'm.yaml': `${fileOf({ a: 1, b: 1, c: 1 })}  - path: /unnamed\n    body: 1\n`,
    });
    let server = await configuredServer(folder, { files: ['.'], save });
    await server.put('a', 'api');
    await server.remove('b');
    await server.put('d', 'api');
    for (let round = 0; round < 2; round++) {
      server = await restarted(server, folder);
      expect(server.bodies()).toEqual(['a=api', 'c=1', 'unnamed=1', 'd=api']);
    }
    expect(await server.get('/c')).toBe('1');
    expect(server.logged).toEqual([expect.stringMatching(/overrides the mock files.*: a, b$/)]);

    writeFileSync(join(folder, 'm.yaml'), fileOf({ a: 2, b: 2 }));
    server = await restarted(server, folder);
    expect(server.bodies()).toEqual(['a=2', 'd=api', 'b=2']);
  });

  test('alone, it serves everything that was saved, and still knows the files later', async () => {
    const folder = folderWith({ 'm.yaml': fileOf({ a: 1, b: 1 }) });
    let server = await restarted(await configuredServer(folder, { files: ['.'], save }), folder, []);
    expect(server.bodies()).toEqual(['a=1', 'b=1']);
    await server.remove('a');
    server = await restarted(server, folder);
    expect(server.bodies()).toEqual(['b=1']);
  });

  test('a damaged file stops the start and is not overwritten', async () => {
    const folder = folderWith({ 'm.yaml': fileOf({ a: 1, b: 1 }) });
    await (await configuredServer(folder, { files: ['m.yaml'], save })).close();
    const whole = readFileSync(join(folder, save), 'utf8');
    for (const damaged of [whole.slice(0, whole.indexOf('/b')), whole.replace('path', 'pth')]) {
      writeFileSync(join(folder, save), damaged);
      await expect(configuredServer(folder, { save })).rejects.toThrow(new RegExp(`${save}:\\d+`));
      expect(readFileSync(join(folder, save), 'utf8')).toBe(damaged);
    }
  });
});

test('the file is private, its folder is made, and no draft stays behind', async () => {
  const folder = folderWith();
  const server = await configuredServer(folder, { save: 'data/s.yaml' });
  await server.close();
  writeFileSync(join(folder, 'data/.s.yaml.draft-1'), 'from a killed process');
  const next = await configuredServer(folder, { save: 'data/s.yaml' });
  await next.put('a', 'x');
  await next.close();
  expect(readdirSync(join(folder, 'data'))).toEqual(['s.yaml']);
  expect(statSync(join(folder, 'data/s.yaml')).mode & 0o777).toBe(0o600);
});

test('a link to the file stays a link', async () => {
  const folder = folderWith({ 'real/s.yaml': '' });
  symlinkSync(join(folder, 'real/s.yaml'), join(folder, 'link.yaml'));
  await (await configuredServer(folder, { save: 'link.yaml' })).put('a', 'kept');
  expect(readFileSync(join(folder, 'real/s.yaml'), 'utf8')).toContain('body: kept');
});

test('a change that cannot be saved is refused and alters nothing', async () => {
  const folder = folderWith();
  const server = await configuredServer(folder, { save: 'data/s.yaml' });
  await server.put('a', 'first');
  rmSync(join(folder, 'data'), { recursive: true });
  await expect(server.put('a', 'second')).rejects.toThrow(/nothing was changed.*could not be saved/);
  expect(await server.get('/a')).toBe('first');
  mkdirSync(join(folder, 'data'));
  await server.put('a', 'third');
  expect(await server.get('/a')).toBe('third');
});

test.each([
  ['other.groovy', /not in Mockwright's own format/],
  ['data.json', /not in Mockwright's own format/],
  ['folder', /not a regular file/],
])('%s is refused as a save file', async (save, message) => {
  const folder = folderWith({
    'other.groovy': "a {\n  name = 'a'\n  port = 8080\n  path = 'a'\n}\n",
    'data.json': '{"user": "Ann"}',
    'folder/x': '',
  });
  await expect(configuredServer(folder, { save })).rejects.toThrow(message);
});
