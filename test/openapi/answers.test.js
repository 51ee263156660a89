import { expect, test } from 'vitest';
import {
  apiWith,
  gives,
  INTEGER,
  json,
  object,
  ORDER,
  ref,
  serveApi,
  serveShop,
  STRING,
} from './api-files.js';

test('serves every operation at the base path and at the root, and names it in the journal', async () => {
  const server = await serveShop();
  const order = (await server.call('/v1/orders/7')).json;
  expect(order).toEqual({
    id: 1001,
    email: 'alex.morgan@example.com',
    status: 'open',
    createdAt: '2025-01-15T09:30:00Z',
    lines: [
      { sku: expect.stringMatching(/^[A-Z]{3}-\d{4}$/), quantity: 2 },
      { sku: expect.stringMatching(/^[A-Z]{3}-\d{4}$/), quantity: 3 },
    ],
  });
  expect(await server.call('/orders', { json: ORDER })).toMatchObject({ status: 201, json: order });
  expect(await server.call('/orders/7', { method: 'DELETE' })).toMatchObject({ status: 204, text: '' });
  expect(await server.call('/orders/7', { method: 'HEAD' })).toMatchObject({ status: 200, text: '' });
  expect((await server.call('/v2/orders/7')).status).toBe(404);
  const operations = (await server.calls()).map(({ operation }) => operation);
  expect(operations).toEqual(['getOrder', 'createOrder', 'deleteOrder', 'getOrder', undefined]);
  const verify = async (times) =>
    (await server.control('/api/verify', { json: { operation: 'getOrder', times } })).status;
  expect(await verify(2)).toBe(200);
  expect(await verify(1)).not.toBe(200);
  expect((await (await server.restart('yaml')).call('/orders/7')).json).toEqual(order);
});

test('path takes the place of the base path and the root', async () => {
  const server = await serveShop({ path: '/tenants/:tenant' });
  const statuses = [];
  for (const path of ['/tenants/a/orders/7', '/orders/7', '/v1/orders/7', '/tenants/a/v1/orders/7'])
    statuses.push((await server.call(path)).status);
  expect(statuses).toEqual([200, 404, 404, 404]);
});

test('picks the most specific path', async () => {
  const paths = [
    '/f/{id}',
    '/f/new',
    '/f/{name}.{type}',
    '/f/{id}:stop',
    '/jobs?do=start',
    '/jobs?do=stop',
    '/raw/{rest+}',
    '/s',
    '/s/',
  ];
  const api = apiWith(
    Object.fromEntries(paths.map((path) => [path, { get: gives({}) }])),
    {},
    {
      servers: [
        {
          url: '{scheme}://{host}/api/{version}',
          variables: { version: { default: 'v1', enum: ['v1', 'v2'] } },
        },
      ],
    },
  );
  const server = await serveApi(api, { response: 'req => req.params' });
  const expected = {
    '/f/a%2Fb': ['/f/{id}', { id: 'a/b' }],
    '/api/v2/f/new/': ['/f/new', {}],
    '/f/a.b.json': ['/f/{name}.{type}', { name: 'a.b', type: 'json' }],
    '/f/7%3Astop': ['/f/{id}:stop', { id: '7' }],
    '/jobs?do=stop': ['/jobs?do=stop', {}],
    '/raw/a/b': ['/raw/{rest+}', { rest: 'a/b' }],
    '/s/': ['/s/', {}],
  };
  for (const [url, [path, params]] of Object.entries(expected)) {
    expect((await server.call(url)).json).toEqual(params);
    expect((await server.calls()).at(-1).operation).toBe(`GET ${path}`);
  }
});

