// TypeScript's own compiler judges what `mockwright types` writes. A line under `@ts-expect-error` must be refused.
import { spawnSync } from 'node:child_process';
import { cpSync, readFileSync, realpathSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { globSync } from 'tinyglobby';
import { beforeAll, expect, test } from 'vitest';
import { DiskFiles } from '../../src/engine/registry/disk-files.js';
import { describedTypes } from '../../src/service/described-service.js';
import { writeDeclarations } from '../../src/service/write-declarations.js';
import { wsdlsWithValues } from '../soap/generated-schemas.js';
import { BILLING, fixture } from '../soap/soap-calls.js';
import { folderWith } from '../support/folder.js';

const ACCEPTED = { status: 0, output: '' };
const STRICT = { strict: true, noEmit: true, skipLibCheck: false, module: 'nodenext', target: 'es2022' };
const STRICTER = { noUncheckedIndexedAccess: true, exactOptionalPropertyTypes: true, noUnusedLocals: true };

function tsc(cwd, ...args) {
  const program = resolve('node_modules/typescript/bin/tsc');
  const { status, stdout, stderr } = spawnSync(process.execPath, [program, ...args], {
    cwd,
    encoding: 'utf8',
  });
  return { status, output: stdout + stderr };
}

function check(files, { installed = true, ...options } = {}) {
  const compilerOptions = {
    ...STRICT,
    types: [],
    typeRoots: [join(realpathSync('node_modules'), '@types')],
    ...options,
  };
  const project = folderWith({ ...files, 'tsconfig.json': JSON.stringify({ compilerOptions }) });
  for (const part of installed ? ['package.json', 'dist/types', 'types'] : [])
    cpSync(part, join(project, 'node_modules/mockwright', part), { recursive: true });
  return tsc(project);
}

const declarationsOf = async (wsdl) =>
  writeDeclarations(await describedTypes({ wsdl: resolve(wsdl) }, new DiskFiles()), basename(wsdl));

beforeAll(() => {
  const { status, output } = tsc('.', '-p', 'tsconfig.build.json');
  if (status !== 0) throw new Error(output);
});

/** Each line becomes a statement of its own: in a list, one function that returns `any` would cover for the others. */
const statements = (comment) => (type, lines) =>
  lines
    .trim()
    .split('\n')
    .map((handler) => `${comment}\n{ const handler: ${type} = ${handler}; void handler; }`)
    .join('\n');
const right = statements('');
const wrong = statements('// @ts-expect-error');

const HANDLERS = `
  import type { Handlers, Input, Output, Result } from './shapes.js';
  import type { Handlers as Library } from './library.js';

  const closed = () => fault({ name: 'Closed', detail: { mood: 'glad' } });
  const pagesOf = (item: Input.AnyItem) => (item.$type === 'Book' ? item.pages : 0);
  const money: Output.Money = { '#text': 5, currency: 'EUR' };
  ${right(
    "Handlers['Echo']",
    `(req) => req.input
    async ({ input }) => ({ count: input.tag.length + (input.count ?? 0), text: input.amount?.padStart(9) })
    ({ input }) => ({ count: input.item && pagesOf(input.item), cash: input.cash, numbers: input.numbers?.map(Math.abs) })
    () => ({ id: 1n, amount: 1.5, day: new Date(), bytes: new Uint8Array(), text: null, price: money, '@id': 'a' })
    () => ({ item: { $type: 'Book', title: 'a', pages: 1 }, tree: { size: 1, twig: { size: 2 } }, '{urn:x}more': 1 })
    (req) => reply({ status: 201, body: { mood: 'glad' }, soapHeader: { Session: req.inputHeaders.Session ?? null } })
    async (req) => (req.input.flag ? closed() : reply({ body: fault('no') }))
    () => fault({ code: 'Client', detail: { anything: 1 } })
    (_, context) => context.fault({ name: 'Closed' })
    (req) => xml\`<Shapes>\${req.soap.text('text')}</Shapes>\`
    () => ({ tag: [crypto.hmac('sha256', 'key', crypto.randomUUID()), jwt.sign({}), fake.email()] })
    () => '<Shapes/>'
    () => {}`,
  )}
  ${wrong(
    "Handlers['Echo']",
    `(req) => ({ text: req.input.txet })
    (req) => ({ count: req.input.amount })
    (req) => ({ count: req.input.id })
    (req) => ({ count: req.input.item?.pages })
    (req) => ({ count: req.inputHeaders.Session.number })
    (): Result<'Echo'> => ({ text: 'a', cuont: 1 })
    () => ({ mood: 'sad' })
    () => ({ tag: 'one' })
    () => ({ tree: {} })
    async () => ({ flag: 'yes' })
    () => 'text'
    () => reply({ body: { text: 'a', cuont: 1 } })
    () => reply({ status: 200, soapHeader: { Session: { number: '1' } } })
    () => fault({ name: 'Open' })
    () => fault({ name: 'Closed', detail: { mood: 1 } })
    () => { throw fault({ name: 'Closed', detail: { mood: 'glad', more: 1 } }); }`,
  )}
  ${right("Handlers<{ sum: number }>['count-pair']", '({ input }, { state }) => (state.sum += input.second.number)')}
  ${wrong(
    "Handlers<{ sum: number }>['count-pair']",
    `closed
    () => ({ retrun: 1 })
    (_, { state }) => state.total`,
  )}
  ${wrong("Handlers['Notify']", '() => ({ return: 1 })')}
  ${wrong("Handlers['Ecco']", '() => {}')}
  ${right("Library['search']", "({ input }) => [{ title: 'a', year: input.query?.year ?? 0, tags: input.shelves }]")}
