import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { folderWith } from '../support/folder.js';
import { BILLING, serveIn, soapCall } from './soap-calls.js';

const NAMESPACE = /targetNamespace="(.*?)"/.exec(readFileSync(BILLING, 'utf8'))[1];
const call = (server, operation) => soapCall(server, `<${operation} xmlns="${NAMESPACE}"/>`);
const PAY = `() => ({ receiptId: 'mine', paidAt: '2025-01-15T09:30:00Z' })`;

const serveWith = (files, more) =>
  serveIn(folderWith({ 'billing.wsdl': readFileSync(BILLING), ...files }), {
    name: 'billing',
    wsdl: 'billing.wsdl',
    handlers: './h.ts',
    validate: false,
    ...more,
  });

test('each export answers its operation, the others keep their samples, and a dump keeps both', async () => {
  const first = await serveWith(
    { 'h.ts': `export const PayInvoice = ${PAY};\nexport const invoices = [];` },
    { operations: { PayInvoice: { headers: { 'x-own': 'kept' } } } },
  );
  expect(first.warnings).toEqual([]);
  const server = await first.restart();
  expect(await call(server, 'PayInvoice')).toMatchObject({
    data: { receiptId: 'mine' },
    headers: { 'x-own': 'kept' },
  });
  expect((await call(server, 'GetInvoice')).data).toHaveProperty('invoice.number');
});

test('every way to export counts', async () => {
  const ways = {
    'function.ts': `export async function PayInvoice() { return (${PAY})(); }`,
    'object.ts': `const all = { pay: ${PAY}, PayInvoice() { return this.pay(); } };\nexport default all satisfies object;`,
    'pattern.ts': `export const { PayInvoice } = { PayInvoice: ${PAY} };`,
    'star.ts': `export * from './function.ts';`,
    'renamed.ts': `export { PayInvoice } from './function.ts';`,
    'common.cjs': `module.exports = { PayInvoice: ${PAY} };`,
    'built.ts': `export default new (class { PayInvoice() { return (${PAY})(); } })();`,
  };
  const server = await serveWith(ways, { handlers: 'function.ts' });
  for (const handlers of Object.keys(ways)) {
    await server.control('/api/configuration', {
      method: 'PUT',
      json: { wsdl: 'billing.wsdl', handlers, validate: false },
    });
    expect([handlers, (await call(server, 'PayInvoice')).data.receiptId]).toEqual([handlers, 'mine']);
    expect((await call(server, 'GetInvoice')).data).toHaveProperty('invoice.number');
  }
  expect(server.warnings).toEqual([]);
});

test("an entry's own body wins, and the mock's answers what is left", async () => {
  const server = await serveWith(
    { 'h.ts': `export const PayInvoice = ${PAY};\nexport const GetInvoice = () => fault('handler');` },
    { response: `() => fault('rest')`, operations: { GetInvoice: { response: `() => fault('entry')` } } },
  );
  expect((await call(server, 'PayInvoice')).data.receiptId).toBe('mine');
  expect((await call(server, 'GetInvoice')).data.faultstring).toBe('entry');
  expect((await call(server, 'ListInvoices')).data.faultstring).toBe('rest');
});

test.each([
  [
    'export const payInvoice = () => {};',
    'exports "payInvoice", which answers no operation; did you mean "PayInvoice"?',
  ],
  ['export default { GetInvocie() {} };', 'did you mean "GetInvoice"?'],
  ['export const other = 1;', 'is named after an operation; the operations are GetInvoice, '],
])('%s gets a warning', async (source, warning) => {
  expect((await serveWith({ 'h.ts': source })).warnings).toEqual([expect.stringContaining(warning)]);
});

test('faults give the file and line', async () => {
  const server = await serveWith({
    'h.ts': `export function PayInvoice() {\n  throw new Error('boom');\n}`,
    'bad.ts': 'export const a = 1;\nexport const b = ;',
    'built.ts': 'export default Object.fromEntries([]);',
  });
  expect((await call(server, 'PayInvoice')).data.faultstring).toBe(
    'mock "billing": handlers.PayInvoice threw at h.ts line 2: Error: boom',
  );
  expect(await server.refusal({ wsdl: 'billing.wsdl', handlers: 'bad.ts' })).toMatch(
    /handlers: .*bad.ts:2:18/,
  );
  expect(await server.refusal({ wsdl: 'billing.wsdl', handlers: 'built.ts', body: '<a/>' })).toContain(
    'only when it runs',
  );
  expect(await server.refusal({ handlers: 'h.ts' })).toContain('means something only beside');
});
