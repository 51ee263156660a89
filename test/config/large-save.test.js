import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { parse } from 'yaml';
import { seededRandom } from '../../src/base/random.js';
import { SaveFile } from '../../src/config/save/save-file.js';
import { folderWith } from '../support/folder.js';
import { configuredServer } from './configured-server.js';

const TEXT = 'é'.repeat(2000);

describe.each([
  ['saved.yaml', parse],
  ['saved.json', JSON.parse],
])('a large %s', (save, read) => {
  async function serverWithMany() {
    const folder = folderWith();
    const server = await configuredServer(folder, { save });
    const add = Array.from({ length: 40 }, (_, n) => ({
      definition: { name: `m${n}`, path: `/m${n}`, body: TEXT },
      baseDir: folder,
    }));
    await server.engine.mocks.change({ add });
    const path = join(folder, save);
    const saved = () => read(readFileSync(path, 'utf8')).mocks.map(({ name, body }) => `${name}=${body}`);
    return { folder, server, path, saved };
  }

  test('holds exactly the served mocks after each add, edit and removal', async () => {
    const { server, saved } = await serverWithMany();
    const random = seededRandom(1);
    const below = (count) => Math.floor(random() * count);
    for (let round = 0; round < 30; round++) {
      const names = server.engine.mocks.list().map(({ name }) => name);
      const name = round % 7 === 0 ? names[0] : names[below(names.length)];
      const body = `${TEXT}${['', 'x', 'xx', '\n\n', '\n  y\n'][below(5)]}`.slice(below(2));
      await [() => server.put(`new${round}`, body), () => server.put(name, body), () => server.remove(name)][
        below(3)
      ]();
      expect(saved()).toEqual(server.bodies());
    }
    for (const { name } of server.engine.mocks.list()) await server.remove(name);
    expect(saved()).toEqual([]);
  });

  test('takes an add without being written whole, and leaves no other file behind', async () => {
    const { folder, server, path, saved } = await serverWithMany();
    const write = vi.spyOn(SaveFile.prototype, 'write');
    onTestFinished(() => write.mockRestore());
    for (const name of ['a', 'b', 'c']) {
      await server.put(name, 'é');
      expect(saved()).toEqual(server.bodies());
    }
    expect(write).not.toHaveBeenCalled();

    const bodies = server.bodies();
    await server.close();
    expect(readdirSync(folder)).toEqual([save]);
    expect(statSync(path).mode & 0o777).toBe(0o600);
    expect((await configuredServer(folder, { save, port: server.port })).bodies()).toEqual(bodies);
  });

  test('is written whole after someone else has changed it', async () => {
    const { server, path, saved } = await serverWithMany();
    await server.put('a', 'a');
    writeFileSync(path, 'overwritten');
    await server.put('b', 'b');
    expect(saved()).toEqual(server.bodies());
  });
});
