import { describe, expect, test } from 'vitest';
import { serve } from '../../support/server.js';
import { convertFile, restarted, serveFile, standIn } from '../stand-in.js';

const json = (more) => ({ content: { 'application/json': more } });
const SHOP = {
  openapi: '3.0.0',
  info: { title: 'Shop', version: '1' },
  paths: {
    '/orders': {
      post: {
        operationId: 'createOrder',
        requestBody: { required: true, ...json({ schema: { type: 'object', required: ['item'] } }) },
        responses: { 201: { description: 'made', ...json({ example: { id: 1 } }) } },
      },
    },
    '/orders/{id}': {
      get: {
        operationId: 'getOrder',
        parameters: [{ name: 'id', in: 'path', required: true, schema: { type: 'integer' } }],
        responses: {
          200: { description: 'found', ...json({ example: { item: 'tea' } }) },
          404: { description: 'missing', ...json({ example: { error: 'no such order' } }) },
        },
      },
    },
  },
};

const serveConverted = async (content) =>
  serveFile((await convertFile(content)).stdout, { name: 'native.yaml' });

describe.each([
  ['as written', serveFile],
  ['converted', serveConverted],
])('%s', (_way, start) => {
  test('a description picks the calls of any action, or answers them; invalid ones go on', async () => {
    const server = await start([
      { httpRequest: { specUrlOrPayload: SHOP, operationId: 'createOrder' }, httpResponse: {} },
      {
        httpRequest: { specUrlOrPayload: JSON.stringify(SHOP), operationId: 'getOrder' },
        httpResponseTemplate: {
          templateType: 'MUSTACHE',
          template: "{ body: 'order {{request.pathParameters.id.0}}' }",
        },
        times: { remainingTimes: 1 },
      },
      { specUrlOrPayload: SHOP, operationsAndResponses: { getOrder: '404' } },
      { httpResponse: { body: 'other' } },
    ]);
    expect(await server.call('/orders', { json: { item: 'tea' } })).toMatchObject({ status: 200, text: '' });
    expect((await server.call('/orders', { json: {} })).text).toBe('other');
    expect((await server.call('/orders/x')).text).toBe('other');
    expect((await server.call('/orders/7')).text).toBe('order 7');
    expect(await server.call('/orders/7')).toMatchObject({ status: 404, json: { error: 'no such order' } });
  });
});

test('the routes take a description by URL, which a dump then holds', async () => {
  const host = await serve({ path: '/shop.json', body: SHOP });
  const specUrlOrPayload = `http://127.0.0.1:${host.port}/shop.json`;
  const server = await standIn('mockserver');
  const put = (route, body) => server.admin(`/mockserver/${route}`, { method: 'PUT', json: body });
  for (const _ of ['added', 'replaced'])
    expect((await put('openapi', { specUrlOrPayload })).status).toBe(201);
  expect((await put('retrieve?type=active_expectations', { specUrlOrPayload })).json).toHaveLength(1);

  expect(await server.call('/orders', { json: { item: 'tea' } })).toMatchObject({
    status: 201,
    json: { id: 1 },
  });
  for (const request of [{ json: {} }, { method: 'DELETE' }])
    expect(await server.call('/orders', request)).toMatchObject({ status: 404, text: '' });

  const httpRequest = { specUrlOrPayload, operationId: 'createOrder' };
  expect((await put('verify', { httpRequest })).status).toBe(202);
  expect((await put('verify', { httpRequest, times: { atLeast: 2 } })).text).toContain(
    'but was found 1 times',
  );
  expect((await put('retrieve', httpRequest)).json).toMatchObject([{ body: { json: { item: 'tea' } } }]);

  const deletion = { method: 'DELETE' };
  expect((await put('verifySequence', { httpRequests: [httpRequest, deletion] })).status).toBe(202);
  expect((await put('verifySequence', { httpRequests: [deletion, httpRequest] })).status).toBe(406);

  const refusalOf = async (request) =>
    (await put('expectation', { httpRequest: request, httpResponse: {} })).text;
  expect(await refusalOf({ specUrlOrPayload, operationId: 'getOrders' })).toContain(
    'did you mean "getOrder"',
  );
  expect(await refusalOf({ specUrlOrPayload: `${specUrlOrPayload}5` })).toContain('could not be downloaded');
  expect(await refusalOf({ specUrlOrPayload: '../shop.json' })).toContain('outside');

  await host.close();
  expect((await (await restarted(server, 'mockserver')).call('/orders/7')).json).toEqual({ item: 'tea' });
});
