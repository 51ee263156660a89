import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { globSync } from 'tinyglobby';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { WireMock } from 'wiremock-captain';
import { itAnswersAdminCalls } from '../formats/wiremock/admin-suite.js';
import { writeFiles, writeFolder } from '../formats/wiremock/folder.js';
import { call, itServesTheFolder, startTarget } from '../formats/wiremock/suites.js';
import { eventually } from '../support/cli.js';

const project = join(import.meta.dirname, '../..');
const [JAR] = globSync('*.jar', { cwd: join(project, 'node_modules/wiremock/build'), absolute: true });
const JAVA = [
  '-Xmx192m',
  '-XX:+UseSerialGC',
  '-XX:TieredStopAtLevel=1',
  '-Duser.language=en',
  '-Duser.country=US',
];

const COMMANDS = {
  WireMock: [['java', ...JAVA, '-jar', JAR], /^port: +(\d+)/m],
  Mockwright: [
    [process.execPath, join(project, 'dist/cli.js'), '--compat', 'wiremock', '--control-port', '0'],
    /and mocks on port (\d+)/,
  ],
};
const NAMES = Object.keys(COMMANDS);
const servers = {};
let target;

/** Both get the same flags. */
async function start(name, root) {
  const [[program, ...args], ready] = COMMANDS[name];
  const flags = ['--root-dir', root, '--port', '0', '--bind-address', '127.0.0.1', '--disable-banner'];
  const child = spawn(program, [...args, ...flags], { env: { ...process.env, TZ: 'UTC' } });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  servers[name] = { child, root, target };
  await once(child, 'spawn');
  await eventually(() => expect(output).toMatch(ready));
  servers[name].port = ready.exec(output)[1];
  servers[name].origin = `http://127.0.0.1:${servers[name].port}`;
}

/** Runs both servers for one block of tests, on the folder that `rootOf` gives. */
function serveBoth(rootOf) {
  beforeAll(async () => {
    for (const name of NAMES) await start(name, rootOf());
  }, 120_000);
  afterAll(async () => {
    const running = Object.values(servers).filter(({ child }) => child.kill());
    await Promise.all(running.map(({ child }) => once(child, 'exit')));
    for (const { root } of Object.values(servers)) rmSync(root, { recursive: true, force: true });
  });
}

beforeAll(async () => {
  target = await startTarget();
});
afterAll(() => target.close());

describe('a folder', () => {
  let root;
  serveBoth(() => (root ??= writeFolder(target.origin)));

  describe.each(NAMES)('on %s', (name) => {
    itServesTheFolder(() => servers[name]);
  });

  it('has a tie between its files broken as WireMock does', async () => {
    const [theirs, ours] = await Promise.all(
      NAMES.map((name) => call(servers[name].origin, '/across-files')),
    );
    expect([ours.status, ours.text]).toEqual([200, theirs.text]);
  });
});

describe('the admin API', () => {
  serveBoth(() => writeFiles());

  describe.each(NAMES)('of %s', (name) => {
    itAnswersAdminCalls(() => servers[name]);

    it('serves wiremock-captain', async () => {
      const { origin } = servers[name];
      const captain = new WireMock(origin);
      const { id } = await captain.register(
        { method: 'POST', endpoint: '/orders', body: { n: 1 }, headers: { 'x-a': 'a' } },
        { status: 201, body: { id: 7 } },
        {
          stubPriority: 1,
          scenario: { scenarioName: 's', requiredScenarioState: 'Started', newScenarioState: 'done' },
          responseDelay: { type: 'LOG_NORMAL', median: 5, sigma: 0.1 },
          webhook: {
            method: 'POST',
            url: `${target.origin}/captain`,
            body: { type: 'JSON', data: { a: 1 } },
          },
        },
      );
      const order = { url: '/orders', method: 'POST', json: { n: 1 }, headers: { 'x-a': 'a' } };
      expect(await call(origin, order)).toMatchObject({ status: 201, text: '{"id":7}' });
      expect((await call(origin, order)).status).toBe(404);
      await eventually(async () =>
        expect(await captain.getRequestsForAPI('POST', '/orders')).toHaveLength(2),
      );
      await eventually(() => expect(target.got.at(-1)).toMatchObject({ url: '/captain', body: '{"a":1}' }));
      expect(await captain.getUnmatchedRequests()).toMatchObject([{ url: '/orders' }]);
      expect(await captain.getAllScenarios()).toMatchObject([{ state: 'done' }]);
      await captain.resetAllScenarios();
      expect((await call(origin, order)).status).toBe(201);
      expect(await captain.getAllMappings()).toEqual([await captain.getMapping(id)]);
      await captain.deleteMapping(id);
      await captain.clearAll();
      expect(await captain.getAllMappings()).toEqual([]);
    });
  });

  it("shows WireMock's Java client what WireMock does", { timeout: 180_000 }, async () => {
    const ports = Object.values(servers).map(({ port }) => port);
    const source = join(import.meta.dirname, 'wiremock/Client.java');
    const { stdout } = await promisify(execFile)('java', [...JAVA, '-cp', JAR, source, ...ports]);
    const [theirs, ours] = stdout.split('\n').map((line) => line.split('|'));
    expect(theirs).toEqual(
      expect.arrayContaining(['order 7', 'imported', 'Scenario s does not support state none']),
    );
    expect(ours).toEqual(theirs);
  });
});
