// Uses the built package from a project outside the checkout, as a user who has installed it does.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { projectWith, runNode as run, RUNTIME_PACKAGES } from '../support/user-project.js';

const TSC = resolve('node_modules/typescript/bin/tsc');
const STRICT = {
  strict: true,
  noUncheckedIndexedAccess: true,
  exactOptionalPropertyTypes: true,
  skipLibCheck: false,
  module: 'nodenext',
  target: 'es2022',
  lib: ['es2022'],
  types: ['node'],
};

beforeAll(() => {
  const { status, output } = run('.', TSC, '-p', 'tsconfig.build.json');
  if (status !== 0) throw new Error(output);
});

test('the declarations check in a strict project that has only @types/node', () => {
  const source = `
    import { crypto, fake, fault, jwt, MockwrightClient, reply, startServer, xml } from 'mockwright';
    import type { Call, Context, Mock, Request, XmlNode } from 'mockwright';

    interface Order { id: string }
    const order: Order = { id: '1' };
    const idOf = (req: Request<Order>, { state }: Context<{ seen: number }>) => req.json.id + state.seen;
    const mock: Mock = {
      predicate: (req) => req.soap.name() === 'Order',
      responseHeaders: async (req) => ({ 'x-method': req.method }),
      responses: [{ response: (req, { state }) => reply({ body: xml\`<a>\${req.text}\${state.n}</a>\` }) }, { body: order }],
      operations: { Ask: { response: (req) => { const node: XmlNode = req.soap; return fault(node.text()); } } },
      unmatched: { response: (req) => req.path.join(fake.email()) },
    };
    await using server = await startServer({ mocks: [mock, { body: order }, { response: idOf }], limits: { scriptMs: 1 } });
    const client = new MockwrightClient(server.controlUrl, { token: 'a' });
    await client.updateMock('a', await client.getMock('a'));
    await client.verify({ sequence: [{ predicate: (req) => req.headers.host === 'a' }] });
    const priced = (req: Request, { vars }: Context<object, Order>) =>
      reply({ delay: { min: 1, max: '2s' }, callbacks: [{ url: req.text, body: vars.id }, req.text] });
    await client.addMock({ vars: order, initialState: order, response: priced, soap: true, replyTo: { delay: 1 } });
    await client.verify({ vars: order, predicate: (req, { vars }) => req.text === vars.id });
    export const calls: Call[] = (await client.calls({ matched: false })).calls;

    // @ts-expect-error
    await client.addMock({ response: (req) => req.nothing });
    // @ts-expect-error
    await client.addMock({ status: 200 });
    await client.addMock({
      predicate: (req, context) => req.wsse?.check('a') && context.jwt.verify(req.headers.token).exp,
      response: () => jwt.sign({ n: crypto.hash('md5', '', 'bytes').byteLength }, { expiresIn: '1h' }),
    });
    // @ts-expect-error
    crypto.hash('sha3', '');
    // @ts-expect-error
    reply({ callbacks: [{ url: 'a', bodyFile: 'b' }] });
    // @ts-expect-error
    fake.nothing();`;
  const tsconfig = { compilerOptions: { ...STRICT, noEmit: true } };
  const project = projectWith({ 'use.mts': source, 'tsconfig.json': JSON.stringify(tsconfig) }, [
    '@types/node',
  ]);
  expect(run(project, TSC)).toEqual({ status: 0, output: '' });
});

test("the manual's example passes in a user's vitest run, with no Node flags", { timeout: 120_000 }, () => {
  const [, example] = /```ts\n(.*?)```/s.exec(readFileSync('docs/library.md', 'utf8'));
  const files = { 'package.json': '{ "type": "module" }', 'orders.test.ts': example };
  const project = projectWith(files, [...RUNTIME_PACKAGES, 'vitest']);
  expect(run(project, 'node_modules/vitest/vitest.mjs', 'run')).toEqual({
    status: 0,
    output: expect.stringMatching(/Tests +1 passed/),
  });
});

test("the manual's contracts type-check, and pass in a user's vitest run", { timeout: 120_000 }, () => {
  const [, example] = /```ts\n(.*?)```/s.exec(readFileSync('docs/contracts.md', 'utf8'));
  const mistake = `
    // @ts-expect-error
    contracts.push({ name: 'a', request: { path: '/' }, response: { script: (res) => res.status === '200' } });`;
  const tsconfig = { compilerOptions: { ...STRICT, skipLibCheck: true, noEmit: true } };
  const files = {
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify(tsconfig),
    'notes.test.ts': example + mistake,
  };
  const project = projectWith(files, [...RUNTIME_PACKAGES, 'vitest', '@types/node']);
  expect(run(project, TSC)).toEqual({ status: 0, output: '' });
  expect(run(project, 'node_modules/vitest/vitest.mjs', 'run')).toEqual({
    status: 0,
    output: expect.stringMatching(/Tests +2 passed/),
  });
});

test('a program that tsc compiled to CommonJS serves its functions, and exits by itself', () => {
  const source = `
    import { startServer, xml } from 'mockwright';
    void startServer({ mocks: [{ async response(req) { return xml\`<a>\${await req.method}</a>\`; } }] }).then(async (server) => {
      console.log(await (await fetch(server.url)).text());
      await server.close();
    });`;
  const tsconfig = { compilerOptions: { ...STRICT, target: 'es2016', skipLibCheck: true } };
  const project = projectWith({ 'use.cts': source, 'tsconfig.json': JSON.stringify(tsconfig) }, [
    ...RUNTIME_PACKAGES,
    '@types/node',
  ]);
  expect(run(project, TSC)).toEqual({ status: 0, output: '' });
  expect(run(project, 'use.cjs')).toEqual({ status: 0, output: expect.stringContaining('<a>GET</a>') });
});

test('`require` works under Jest with no configuration, also for objects and dates of its realm', () => {
  const source = `
    const { startServer, xml } = require('mockwright');

    test('serves', async () => {
      const mocks = [{ imports: { tax: './tax.js' }, vars: { net: 10 }, response: (req, { vars }) => xml\`<a>\${tax.gross(vars.net)}</a>\` }];
      const { url, client, close } = await startServer({ mocks, limits: { journalEntries: 5 } });
      try {
        expect(await (await fetch(url)).text()).toBe('<a>12</a>');
        await expect(client.verify({ times: 2 })).rejects.toThrow('but got 1');
        expect(await client.setClock({ now: new Date(0), frozen: true })).toMatchObject({ now: new Date(0).toJSON() });
      } finally {
        await close();
      }
    });`;
  const files = {
    'package.json': '{}',
    'tax.js': 'export const gross = (net) => net * 1.2;',
    'a.test.js': source,
  };
  expect(run(projectWith(files, RUNTIME_PACKAGES), resolve('node_modules/jest/bin/jest.js'))).toEqual({
    status: 0,
    output: expect.stringMatching(/Tests: +1 passed/),
  });
});
