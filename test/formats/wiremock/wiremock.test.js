import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe } from 'vitest';
import { launch } from '../../../src/server/launch.js';
import { converted } from '../stand-in.js';
import { itAnswersAdminCalls } from './admin-suite.js';
import { writeFiles, writeFolder } from './folder.js';
import { itServesTheFolder, startTarget } from './suites.js';

/** One server for all the tests of a block. */
function serving(write, optionsFor) {
  const server = {};
  beforeAll(async () => {
    server.target = await startTarget();
    server.root = write(server.target.origin);
    server.running = await launch({ controlPort: 0, port: 0, ...(await optionsFor(server.root)) });
    server.origin = `http://127.0.0.1:${server.running.port}`;
  });
  afterAll(async () => {
    await server.running?.close(0);
    server.target.close();
    rmSync(server.root, { recursive: true });
  });
  return () => server;
}

describe('a WireMock folder', () => {
  itServesTheFolder(serving(writeFolder, (root) => ({ files: [root] })));
});

describe('a converted WireMock folder', () => {
  itServesTheFolder(
    serving(writeFolder, async (root) => {
      writeFileSync(join(root, 'native.yaml'), await converted(root));
      return { files: [join(root, 'native.yaml')] };
    }),
  );
});

describe('/__admin', () => {
  itAnswersAdminCalls(
    serving(
      () => writeFiles(),
      (rootDir) => ({ compat: 'wiremock', compatSettings: { rootDir } }),
    ),
  );
});
