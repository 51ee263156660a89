import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, serve } from '../support/server.js';

const FILES = {
  'prices.ts':
    `import { rate } from './lib/tax.js';\nimport { xml } from 'mockwright';\nenum Unit { Euro = 'EUR' }\n` +
    'export const total = (net: number) => xml`<t unit="${Unit.Euro}">${net * rate}</t>`;\n' +
    `export function explode() {\n  throw new Error('boom');\n}`,
  'lib/tax.ts': `import data from '../data.json';\nexport const rate: number = data.rate;`,
  'data.json': '\uFEFF{ "rate": 2 }',
  'greet.js': 'export default (name) => `hello ${name}`;',
  'old.js': 'module.exports = { two: 2 };',
  'counter.ts': 'let count = 0;\nexport const next = () => ++count;',
  'package-user.ts': `import { readFileSync } from 'node:fs';\nexport const read = readFileSync;`,
  'broken.ts': 'export const a = 1;\nexport const b = ;',
};

test('aliases give TypeScript, JavaScript and JSON modules, with what they import', async () => {
  const server = await serve(
    {
      imports: { prices: 'prices.ts', greet: 'greet.js', old: 'old.js', data: 'data.json' },
      response: `(req, { imports }) => [prices.total(3), greet('you'), old.two, imports.data]`,
    },
    { root: folderWith(FILES) },
  );
  const expected = ['<t unit="EUR">6</t>', 'hello you', 2, { rate: 2 }];
  expect((await server.call('/')).json).toEqual(expected);
  expect((await (await server.restart()).call('/')).json).toEqual(expected);
});

test('an error in a module names its file and line', async () => {
  const server = await serve(
    { imports: { prices: 'prices.ts' }, response: '() => prices.explode()' },
    { root: folderWith(FILES) },
  );
  expect((await server.call('/')).json.detail).toContain('prices.ts line 6: Error: boom');
});

test('each mock has its own copy of a module', async () => {
  const counting = (path) => ({ path, imports: { counter: 'counter.ts' }, response: '() => counter.next()' });
  const server = await serve([counting('/a'), counting('/b')], { root: folderWith(FILES) });
  await server.call('/a');
  expect((await server.call('/b')).json).toBe(1);
});

test.each([
  [{ a: 'missing.ts' }, 'missing.ts does not exist'],
  [{ a: 'package-user.ts' }, 'package-user.ts:1:1: cannot import "node:fs"'],
  [{ a: 'broken.ts' }, 'broken.ts:2:18'],
  [{ 'not-a-name': 'old.js' }, 'cannot be the name of a variable'],
  [{ class: 'old.js' }, 'cannot be the name of a variable'],
])('%j is refused', async (imports, message) => {
  const server = await serve([], { root: folderWith(FILES) });
  expect(await server.refusal({ imports, response: '() => 1' })).toContain(message);
});

test('no path, link or nested import leaves the root', async () => {
  const folder = folderWith({
    'secret.json': '"secret"',
    'root/nested.ts': `export { default } from '../secret.json';`,
  });
  symlinkSync(join(folder, 'secret.json'), join(folder, 'root/link.json'));
  const server = await serve([], { root: join(folder, 'root') });
  for (const path of [
    '../secret.json',
    join(folder, 'secret.json'),
    'link.json',
    'nested.ts',
    '../absent.json',
  ]) {
    expect(await server.refusal({ imports: { a: path }, response: '() => a' })).toContain(
      'outside the root folder',
    );
  }
});
