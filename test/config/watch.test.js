import { readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../support/folder.js';
import { configuredServer, fileOf } from './configured-server.js';

async function watching(contents, files = ['.'], more) {
  const folder = folderWith(contents);
  const server = await configuredServer(folder, { files, watch: true, ...more });
  return { ...server, at: (name) => join(folder, name) };
}

test("a mock deleted from the file goes, and the API's mocks stay", async () => {
  const server = await watching({ 'm.yaml': fileOf({ a: 1, b: 1 }) });
  await server.put('c', 'api');
  await server.edit('m.yaml', fileOf({ a: 1 }));
  expect([await server.get('/a'), await server.get('/b'), await server.get('/c')]).toEqual(['1', 404, 'api']);
});

test.each([
  ['bad YAML', 'mocks: [', /m.yaml:1:\d+: not valid YAML/],
  ['an emptied file', '', /the file is empty/],
  ['a bad script', `${fileOf({ a: 2 })}  - predicate: req =>`, /m.yaml:5:\d+: .*predicate/],
  ['a name used twice', `${fileOf({ a: 1 })}  - name: a`, /the name is taken/],
])('after %s the old set keeps serving, until the file is mended', async (_fault, broken, message) => {
  const server = await watching({ 'm.yaml': fileOf({ a: 1, b: 1 }) });
  await server.edit('m.yaml', broken);
  expect(server.logged.join('\n')).toMatch(message);
  expect(server.bodies()).toEqual(['a=1', 'b=1']);
  await server.edit('m.yaml', fileOf({ a: 2 }));
  expect(server.bodies()).toEqual(['a=2']);
});

test('unchanged mocks keep their uses and counts, even unnamed ones whose neighbour goes', async () => {
  const once = (body) => `  - { path: /a, maxUses: 1, body: ${body} }\n`;
  const server = await watching({ 'm.yaml': `mocks:\n${once('x')}${once('y')}${once('z')}` });
  expect([await server.get('/a'), await server.get('/a')]).toEqual(['x', 'y']);
  await server.edit('m.yaml', `# edited\nmocks:\n${once('y')}${once('z')}`);
  expect([await server.get('/a'), await server.get('/a')]).toEqual(['z', 404]);
  const { journal, mocks } = server.engine;
  expect(journal.counts(mocks.list().map(({ id }) => id))).toEqual([1, 1]);
});

test('mocks follow the order of the file', async () => {
  const server = await watching({ 'm.yaml': fileOf({ a: 1, b: 1 }) });
  await server.edit('m.yaml', fileOf({ c: 1, b: 1, a: 1 }));
  expect(server.bodies()).toEqual(['c=1', 'b=1', 'a=1']);
});

test('new and deleted files in a folder are noticed', async () => {
  const server = await watching({ 'a.yaml': fileOf({ a: 1 }), 'sub/.keep': '' });
  await server.edit('sub/b.yaml', fileOf({ b: 1 }));
  await server.edit(() => rmSync(server.at('a.yaml')));
  expect(server.bodies()).toEqual(['b=1']);
});

test('an editor may save by renaming, again and again', async () => {
  const server = await watching({ 'm.yaml': fileOf({ a: 1 }) }, ['m.yaml']);
  for (const body of ['2', '3']) {
    writeFileSync(server.at('m.yaml~'), fileOf({ a: body }));
    await server.edit(() => renameSync(server.at('m.yaml~'), server.at('m.yaml')));
    expect(await server.get('/a')).toBe(body);
  }
});

test('the files that mocks read are watched, also one that is still missing', async () => {
  const mocks = 'mocks:\n  - { path: /s, imports: { lib: lib.ts }, response: () => lib.word }\n';
  const server = await watching({ 'm.yaml': mocks, 'lib.ts': "export const word = 'old';" }, ['m.yaml']);
  await server.edit('lib.ts', "export const word = 'new';");
  expect(await server.get('/s')).toBe('new');

  await server.edit('m.yaml', `${mocks}  - { path: /b, bodyFile: b.txt }\n`);
  expect(await server.get('/b')).toBe(404);
  for (const body of ['first', 'second']) {
    await server.edit('b.txt', body);
    expect(await server.get('/b')).toBe(body);
  }
});

test('an edited mock keeps its free port, and moves to the default port when it names none', async () => {
  const server = await watching({ 'm.yaml': `${fileOf({ a: 1 })}    port: 0\n` });
  const { port } = server.engine.mocks.get('a').definition;
  await server.edit('m.yaml', `${fileOf({ a: 2 })}    port: 0\n`);
  expect(await server.get('/a', port)).toBe('2');
  await server.edit('m.yaml', fileOf({ a: 3 }));
  expect(await server.get('/a')).toBe('3');
});

test('a reload is saved, and the save file is not taken for a mock file', async () => {
  const server = await watching({ 'm.yaml': fileOf({ a: 1, b: 1 }) }, ['.'], { save: 's.yaml' });
  await server.put('b', 'api');
  await server.edit('m.yaml', fileOf({ a: 'edited', b: 1 }));
  expect(server.bodies()).toEqual(['a=edited', 'b=api']);
  expect(readFileSync(server.at('s.yaml'), 'utf8')).toContain('body: edited');
});
