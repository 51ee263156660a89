// Runs docs/recipes.md as it is written, and the suites in recipes/ that it leads to.
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { createServer } from 'node:net';
import { join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { expect, test } from 'vitest';
import { eventually, serveCli } from '../support/cli.js';
import { folderWith, send } from '../support/server.js';
import { projectWith, runNode, runProgram, RUNTIME_PACKAGES } from '../support/user-project.js';

const RECIPES = join(import.meta.dirname, 'recipes');
const MOCKS = { 'mocks.yaml': readFileSync(join(RECIPES, 'mocks.yaml')) };
const PYTEST = ['/usr/bin/python3', '-m', 'pytest'];
const JUNIT = '/usr/share/java/junit-platform-console-standalone.jar';
const SLOW = { timeout: 180_000 };

const recipe = (language) =>
  new RegExp('```' + language + '\n(.*?)```', 's').exec(readFileSync('docs/recipes.md', 'utf8'))[1];

function withSuite(name, folder) {
  cpSync(join(RECIPES, name), folder, { recursive: true });
  return folder;
}

const output = ([program, ...args], cwd, env) =>
  promisify(execFile)(program, args, { cwd, env: { PATH: process.env.PATH, ...env } }).then(
    ({ stdout }) => stdout,
    (error) => `${error.message}${error.stdout}`,
  );

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

test('pytest and JUnit run in parallel on one server, and leave no trace', SLOW, async () => {
  const server = await serveCli([join(RECIPES, 'mocks.yaml')], { env: { MOCKWRIGHT_TOKEN: 'secret' } });
  const env = { MOCKWRIGHT_CONTROL_URL: server.controlUrl, MOCKWRIGHT_TOKEN: 'secret' };
  const python = withSuite('pytest', folderWith({ 'test_lookup.py': recipe('python') }));
  const java = withSuite('junit', folderWith({ 'LookupTest.java': recipe('java') }));
  const sources = ['MockwrightSpace.java', 'OrdersTest.java', 'LookupTest.java'];
  expect(await output(['javac', '--release', '11', '-cp', JUNIT, ...sources], java)).toBe('');

  const [pytest, junit] = await Promise.all([
    output([...PYTEST, '-n', '4'], python, env),
    output(['java', '-jar', JUNIT, '--class-path', '.', '--scan-class-path'], java, env),
  ]);

  expect(pytest).toMatch(/= 26 passed/);
  expect(junit).toMatch(/ 26 tests successful/);
  const headers = { authorization: 'Bearer secret' };
  expect((await send(`${server.controlUrl}/api/spaces`, { headers })).json).toEqual([]);
  expect((await send(`${server.controlUrl}/api/calls`, { headers })).json.calls).toEqual([]);
  expect((await send(`${server.url}/orders/7`)).text).toBe('unpaid');
});

test('the Vitest recipe passes', SLOW, () => {
  const files = { ...MOCKS, 'package.json': '{ "type": "module" }', 'orders.test.ts': recipe('ts') };
  const project = projectWith(files, [...RUNTIME_PACKAGES, 'vitest']);
  expect(runNode(project, 'node_modules/vitest/vitest.mjs', 'run')).toEqual({
    status: 0,
    output: expect.stringMatching(/Tests +2 passed/),
  });
});

test('the Jest recipe passes', SLOW, () => {
  const project = projectWith(
    { ...MOCKS, 'package.json': '{}', 'orders.test.js': recipe('js') },
    RUNTIME_PACKAGES,
  );
  expect(runNode(project, resolve('node_modules/jest/bin/jest.js'))).toEqual({
    status: 0,
    output: expect.stringMatching(/Tests: +2 passed/),
  });
});

test('the CI job fails with the reason of a failed verification, and stops its server', SLOW, async () => {
  const wrong = recipe('python').replace('times=1', 'times=2');
  const files = { ...MOCKS, 'test.sh': recipe('sh'), 'test_lookup.py': wrong };
  const cwd = withSuite('pytest', projectWith(files, RUNTIME_PACKAGES));
  mkdirSync(join(cwd, 'node_modules/.bin'));
  symlinkSync('../mockwright/dist/cli.js', join(cwd, 'node_modules/.bin/mockwright'));
  const env = { MOCKWRIGHT_PORT: '0', MOCKWRIGHT_CONTROL_PORT: String(await freePort()) };

  expect(runProgram('bash', ['test.sh', ...PYTEST], { cwd, env })).toEqual({
    status: 1,
    output: expect.stringMatching(/Expected exactly 2 calls to \/orders\/8, but got 1.*1 failed, 25 passed/s),
  });
  expect(readFileSync(join(cwd, 'mockwright.log'), 'utf8')).toContain('/orders/8');
  const health = `http://127.0.0.1:${env.MOCKWRIGHT_CONTROL_PORT}/health`;
  await eventually(() => expect(send(health)).rejects.toThrow('ECONNREFUSED'));
});
