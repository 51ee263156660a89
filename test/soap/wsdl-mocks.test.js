import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { addressPath } from '../../src/soap/wsdl/address-path.js';
import { folderWith, serve } from '../support/server.js';
import { BILLING, fixture, soapCall, V12 } from './soap-calls.js';

const CLI = join(import.meta.dirname, '../../dist/cli.js');
const LIST = '<ListInvoices xmlns="urn:example:billing"/>';

describe('a WSDL given as a file', () => {
  it('serves SOAP 1.1 and 1.2 on the path of its address', async () => {
    const server = await serve([], { files: [BILLING] });
    expect((await soapCall(server, LIST, { path: '/ws/billing' })).version).toBe('1.1');
    expect((await soapCall(server, LIST, { path: '/ws/billing', namespace: V12 })).version).toBe('1.2');
    expect((await server.control('/api/mocks')).text).toContain('"billing"');
  });

  it('serves each service on its own path', async () => {
    const server = await serve([], { files: [fixture('shop')] });
    const sku = '<Sku xmlns="urn:shop:products">AB-123</Sku>';
    expect((await soapCall(server, sku, { path: '/v2/stock' })).data).toBe('12');
    expect((await soapCall(server, sku, { path: '/catalog' })).payload.name).toBe('Fault');
  });

  it('serves every other path when its address is a placeholder', async () => {
    const server = await serve([], { files: [fixture('calculator.wsdl'), BILLING] });
    expect((await server.call('/ws/billing?wsdl')).text).toContain('GetInvoice');
    expect((await server.call('/any/where?wsdl')).text).toContain('divide');
  });

  it.each([
    ['https://{{SERVER}}/api/v5?x=1', '/api/v5'],
    ['${base.url}/orders/${tenant}/ws', '/orders/ws'],
    ['http://host/a b/%C3%A9/', '/a%20b/%C3%A9/'],
    ['/relative', '/relative'],
    ['http://host', '/'],
    ['REPLACE_WITH_ACTUAL_URL', '/'],
  ])('takes the address %s for the path %s', (location, path) => {
    expect(addressPath(location)).toBe(path);
  });
});

it('converts to a mock for each operation, which can be edited and served', async () => {
  const yaml = execFileSync(process.execPath, [CLI, 'convert', BILLING], {
    encoding: 'utf8',
    cwd: folderWith(),
  });
  const { mocks } = parse(yaml);
  expect(mocks.map(({ operation }) => operation)).toEqual([
    'GetInvoice',
    'ListInvoices',
    'PayInvoice',
    'GetDocument',
    'SendReminder',
  ]);
  expect(mocks[0].body).toContain('\n    <b:status>OPEN</b:status>\n');

  const file = join(folderWith({ 'billing.yaml': yaml.replaceAll('>OPEN<', '>CANCELLED<') }), 'billing.yaml');
  const server = await serve([], { files: [file] });
  expect((await soapCall(server, LIST, { path: '/ws/billing' })).data.invoice[0].status).toBe('CANCELLED');
  expect((await server.call('/ws/billing?wsdl')).text).toContain(`location="${server.url}/ws/billing"`);
});
