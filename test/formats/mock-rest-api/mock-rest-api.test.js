import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { serve } from '../../support/server.js';
import { faultsOf, folderOf, standIn, WAYS } from '../stand-in.js';

const SHOP = `
name: shop
hostname: 127.0.0.1
options:
  accessControlAllowOrigin: '*'
  accessControlAllowCredentials: true
routes:
  - method: GET
    endpoint: /items/:id/:id_kind
    responses:
      - statusCode: 410
        headers: [{ key: X-Passed-Over, value: yes }]
        condition: { type: request_param, key: id, value: 13, state: equal }
      - body: '{"z": :id, "kind": "<:id_kind>", "a": [1.50, {}]}'
  - method: GET
    endpoint: /items/new/all
    responses: [{ statusCode: 202, body: '[1]', delay: { min: 1, max: 2 } }]
  - method: GET
    endpoint: /gate
    responses:
      - { statusCode: 401, condition: { type: request_header, key: X_KEY, state: absent } }
      - { statusCode: 201, condition: { type: request_header, key: X_KEY, value: 'a*', state: equal } }
      - { statusCode: 202, condition: { type: query_param, key: q, state: present } }
  - method: POST
    endpoint: /orders
    responses:
      - { statusCode: 400, condition: { type: request_body, key: $.item.count, state: absent } }
      - { statusCode: 409, condition: { type: request_body, key: $.item.count, value: 5, state: equal } }
      - { statusCode: 204, body: }
`;

describe.each(WAYS)('%s', (_, start) => {
  test('fills in parameters, and writes JSON as Go does', async () => {
    const server = await start({ 'mock.yaml': SHOP });
    const reply = await server.call('/items/7/toy');
    expect(reply.text).toBe(
      '{\n    "a": [\n        1.50,\n        {}\n    ],\n    "kind": "\\u003ctoy\\u003e",\n    "z": 7\n}',
    );
    expect(reply.headers['content-type']).toBe('application/json; charset=utf-8');
    expect(reply.headers['x-passed-over']).toBeUndefined();
    expect((await server.call('/items/x%22y/a%22b')).json).toMatchObject({ z: 'x"y', kind: '<a"b>' });
    expect((await server.call('/items/13/toy')).status).toBe(410);
    expect(await server.call('/items/new/all')).toMatchObject({ status: 202, json: [1] });
  });

  test('takes the first condition that holds, or else sends an empty 200', async () => {
    const server = await start({ 'mock.yaml': SHOP });
    const gate = async (key, query = '') =>
      (await server.call(`/gate${query}`, { headers: key === undefined ? {} : { x_key: key } })).status;
    expect([
      await gate(),
      await gate(''),
      await gate('a*'),
      await gate('ab', '?q'),
      await gate('ab'),
    ]).toEqual([401, 401, 201, 202, 200]);
    const order = async (body) => (await server.call('/orders', { body })).status;
    const bodies = ['no json', '{"item":{"count":null}}', '{"item":{"count":"5"}}', '{"item":{"count":5}}'];
    expect(await Promise.all(bodies.map(order))).toEqual([400, 400, 409, 204]);
  });

  test('puts its CORS headers on every response', async () => {
    const server = await start({ 'mock.yaml': SHOP });
    const headers = { 'access-control-allow-origin': '*', 'access-control-allow-credentials': 'true' };
    expect(await server.call('/gate')).toMatchObject({ status: 401, headers });
    expect(await server.call('/any', { method: 'OPTIONS' })).toMatchObject({ status: 204, headers });
    expect(await server.call('/any')).toMatchObject({ status: 404, text: '404 page not found', headers });
  });
});

test('names what it cannot honour', async () => {
  const condition = { type: 'query_param', key: 'a', state: 'maybe' };
  const routes = [
    { method: 'TRACE', endpoint: '/a' },
    { method: 'GET', endpoint: '/b', responses: [{ condition, delay: { min: 5 }, status: 200 }] },
  ];
  const { problems, warnings } = await faultsOf({ 'mock.json': { hostname: '0.0.0.0', routes } });
  expect(problems).toEqual([]);
  expect(warnings.map((line) => line.split(': ')[1])).toEqual([
    'hostname',
    'routes[0].method',
    'routes[1].responses[0].condition.state',
    'routes[1].responses[0].delay.max',
    'routes[1].responses[0].status',
  ]);
});

describe('--compat mock-rest-api', () => {
  test('listens where its file says, and redirects as Gin does', async () => {
    const free = await serve();
    await free.close();
    const file = join(folderOf({ 'mock.yaml': `port: ${free.port}${SHOP}` }), 'mock.yaml');
    const server = await standIn('mock-rest-api', { port: undefined, compatSettings: { file } });
    expect(server.port).toBe(free.port);
    expect(await server.call('/gate/')).toMatchObject({ status: 301, headers: { location: '/gate' } });
    expect(await server.call('/none')).toMatchObject({
      status: 404,
      headers: { 'access-control-allow-origin': '*', 'content-type': 'text/plain' },
    });
  });

  test('downloads its file', async () => {
    const source = await serve({ path: '/mock.yaml', body: SHOP });
    const from = (path) => standIn('mock-rest-api', { compatSettings: { file: source.url + path } });
    expect((await (await from('/mock.yaml')).call('/items/13/toy')).status).toBe(410);
    await expect(from('/other.yaml')).rejects.toThrow(/MOCK_CONFIG_FILE: .*the status is 404/);
  });

  test('starts empty without its file', async () => {
    const server = await standIn('mock-rest-api', {
      compatSettings: { file: join(folderOf({}), 'no.yaml') },
    });
    expect((await server.call('/a')).text).toBe('404 page not found');
    expect(server.logged.join('\n')).toContain('no.yaml does not exist');
  });
});
