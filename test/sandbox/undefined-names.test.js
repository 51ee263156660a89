import { expect, test } from 'vitest';
import { runCli } from '../support/cli.js';
import { folderWith, serve } from '../support/server.js';

const warningsOf = async (server, mock) =>
  (await server.control('/api/try', { json: { mock, checkOnly: true } })).json.warnings;

test('check warns of each undefined name, with its place and the likely name', async () => {
  const cwd = folderWith({
    'bank.ts': 'export const rate: number = 1;\nexport const fee = (sum: number) => sum * rtae;',
    'mocks.yaml': `mocks:
  - imports: { bank: ./bank.ts }
    predicate: req => bnak.rate
    response: |
      (req: Request) => {
        const fee: number = bnak.fee(1) + bnak.fee(2);
      }
`,
  });
  const { code, stdout, stderr } = await runCli(['check', 'mocks.yaml'], { cwd });
  expect(code).toBe(0);
  expect((stdout + stderr).split('\n').filter((line) => line.includes('not defined'))).toEqual([
    expect.stringMatching(/mocks.yaml:3:23: .*predicate: "bnak" is not defined.*did you mean "bank"/),
    expect.stringMatching(/mocks.yaml:6:29: .*response: "bnak" is not defined/),
    expect.stringMatching(/imports.bank: .*bank.ts:2:43: "rtae" is not defined/),
  ]);
});

test('a name is undefined wherever no scope around it declares it', async () => {
  const server = await serve();
  const rows = [
    ['() => { total = 1; }', ['total']],
    ['() => { { const a = 1; } return { a }; }', ['a']],
    ['(a = b) => { var b; }', ['b']],
    ['() => xml`<a>${id}</a>`', ['id']],
    [
      '() => [process.env, setTimeout, require("fs"), WeakRef]',
      ['process', 'setTimeout', 'require', 'WeakRef'],
    ],
    ['() => class extends Base { a = b; static { c; } [d]() {} }', ['Base', 'b', 'c', 'd']],
    ['() => eval("1") + a?.[b]', ['a', 'b']],
    ['() => { declare const a: number; return a; }', ['a']],
    ['() => (typeof Buffer === "undefined" ? 1 : Buffer.from(""))', []],
    ['function f({ a, b: [c = a], ...d }) { e: for (var g of d) break e; return [f, c, g, arguments]; }', []],
    [
      '(req: Request<Order>) => { enum E { A } try {} catch (e) { return [e, E.A, { k: req.z } as T]; } }',
      [],
    ],
  ];
  for (const [response, names] of rows) {
    const warnings = await warningsOf(server, { response });
    expect(warnings.map(({ message }) => /"(\w+)"/.exec(message)[1])).toEqual(names);
  }
});

test("none of the sandbox's globals is warned of", async () => {
  const server = await serve({ response: '() => Object.getOwnPropertyNames(globalThis)' });
  const { json: names } = await server.call('/');
  expect(names).toContain('reply');
  expect(await warningsOf(server, { response: `() => [${names.join()}]` })).toEqual([]);
});

test('a module sees its own imports, and not the aliases of the mock', async () => {
  const root = folderWith({
    'a.ts': 'import b, * as all from "./b";\nexport const f = () => [b, all, reply, module, other];',
    'b.ts': 'export default 1;',
  });
  const server = await serve([], { root });
  expect(
    await warningsOf(server, { imports: { a: 'a.ts', other: 'b.ts' }, response: '() => a' }),
  ).toMatchObject([
    { field: 'imports.a', message: expect.stringContaining('a.ts:2:48: "other" is not defined') },
  ]);
});

test('a sound script hides no fault of one that is nearly the same', async () => {
  const server = await serve([], { root: folderWith({ 'a.ts': 'export default 1;' }) });
  const imports = { a1: 'a.ts' };
  expect(await warningsOf(server, { imports, response: '() => a1 + 1' })).toEqual([]);
  expect(await warningsOf(server, { imports, response: '() => a2 + 1' })).toHaveLength(1);
  expect(await warningsOf(server, { response: '() => a1 + 2' })).toHaveLength(1);
});
