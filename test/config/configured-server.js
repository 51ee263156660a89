import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { launch } from '../../src/server/launch.js';
import { eventually } from '../support/cli.js';

/** A file in which each mock is served at its name, with the given body. */
export const fileOf = (bodies) =>
  `mocks:\n${Object.entries(bodies)
    .map(([name, body]) => `  - name: ${name}\n    path: /${name}\n    body: ${body}\n`)
    .join('')}`;

/** A server on free ports, whose `files` and `save` are relative to `folder`. */
export async function configuredServer(folder, { files = [], save, ...options }) {
  const logged = [];
  const note = (line) => logged.push(line);
  const server = await launch({
    controlPort: 0,
    port: 0,
    root: folder,
    files: files.map((file) => join(folder, file)),
    save: save && join(folder, save),
    log: { debug() {}, info: note, warn: note, error: note },
    ...options,
  });
  onTestFinished(() => server.close());
  const { mocks } = server.engine;
  const reloads = () => logged.filter((line) => /^(reloaded|did not reload)/.test(line)).length;
  return {
    ...server,
    logged,
    bodies: () => mocks.definitions().map(({ name, body }) => `${name}=${body}`),
    put: (name, body, more) =>
      mocks.change({ put: [{ definition: { name, path: `/${name}`, body, ...more }, baseDir: folder }] }),
    remove: (name) => mocks.change({ remove: [name] }),
    async get(path, port = server.port) {
      const response = await fetch(`http://127.0.0.1:${port}${path}`);
      return response.ok ? response.text() : response.status;
    },
    /** Writes a file, or runs a function, and waits for the reload. */
    async edit(change, content) {
      const before = reloads();
      if (typeof change === 'function') change();
      else writeFileSync(join(folder, change), content);
      await eventually(() => expect(reloads()).toBeGreaterThan(before));
    },
  };
}
