import { expect, test } from 'vitest';
import { stringify } from 'yaml';
import { folderWith, serve } from '../support/server.js';

// In each of these, § stands just before the fault.
const BODY = '{\n  const a = 1;\n\n  const b = a +§* 2;\n  return b;\n}';
const SCRIPTS = [
  `(req, { state }) => ${BODY}`,
  `async (req: Request, { state }: Context): Promise<number> => ${BODY}`,
  `<T>(req: T) => ${BODY}`,
  `// a comment\nfunction (req) ${BODY}`,
  'function (req: Request) { return 1 +§* 2; }',
  '(req) => {\n  return [1].map((a, b) => {\n    retrun §a;\n  });\n}',
  '(req) => ({\n  a: 1\n  §b: 2,\n})',
  '(req) => {\n  const a = 1\n  const b = §"open;\n}',
  '(req) => {\n  const a: Map<string, §;\n}',
  '(req: Request) => {\n  const a: number = 1; const §a: number = 2;\n}',
  '(req: Request) => {\n  const a: number = §await f();\n}',
  '(req: Request) => {\n  const a: RegExp = §/(/;\n}',
  `(req) => {\n  const a = '😀 "é" \\n\t\u00a0\u2028', b = §;\n}`,
  '(req: Request): number => 1; §2',
];

function placeOf(marked) {
  const lines = marked.slice(0, marked.indexOf('§')).split(/\r?\n/);
  return { line: lines.length, column: lines.at(-1).length + 1 };
}
const unmarked = (text) => text.replace('§', '');
const asAscii = (json) =>
  json.replace(/[^\n -~§]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
const yamlAs = (defaultStringType) => (response) =>
  stringify({ path: '/a', response }, { defaultStringType, defaultKeyType: 'PLAIN', lineWidth: 0 });

test.each([
  ['a block scalar', yamlAs('BLOCK_LITERAL')],
  ['a block scalar with CRLF', (script) => yamlAs('BLOCK_LITERAL')(script).replaceAll('\n', '\r\n')],
  ['a folded scalar', yamlAs('BLOCK_FOLDED')],
  ['single quotes', yamlAs('QUOTE_SINGLE')],
  ['double quotes', yamlAs('QUOTE_DOUBLE')],
  ['long escapes', (script) => yamlAs('QUOTE_DOUBLE')(script).replace('😀 ', '\\U0001F600\\x20')],
  ['JSON', (response) => JSON.stringify({ path: '/a', response }, null, 2)],
  ['JSON in ASCII', (response) => asAscii(JSON.stringify({ path: '/a', response }, null, 2))],
])('a syntax error in %s has its line and column, in a file and in the editor', async (_, write) => {
  const server = await serve();
  const expected = SCRIPTS.map((script) => [placeOf(write(script))]);
  const [inFile, inEditor] = [[], []];
  for (const script of SCRIPTS) {
    const text = unmarked(write(script));
    inFile.push((await server.control('/api/configuration', { body: text })).json.errors);
    inEditor.push((await server.control('/api/try', { json: { mock: text, checkOnly: true } })).json.errors);
  }
  expect(inFile).toMatchObject(expected);
  expect(inEditor).toMatchObject(expected);
});

test('a syntax error says where it is in the script', async () => {
  const server = await serve();
  for (const script of [...SCRIPTS, '(req) => {\n  if (req) {\n}§']) {
    const { line, column } = placeOf(script);
    expect(await server.refusal({ response: unmarked(script) })).toContain(
      `(line ${line}, column ${column} of the script)`,
    );
  }
});

test('a module with a fault, or with TypeScript that would be dropped, is refused with the place', async () => {
  const rows = [
    [`export const f = (req, { state }) => ${BODY}`, 'Unexpected token'],
    ['export const a: number = 1; const b: RegExp = §/(/;', 'regular expression'],
    ['export const a: number = 1;\r\nexport const §a: number = 2;', 'already been declared'],
    ['export §namespace Tax { export const rate = 1 }', 'namespace'],
    ['\n§module Tax.Rates { export function f() {} }', 'namespace'],
    ['§namespace A { export namespace B { export enum C { D } } }', 'namespace'],
    ['const a = { b: 1 };\n§export import b = a.b;', 'export import'],
    ['import * as a from "./0";\nimport f = §a.f;\nf();', 'const a = b.c'],
    ['§declare const enum Rate { Low = 1 }', 'declare'],
    ['const rate = 1;\nexport { §rtae };', 'rtae'],
    ['export class A {\n  §@logged f() {}\n}', 'decorators'],
    ['export class A {\n  §accessor a = 1;\n}', 'accessor'],
    ['export const a: number = §await f();', 'await'],
    ['export const a: string = §import.meta.url;', 'import.meta'],
  ];
  const root = folderWith(Object.fromEntries(rows.map(([source], at) => [`${at}.ts`, unmarked(source)])));
  const server = await serve([], { root });
  for (const [at, [source, words]] of rows.entries()) {
    const { line, column } = placeOf(source);
    expect
      .soft(await server.refusal({ imports: { a: `${at}.ts` }, response: '() => a' }).catch(String), source)
      .toMatch(new RegExp(`${at}\\.ts:${line}:${column}: .*${words}`));
  }
  expect(await server.refusal({ response: 'namespace A { export const b = 1 }\n() => A.b' })).toContain(
    'namespace',
  );
});

test('all other TypeScript that has a meaning at run time works', async () => {
  const rows = [
    'namespace T { export type A = 1; export namespace U { export interface B {} } }\nexport const v: T.A = 1;',
    'declare namespace T { const a: 1 }\ndeclare global { var b: 1 }\nexport const v = 1;',
    'const enum E { A = 2, B = A / 2 }\nexport const v = E.B;',
    'export enum E { A }\nexport enum E { B = 1 }\nexport const v = E.B;',
    'enum E { v = 1 }\nexport { E };\nexport const { v } = E;',
    'abstract class A { constructor(readonly a: number) {} }\n' +
      'class B extends A { constructor(private b = 1) { super(0); } }\nexport const v = new B().b;',
    'import one = require("./one");\nexport const v = one.v;',
    'enum E { v = 1 }\nimport w = E.v;\nexport const v = w;',
    'import { v } from "./one";\ntype T = 1;\ninterface I {}\nexport { v, T, I };',
    'export = { v: 1 };',
    '#!/usr/bin/env node\nexport const v = 1 satisfies number;',
  ];
  const root = folderWith({
    'one.ts': 'export const v = 1;',
    ...Object.fromEntries(rows.map((source, at) => [`${at}.ts`, source])),
  });
  const server = await serve([], { root });
  for (const [at, source] of rows.entries()) {
    await server.add({ path: `/${at}`, imports: { a: `${at}.ts` }, response: '() => a.v' });
    expect.soft((await server.call(`/${at}`)).text, source).toBe('1');
  }
});
