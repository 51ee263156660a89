import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { runCli } from './support/cli.js';
import { serve } from './support/server.js';

const folder = fileURLToPath(new URL('../mocks', import.meta.url));
const serveExamples = () => serve([], { files: [folder] });

describe('the examples in mocks/', () => {
  it('place an order over SOAP, and refuse one that breaks the XSD', async () => {
    const server = await serveExamples();
    const order = readFileSync(`${folder}/requests/place-order.xml`, 'utf8');
    const post = (body) => server.call('/ws/orders', { body, headers: { 'content-type': 'text/xml' } });

    const placed = await post(order);
    expect([placed.status, placed.headers['x-order']]).toEqual([200, '007']);
    expect(placed.text).toMatch(
      /Body><OrderPlaced xmlns="urn:example:orders"><id>007<\/id><total>21.00<\/total>/,
    );

    const refused = await post(order.replace('>2<', '>two<'));
    expect(refused.status).toBe(400);
    expect(refused.text).toContain('line 6, /Envelope/Body/PlaceOrder/item[1]/quantity');
  });

  it("tell a customer's balance, after a login", async () => {
    const server = await serveExamples();
    const request = readFileSync(`${folder}/requests/get-balance.xml`, 'utf8');
    const post = (body) => server.call('/ws/bank', { body, headers: { 'content-type': 'text/xml' } });
    expect((await post(request)).text).toMatch(/account>0001<.*balance>100\.00</);
    expect((await post(request.replace('ann-secret', 'bob-secret'))).text).toContain(
      'wsse:FailedAuthentication',
    );
  });

  it('hold the declarations that `mockwright types` writes for the bank today', async () => {
    const { stdout } = await runCli(['types', `${folder}/bank/bank.wsdl`]);
    const saved = readFileSync(`${folder}/bank/bank.d.ts`, 'utf8').replaceAll('\r\n', '\n');
    expect(saved, 'run: node dist/cli.js types mocks/bank/bank.wsdl --out mocks/bank/bank.d.ts').toBe(stdout);
  });

  it('remember todos', async () => {
    const server = await serveExamples();
    const todo = { id: 1, title: 'Buy tea' };
    expect((await server.call('/todos')).json).toEqual([]);
    expect(await server.call('/todos', { json: { title: 'Buy tea' } })).toMatchObject({
      status: 201,
      headers: { location: '/todos/1' },
      json: todo,
    });
    expect((await server.call('/todos', { json: { title: '' } })).status).toBe(400);
    expect((await server.call('/todos')).json).toEqual([todo]);
    expect((await server.call('/todos/1')).json).toEqual(todo);
    expect(await server.call('/todos/2')).toMatchObject({ status: 404, json: { error: 'no todo 2' } });
  });

  it('quote shipping from an imported module', async () => {
    const server = await serveExamples();
    expect((await server.call('/shipping/eu?kg=3')).json).toEqual({ zone: 'eu', price: '9.60' });
    expect((await server.call('/shipping/moon')).status).toBe(404);
  });

  it('fail every third call', async () => {
    const server = await serveExamples();
    const statuses = [];
    for (let call = 0; call < 6; call++) statuses.push((await server.call('/flaky')).status);
    expect(statuses).toEqual([200, 200, 503, 200, 200, 503]);
  });
});
