// The package as npm, pnpm and Yarn leave it. Nothing is downloaded or compiled here.
import { chmodSync, existsSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { DEPENDENCIES, projectWith, runNode, runProgram, RUNTIME_PACKAGES } from './support/user-project.js';

const CLI = 'node_modules/mockwright/dist/cli.js';
const INSTALL = 'node_modules/mockwright/addons/install.js';
const MOCKS = {
  'scripted.yaml': 'mocks: [{ response: "() => 1" }]',
  'plain.yaml': 'mocks: [{ body: a }]',
};

const asNode = (version) => [
  '--import',
  `data:text/javascript,Object.defineProperty(process.versions, 'node', { value: '${version}' })`,
];

describe('where the sandbox was not built', () => {
  const unbuilt = (name) => ({ ...MOCKS, [`node_modules/${name}/index.js`]: '' });

  it.each([
    ['20.19.0', MOCKS, 'is not installed', `run: node "PROJECT/${INSTALL}"`],
    ['20.19.0', unbuilt('isolated-vm-5'), 'is not built', `run: node "PROJECT/${INSTALL}"`],
    ['24.1.0', MOCKS, 'is not installed', 'with optional dependencies'],
    [
      '24.1.0',
      unbuilt('isolated-vm'),
      'is not built',
      'run: npm run install --prefix "PROJECT/node_modules/isolated-vm"',
    ],
  ])('`check` on Node %s says how to mend it (%#)', (version, files, cause, remedy) => {
    const project = projectWith(files, DEPENDENCIES);
    const { status, output } = runNode(project, ...asNode(version), CLI, 'check', 'scripted.yaml');
    expect(output).toContain(`${cause} for Node ${version}`);
    expect(output).toContain(remedy.replace('PROJECT', project));
    expect(status).toBe(1);
  });

  it('a server with a script does not start, and mocks without one still load', () => {
    const project = projectWith(MOCKS, DEPENDENCIES);
    expect(runNode(project, CLI, '--port', '0', '--control-port', '0', 'scripted.yaml')).toEqual({
      status: 1,
      output: expect.stringContaining('scripts need the isolated-vm package'),
    });
    expect(runNode(project, CLI, 'check', 'plain.yaml').status).toBe(0);
  });
});

describe('the install script', () => {
  /** Runs it with an npm that notes what it is asked, and installs nothing. */
  function install(version, env) {
    const npm = `#!/bin/sh
      [ "$1" = config ] && echo http://127.0.0.1:4873/ && exit
      echo "$1 in $PWD from $npm_config_registry$npm_config_global" > "$HOME/asked"`;
    const cwd = projectWith({ 'bin/npm': npm }, []);
    chmodSync(join(cwd, 'bin/npm'), 0o755);
    const result = runProgram(process.execPath, [...asNode(version), INSTALL], {
      cwd,
      env: { PATH: join(cwd, 'bin'), HOME: cwd, ...env },
    });
    const note = join(cwd, 'asked');
    return { ...result, asked: existsSync(note) && readFileSync(note, 'utf8').replace(cwd, '.') };
  }

  it('does nothing on Node 22', () => {
    expect(install('22.13.0')).toEqual({ status: 0, output: '', asked: false });
  });

  it("installs into addons/ on Node 20, and a failure does not end the package's install", () => {
    expect(install('20.19.0', { npm_lifecycle_event: 'postinstall', npm_config_global: 'true' })).toEqual({
      status: 0,
      output: expect.stringContaining('was not built'),
      asked: 'ci in ./node_modules/mockwright/addons from http://127.0.0.1:4873/\n',
    });
  });

  it('fails when it is run by hand and builds nothing', () => {
    expect(install('20.19.0').status).toBe(1);
  });
});

it("runs workers, the text process, recordings and --save under Yarn's Plug'n'Play", () => {
  // As Yarn's hook does, this alone knows where packages are, and leaves file handles without `sync`.
  const hook = `
    const Module = require('node:module');
    const promises = require('node:fs/promises');
    const [resolve, open] = [Module._resolveFilename, promises.open];
    process.versions.pnp = '3';
    Module._resolveFilename = (name, ...rest) => {
      if (name === 'pnpapi') return __filename;
      try {
        return resolve(name, ...rest);
      } catch {
        return resolve(name, rest[0], false, { paths: [__dirname + '/cache'] });
      }
    };
    promises.open = async (...args) => Object.assign(await open(...args), { sync: undefined });`;
  const program = `
    require('./mockwright/dist/index.cjs').startServer({ save: 'saved.yaml' }).then(async ({ client, url, close }) => {
      await client.importConfiguration('mocks:\\n' + '  - { path: /a, response: "() => 42" }\\n# ' + 'long '.repeat(5000));
      const recording = await client.startRecording({ target: url, out: 'recorded.yaml' });
      console.log(await (await fetch(recording.url + '/a')).text(), (await client.stopRecording(recording.port)).written);
      await close();
    });`;
  const cwd = projectWith({ '.pnp.cjs': hook, 'use.cjs': program, 'cache/.keep': '' }, RUNTIME_PACKAGES);
  renameSync(join(cwd, 'node_modules/mockwright'), join(cwd, 'mockwright'));
  renameSync(join(cwd, 'node_modules'), join(cwd, 'cache/node_modules'));
  const env = { NODE_OPTIONS: '--require ./.pnp.cjs' };
  expect(runProgram(process.execPath, ['use.cjs'], { cwd, env })).toEqual({ status: 0, output: '42 1\n' });
  expect(readFileSync(join(cwd, 'saved.yaml'), 'utf8')).toContain('() => 42');
});
