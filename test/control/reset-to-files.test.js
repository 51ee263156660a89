import { expect, onTestFinished, test } from 'vitest';
import { startServer } from '../../src/client/start-server.js';
import { reset } from '../../src/engine/reset.js';
import { configuredServer, fileOf } from '../config/configured-server.js';
import { folderWith } from '../support/server.js';

async function started(options) {
  const server = await startServer(options);
  onTestFinished(() => server.close());
  const names = async (filter) => (await server.client.listMocks(filter)).map(({ name }) => name);
  return { ...server, names, get: async (path) => (await fetch(server.url + path)).text() };
}

test('a reset to files brings back what the server started with, in its order', async () => {
  const file = `${fileOf({ a: 1, b: 2 })}  - { name: once, path: /once, maxUses: 1, bodyFile: x.txt }\nfiles: { x.txt: inline }`;
  const { client, names, get } = await started({
    files: [folderWith({ 'm.yaml': file })],
    mocks: [{ name: 'given', path: '/given' }],
  });
  const atStart = await client.listMocks();
  for (const removed of ['a', 'once']) {
    await get('/once');
    await client.removeMock(removed);
    await client.updateMock('b', { name: 'renamed', path: '/b', body: 'edited' });
    await client.addMock({ name: 'extra', port: 0 });
    await client.reset({ to: 'files' });
    expect(await client.listMocks()).toEqual(atStart);
    expect((await client.calls()).total).toBe(0);
    expect(await get('/once')).toBe('inline');
  }

  const { port } = await client.addMock({ name: 'other', port: 0 });
  await client.removeMock('a');
  await client.reset({ to: 'files', port });
  expect(await names()).toEqual(['b', 'once', 'given']);
  await expect(client.reset({ to: 'file' })).rejects.toThrow('files');
});

test('with --watch, it goes back to what the files say now', async () => {
  const server = await configuredServer(folderWith({ 'm.yaml': fileOf({ a: 1, b: 1, c: 1 }) }), {
    files: ['m.yaml'],
    watch: true,
  });
  await server.remove('c');
  await server.put('api', 'x');
  await server.edit('m.yaml', fileOf({ d: 2, b: 1, a: 2 }));
  await server.remove('b');
  await reset(server.engine, { to: 'files' });
  expect(server.bodies()).toEqual(['d=2', 'b=1', 'a=2']);
});

test('mocks are listed and removed by a tag, and a space removes only its own', async () => {
  const { client, names, controlUrl } = await started({
    mocks: [{ name: 'a', tag: 'x' }, { name: 'b', tag: ['y', 'x'] }, { name: 'c', tag: 'xy' }, { name: 'd' }],
  });
  expect(await names({ tag: 'x' })).toEqual(['a', 'b']);
  const space = await client.createSpace();
  await space.client.addMock({ name: 'own', tag: 'x' });
  expect(await space.client.removeMocks({ tag: 'x' })).toEqual(['own']);
  expect((await fetch(`${controlUrl}/api/mocks`, { method: 'DELETE' })).status).toBe(400);
  expect(await client.removeMocks({ tag: 'x' })).toEqual(['a', 'b']);
  expect(await names()).toEqual(['c', 'd']);
});