`;

const WITH_PACKAGE = `
  import { fault, reply } from 'mockwright';
  import type { Handlers } from './shapes.js';
  ${right(
    "Handlers['Echo']",
    `(req) => reply({ body: { text: req.wsse?.username }, delay: '1s' })
    () => fault({ name: 'Closed' })
    () => fault('no')`,
  )}
  ${wrong(
    "Handlers['Echo']",
    `() => reply({ body: { count: 'one' } })
    () => fault({ name: 'Open' })
    (req) => req.nothing
    () => ({ text: crypto.hash('sha3', '') })
    () => ({ count: jwt.sign({}) })
    () => globalThis.reply({ staus: 200 })`,
  )}
`;

const handlerFiles = async () => ({
  'shapes.d.ts': await declarationsOf(fixture('shapes.wsdl')),
  'library.d.ts': await declarationsOf(fixture('library.wsdl')),
  'handlers.ts': HANDLERS,
});

test.each([
  ["a browser's", { lib: ['es2022', 'dom'] }],
  ["Node's", { lib: ['es2022'], types: ['node'] }],
  ["a browser's and Node's", { lib: ['es2022', 'dom'], types: ['node'] }],
  ['no other', { lib: ['es2022'], ...STRICTER }],
])('right handlers pass and wrong ones do not, beside %s globals', async (_, options) => {
  // The package's own declarations need Node's.
  const skipLibCheck = !options.types;
  const files = { ...(await handlerFiles()), 'imported.ts': WITH_PACKAGE };
  expect(check(files, { ...options, skipLibCheck })).toEqual(ACCEPTED);
});

test('the same holds where the package is not installed', async () => {
  expect(check(await handlerFiles(), { installed: false })).toEqual(ACCEPTED);
});

test("the declarations of all the project's WSDLs are sound, side by side", async () => {
  const wsdls = globSync('{mocks,schemas,test}/**/*.wsdl');
  expect(wsdls).toContain('schemas/billing.wsdl');
  const files = await Promise.all(
    wsdls.map(async (wsdl, at) => [`service-${at}.d.ts`, await declarationsOf(wsdl)]),
  );
  expect(check(Object.fromEntries(files), { types: ['node'] })).toEqual(ACCEPTED);
});

test('whatever req.input can be has its declared type, and may be returned', async () => {
  const files = {};
  for (const [at, { wsdl, values }] of fc.sample(wsdlsWithValues, { numRuns: 40, seed: 1 }).entries()) {
    files[`service-${at}.d.ts`] = await declarationsOf(join(folderWith({ 'a.wsdl': wsdl }), 'a.wsdl'));
    files[`values-${at}.ts`] = `
      import type { Handlers, Operations } from './service-${at}.js';
      export const values: Operations['Run']['input'][] = ${inspect(values, { depth: null })};
      export const Run: Handlers['Run'] = (req) => req.input;`;
  }
  expect(check(files, { types: ['node'] })).toEqual(ACCEPTED);
});

test.each([true, false])(
  "the bank's handlers pass without Node's types; package installed: %s",
  (installed) => {
    const read = (name) => [name, readFileSync(`mocks/bank/${name}`, 'utf8')];
    const files = Object.fromEntries(['bank.d.ts', 'handlers.ts'].map(read));
    if (!installed) files['tables.d.ts'] = readFileSync('types/tables.d.ts', 'utf8');
    expect(check(files, { installed, ...STRICTER, noUncheckedIndexedAccess: false })).toEqual(ACCEPTED);
    files['handlers.ts'] = files['handlers.ts'].replace('owner:', 'ower:');
    expect(check(files, { installed }).output).toContain("'owner' is missing");
  },
);

test("the manual's handlers pass", async () => {
  const examples = [...readFileSync('docs/types.md', 'utf8').matchAll(/```ts\n(.*?)```/gs)];
  const files = {
    'billing.d.ts': await declarationsOf(BILLING),
    'billing-handlers.ts': examples.map(([, code]) => code).join(''),
  };
  expect(examples).not.toEqual([]);
  expect(check(files, { types: ['node'] })).toEqual(ACCEPTED);
});
