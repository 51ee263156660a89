import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { configuredServer } from '../config/configured-server.js';
import { folderWith, serve } from '../support/server.js';

const FILES = {
  'my orders.ts': `let calls = 0;
export const isOpen = (req: Request) => req.query.shut === undefined && ++calls > 0;
export const find = (req: Request) => ({ id: req.params.id, calls });
export const tag = () => ({ 'x-tag': 'order' });
export const limit = 3;
export function fail() {
  throw new Error('boom');
}
export default () => 'the default';`,
  'old.cjs': `module.exports = () => 'whole';`,
};

test('an export stands wherever a script does, and the fields of a mock share one copy of its module', async () => {
  const from = (name) => `./my orders.ts#${name}`;
  const server = await serve(
    [
      {
        path: '/orders/:id',
        predicate: from('isOpen'),
        response: from('find'),
        responseHeaders: from('tag'),
      },
      { path: '/choice', responses: [{ response: './my orders.ts' }, { response: 'old.cjs' }] },
      { path: '/comment', response: `() => 'inline' // see ./old.cjs#x` },
    ],
    { root: folderWith(FILES) },
  );
  expect(await server.call('/orders/7')).toMatchObject({
    json: { id: '7', calls: 1 },
    headers: { 'x-tag': 'order' },
  });
  expect((await server.call('/orders/7?shut')).status).toBe(404);
  const verdict = await server.control('/api/verify', { json: { predicate: from('isOpen'), times: 1 } });
  expect(verdict.json).toMatchObject({ ok: true });

  const restarted = await server.restart('yaml');
  expect((await restarted.call('/orders/8')).json.id).toBe('8');
  expect((await restarted.call('/choice')).text).toBe('the default');
  expect((await restarted.call('/choice')).text).toBe('whole');
  expect((await restarted.call('/comment')).text).toBe('inline');
});

test('faults name the file, the export and the line', async () => {
  const server = await serve(
    [
      { path: '/fail', response: './my orders.ts#fail' },
      { path: '/limit', response: './my orders.ts#limit' },
    ],
    { root: folderWith(FILES) },
  );
  expect((await server.call('/fail')).json.detail).toContain(
    'response threw at my orders.ts line 7: Error: boom',
  );
  expect((await server.call('/limit')).json.detail).toContain('"limit" of my orders.ts is not a function');
  expect(await server.refusal({ response: './my orders.ts#fnd' })).toContain(
    'has no export "fnd"; did you mean "find"?',
  );
  expect(await server.refusal({ response: './absent.ts#a' })).toContain('absent.ts does not exist');
  expect(await server.refusal({ response: '../outside.ts#a' })).toContain('outside the root folder');
});

test('--watch follows a module and what it imports', async () => {
  const folder = folderWith({
    'm.yaml': 'mocks: [{ path: /a, response: ./a.ts#answer }]',
    'a.ts': `import { word } from './word.ts';\nexport const answer = () => word;`,
    'word.ts': `export const word = 'one';`,
  });
  const server = await configuredServer(folder, { files: ['m.yaml'], watch: true });
  await server.edit(() => writeFileSync(join(folder, 'word.ts'), `export const word = 'two';`));
  expect(await server.get('/a')).toBe('two');
});

test('importing a name that a file lacks gives a warning', async () => {
  const root = folderWith({
    'a.ts': `import { totl, Kind, Cart, Shape, more } from './lib.ts';
import { rows } from './rows.csv';
import { size } from './data.json';
import { made } from './open.cjs';
export default (shape: Shape) => [totl, Kind.A, new Cart(), more, rows, size, made];`,
    'lib.ts': `export const total = 1; export enum Kind { A } export class Cart {} export type Shape = {}; export * from './more.ts';`,
    'more.ts': 'export const { more } = { more: 1 };',
    'open.cjs': `module.exports = Object.fromEntries([['made', 1]]);`,
    'rows.csv': 'a\n1',
    'data.json': '{ "size": 1 }',
  });
  const server = await serve([], { root });
  const { json } = await server.control('/api/try', {
    json: { mock: { response: './a.ts' }, checkOnly: true },
  });
  expect(json.warnings.map(({ message }) => message)).toEqual([
    expect.stringMatching(/a\.ts:5:\d+: "\.\/lib\.ts" has no export "totl"; did you mean "total"/),
    expect.stringContaining('has no export "rows"; its rows are the default export'),
  ]);
});

test('handlers takes no single export', async () => {
  const root = folderWith({
    'a.ts': 'export const a = () => {};',
    'a.wsdl': readFileSync('mocks/bank/bank.wsdl'),
  });
  const server = await serve([], { root });
  expect(await server.refusal({ wsdl: 'a.wsdl', handlers: './a.ts#a' })).toContain('takes a whole module');
});
