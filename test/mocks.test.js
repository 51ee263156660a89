import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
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
