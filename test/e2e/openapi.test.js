// A generated client drives the mocks, TypeScript judges our declarations, and another validator our samples.
import { spawnSync } from 'node:child_process';
import { symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { ORDER, SHOP } from '../openapi/api-files.js';
import { runCli, serveCli } from '../support/cli.js';
import { folderWith } from '../support/folder.js';
import { toolFile } from './openapi-tools/tools.js';

const ACCEPTED = { status: 0, output: '' };
const OPTIONS = { strict: true, module: 'nodenext', target: 'es2022', types: [] };

function node(cwd, ...args) {
  const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, encoding: 'utf8' });
  return { status, output: stdout + stderr };
}

const tsc = (cwd) => node(cwd, resolve('node_modules/typescript/bin/tsc'));

const HANDLERS = `
import type { Handlers } from './shop.js';

export const payOrder: Handlers['payOrder'] = ({ input }, { state }) => {
  const order = state['/orders']?.[input.path.orderId];
  if (!order) return { paid: false, reason: 'No order ' + input.path.orderId.toFixed(1) };
  order.status = 'paid';
  return { paid: true };
};

const right: Handlers['getOrder'][] = [() => reply({ status: 404, body: { message: 'None' } })];
// @ts-expect-error
const wrongBody: Handlers['payOrder'] = () => ({ paid: 'yes' });
// @ts-expect-error
const wrongStatus: Handlers['getOrder'] = () => reply({ status: 418 });
// @ts-expect-error
const wrongPair: Handlers['getOrder'] = () => reply({ status: 200, body: { message: 'None' } });
// @ts-expect-error
const wrongInput: Handlers['listOrders'] = ({ input }) => void (input.query.status === 'lost');
// @ts-expect-error
const onlyOnServer: Handlers['createOrder'] = ({ input }) => void input.body.id.toFixed();
`;

const CLIENT = `
import createClient from 'openapi-fetch';
import type { paths } from './client-types.js';

export async function shop(baseUrl: string) {
  const client = createClient<paths>({ baseUrl });
  const order = { ...${JSON.stringify(ORDER)}, id: 0, status: 'open' as const };
  const created = await client.POST('/orders', { body: order });
  const params = { path: { orderId: created.data!.id } };
  const headers = { authorization: 'Bearer test' };
  return {
    created: created.response.status,
    refused: (await client.POST('/orders', { body: { ...order, lines: [] } })).error?.message,
    anonymous: (await client.POST('/orders/{orderId}/payment', { params })).response.status,
    paid: (await client.POST('/orders/{orderId}/payment', { params, headers })).data?.paid,
    listed: (await client.GET('/orders', { params: { query: { status: 'paid', limit: 5 } } })).data?.items.map(({ email }) => email),
    changed: (await client.PATCH('/orders/{orderId}', { params, body: { status: 'shipped' } })).data?.status,
    deleted: (await client.DELETE('/orders/{orderId}', { params })).response.status,
    gone: (await client.GET('/orders/{orderId}', { params })).error?.message,
    unknown: (await client.POST('/orders/{orderId}/payment', { params, headers })).data?.reason,
  };
}
`;

test('a generated client works against typed handlers and remembered orders', async () => {
  const cwd = folderWith({
    'package.json': '{ "type": "module" }',
    'tsconfig.json': JSON.stringify({ compilerOptions: { ...OPTIONS, outDir: 'out' } }),
    'mocks.yaml': JSON.stringify({
      openapi: SHOP,
      handlers: 'handlers.ts',
      remember: true,
      validateResponses: true,
    }),
    'handlers.ts': HANDLERS,
    'client.ts': CLIENT,
  });
  symlinkSync(toolFile(''), join(cwd, 'node_modules'));
  expect(node(cwd, toolFile('openapi-typescript/bin/cli.js'), SHOP, '-o', 'client-types.d.ts').status).toBe(
    0,
  );
  expect(await runCli(['types', SHOP, '--out', 'shop.d.ts'], { cwd })).toMatchObject({ code: 0, stderr: '' });
  expect(tsc(cwd)).toEqual(ACCEPTED);

  const { url } = await serveCli(['mocks.yaml'], { cwd });
  const run = `import { shop } from './out/client.js'; console.log(JSON.stringify(await shop('${url}/v1')))`;
  expect(JSON.parse(node(cwd, '--input-type=module', '-e', run).output)).toEqual({
    created: 201,
    refused: 'body /lines: must NOT have fewer than 1 items',
    anonymous: 401,
    paid: true,
    listed: [ORDER.email],
    changed: 'shipped',
    deleted: 204,
    gone: 'no item has the id "1"',
    unknown: 'No order 1.0',
  });
});

test.each([
  '3.0/json/discriminators',
  '3.0/json/schema-circular',
  '3.1/json/schema-types',
  '2.0/json/petstore',
])('the declarations of %s compile', async (name) => {
  const cwd = folderWith({ 'tsconfig.json': JSON.stringify({ compilerOptions: OPTIONS }) });
  const file = toolFile(`@readme/oas-examples/${name}.json`);
  expect((await runCli(['types', file, '--out', 'api.d.ts'], { cwd })).code).toBe(0);
  expect(tsc(cwd)).toEqual(ACCEPTED);
});

test('every reply for @readme/oas-examples is valid, where a finite one can be', { timeout: 300_000 }, () => {
  const folders = ['2.0', '3.0', '3.1'].map((version) => toolFile(`@readme/oas-examples/${version}`));
  const lines = node('.', 'test/e2e/openapi-corpus.js', ...folders)
    .output.trim()
    .split('\n');
  expect(JSON.parse(lines.pop()).judged).toBeGreaterThan(500);
  // Its node requires a parent, for ever.
  expect(lines.filter((line) => !/circular-request-bodies\.\w+ POST \/direct/.test(line))).toEqual([]);
});