test('Prefer chooses a status or an example', async () => {
  const server = await serveShop();
  const pay = (prefer, query = '') =>
    server.call(`/orders/1/payment${query}`, {
      method: 'POST',
      headers: { authorization: 'Bearer x', prefer },
    });
  expect(await pay('wait=1')).toMatchObject({
    json: { paid: true },
    headers: { 'ratelimit-remaining': '99' },
  });
  expect((await pay('example=declined')).json.paid).toBe(false);
  expect((await pay('', '?__example=declined')).json.paid).toBe(false);
  expect((await pay('dynamic=true')).json).toEqual({ paid: true, reason: 'Sample reason' });
  expect(await pay('code=401')).toMatchObject({ status: 401, json: { message: 'Sample message' } });
  expect((await pay('code=418')).json.detail).toBe('payOrder has no response "418"; prefer one of 200, 401');
  expect((await pay('code=200, example="nope"')).json.detail).toContain('prefer one of accepted, declined');
});

test('answers with the lowest success, whatever the order', async () => {
  const cases = [
    [[404, 202, 201], 201],
    [['default', 400], 200],
    [['2XX', 500], 200],
    [[302, 'default'], 302],
    [[503, 410], 410],
  ];
  const paths = cases.map(([keys], at) => [
    `/${at}`,
    { get: { responses: Object.fromEntries(keys.map((key) => [key, {}])) } },
  ]);
  const server = await serveApi(apiWith(Object.fromEntries(paths)));
  for (const [at, [, status]] of cases.entries()) expect((await server.call(`/${at}`)).status).toBe(status);
});

test('writes samples and scripted data in the type that the caller accepts', async () => {
  const tags = {
    type: 'array',
    xml: { wrapped: true },
    items: { ...STRING, xml: { name: 'tag' } },
    example: ['a<b'],
  };
  const Pet = object({ id: { ...INTEGER, xml: { attribute: true } }, tags });
  const types = ['application/xml', 'application/json', 'application/x-www-form-urlencoded'];
  const content = {
    ...Object.fromEntries(types.map((type) => [type, { schema: ref('Pet') }])),
    'text/*': { example: 'Rex' },
  };
  const get = { responses: { 200: { content } } };
  const server = await serveApi(apiWith({ '/pet': { get }, '/own': { get } }, { Pet }), {
    operations: { 'GET /own': { body: { id: 7 } } },
  });
  const ask = async (accept, path = '/pet') => {
    const { headers, text } = await server.call(path, { headers: { accept } });
    return [headers['content-type'].split(';')[0], text.replace(/^<\?.*\n/, '')];
  };
  expect(await ask('*/*')).toEqual(['application/json', '{"id":1001,"tags":["a<b"]}']);
  expect(await ask('application/json;q=0.5, application/xml')).toEqual([
    types[0],
    '<Pet id="1001"><tags><tag>a&lt;b</tag></tags></Pet>',
  ]);
  expect(await ask('application/*, application/json;q=0, application/xml;q=0')).toEqual([
    types[2],
    'id=1001&tags=a%3Cb',
  ]);
  expect(await ask('text/plain')).toEqual(['text/plain', 'Rex']);
  expect(await ask('application/xml', '/own')).toEqual([types[0], '<Pet id="7"></Pet>']);
});

test('sends an example as it is written, unless it is of the wrong kind', async () => {
  const server = await serveApi(`
openapi: 3.0.0
paths:
  /long: { get: { responses: { 200: { content: { application/json: { example: { id: 1234567890123456789, day: 2025-01-02 } } } } } } }
  /broken: { get: ${JSON.stringify(gives(object({ a: INTEGER }), { example: { a: 'one' } }))} }
  /note: { get: ${JSON.stringify(gives(object({ id: INTEGER }), { example: 'See the manual' }))} }
  /quoted: { get: { responses: { 200: ${JSON.stringify(json(object({ a: INTEGER }), { example: '{"a": 1}' }))} } } }
`);
  expect((await server.call('/long')).text).toBe('{"id":1234567890123456789,"day":"2025-01-02"}');
  expect((await server.call('/broken')).json).toEqual({ a: 'one' });
  expect((await server.call('/note')).json).toEqual({ id: 1001 });
  expect((await server.call('/quoted')).text).toBe('{"a":1}');
});
