import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { serveIn } from '../soap/soap-calls.js';
import { folderWith } from '../support/server.js';

const pack = (name, manifest, files, folder = `node_modules/${name}`) =>
  Object.fromEntries(
    Object.entries({ 'package.json': JSON.stringify({ name, ...manifest }), ...files }).map(
      ([file, text]) => [`${folder}/${file}`, text],
    ),
  );

const PACKAGES = {
  ...pack(
    'old',
    { main: 'lib/main' },
    {
      'lib/main.js': `var global = this; with ({ a: 1 }) exports.sloppy = a;
      try { require('fs'); } catch { exports.optional = true; }
      exports.mode = process.env.NODE_ENV; exports.inner = require('inner'); exports.up = require('..').sloppy;
      exports.fail = () => { throw new Error('boom'); };`,
      'sub.js': 'module.exports = "sub";',
    },
  ),
  ...pack('inner', {}, { 'index.js': 'module.exports = "nested";' }, 'node_modules/old/node_modules/inner'),
  ...pack('inner', {}, { 'index.js': 'module.exports = "hoisted";' }),
  ...pack(
    '@scope/new',
    {
      type: 'module',
      exports: {
        '.': { node: './node.js', import: './esm.js', require: './common.cjs' },
        './parts/*': './p/*.js',
        './server': { node: './node.js' },
      },
      imports: { '#own': { node: './node.js', default: './p/one.js' } },
    },
    {
      'esm.js': `import one from '#own'; const _ = () => {}; globalThis.own = 'esm '; _.bind = globalThis.own; export const kind = _.bind + one;`,
      'common.cjs': `exports.kind = 'common';`,
      'p/one.js': `export default 'one';`,
      'node.js': `import 'node:fs';`,
    },
  ),
  ...pack(
    'web',
    { browser: { fs: false, './disk.js': './memory.js' } },
    {
      'index.js': `require('fs'); module.exports = require('./disk');`,
      'disk.js': `require('net');`,
      'memory.js': `module.exports = 'memory';`,
    },
  ),
  ...pack('events', {}, { 'index.js': `module.exports = 'twin';` }),
  ...pack('reader', {}, { 'index.js': `\nconst fs = require('fs');` }),
  ...pack('outer', {}, { 'index.js': `require('reader');` }),
  ...pack('addon', {}, { 'index.js': `require('./build/addon.node');` }),
  ...pack('eager', {}, { 'index.js': `exports.empty = Buffer.alloc(0);` }),
  ...pack('lazy', {}, { 'index.js': `exports.bytes = (text) => Buffer.from(text);` }),
};
const USER = { response: './user.ts' };

test('ES modules and CommonJS are found by exports, imports, main and browser', async () => {
  const root = folderWith({
    ...PACKAGES,
    'user.ts': `import old from 'old'; import sub from 'old/sub'; import { kind } from '@scope/new';
      import one from '@scope/new/parts/one'; import web from 'web'; import twin from 'events'; import common from './user.cjs';
      export default (req) => req.query.fail ? old.fail() : [{ ...old, fail: 0 }, sub, kind, one, web, twin, common];`,
    'user.cjs': `module.exports = require('@scope/new').kind;`,
  });
  const server = await serveIn(root, USER);
  expect((await server.call('/')).json).toEqual([
    { sloppy: 1, optional: true, mode: 'production', inner: 'nested', up: 1, fail: 0 },
    ...['sub', 'esm one', 'one', 'memory', 'twin', 'common'],
  ]);
  expect(server.warnings).toEqual([]);
  expect((await server.call('/?fail=1')).json.detail).toContain('threw at user.ts line 3: Error: boom');
});

test('published packages run, also as pnpm links them', async () => {
  const store = 'node_modules/.pnpm/linked@1/node_modules';
  const root = folderWith({
    ...pack(
      'linked',
      {},
      { 'index.js': `module.exports = require('fastest-levenshtein').distance;` },
      `${store}/linked`,
    ),
    'user.ts': `import distance from 'linked'; import { parse } from 'jsonc-parser';
      export default () => [distance('kitten', 'sitting'), parse('[1, /* two */ 2]')];`,
  });
  const copy = (name, folder) => {
    mkdirSync(join(root, folder), { recursive: true });
    cpSync(join(import.meta.dirname, '../../node_modules', name), join(root, folder, name), {
      recursive: true,
    });
  };
  copy('fastest-levenshtein', store);
  copy('jsonc-parser', 'node_modules');
  symlinkSync('.pnpm/linked@1/node_modules/linked', join(root, 'node_modules/linked'));
  expect((await (await serveIn(root, USER)).call('/')).json).toEqual([3, [1, 2]]);
});

test('what needs Node, or is not there, is refused by name', async () => {
  const cases = {
    outer: `reader/index.js:2:12: cannot import "fs": the package "reader" needs one of Node's modules`,
    addon: 'the package "addon" needs a native addon',
    eager: `eager/index.js:1:17: the package "eager" needs Node's "Buffer"`,
    '@scope/new/server': 'the package "@scope/new" has this only for Node',
    '@scope/new/esm.js': 'does not export "./esm.js"',
    path: `cannot import "path": it is one of Node's modules`,
    absent: 'there is no package "absent" inside the root folder',
  };
  const users = Object.keys(cases).map((name, at) => [
    `${at}.ts`,
    `import '${name}'; export default () => 1;`,
  ]);
  const server = await serveIn(
    folderWith({
      ...PACKAGES,
      ...Object.fromEntries(users),
      'user.ts': `import 'lazy'; export default () => 1;`,
    }),
    USER,
  );
  expect(server.warnings).toEqual([
    expect.stringContaining(`a function of the package "lazy" uses Node's "Buffer"`),
  ]);
  for (const [at, message] of Object.values(cases).entries())
    expect(await server.refusal({ response: `./${at}.ts` })).toContain(message);
});

test('a package above the root, or linked from outside it, is not read', async () => {
  const folder = folderWith({
    ...PACKAGES,
    'root/above.ts': `import 'inner';`,
    'root/linked.ts': `import 'web';`,
    'root/node_modules/keep': '',
  });
  symlinkSync(join(folder, 'node_modules/web'), join(folder, 'root/node_modules/web'));
  const server = await serveIn(join(folder, 'root'));
  for (const response of ['./above.ts', './linked.ts'])
    expect(await server.refusal({ response })).toContain('inside the root folder');
});
