import { mockServerClient } from 'mockserver-client';
import { expect, test } from 'vitest';
import { serveCli } from '../support/cli.js';
import { send } from '../support/server.js';

/** The client's results only have a `then`. */
const settled = (thenable) => new Promise((resolve, reject) => void thenable.then(resolve, reject));

async function start(args = [], clientOptions = {}) {
  const { stdout } = await serveCli(['--compat', 'mockserver', ...args]);
  const [, url, port] = /answer at (http:\S+:(\d+))/.exec(stdout);
  const client = mockServerClient('127.0.0.1', Number(port), undefined, false, undefined, clientOptions);
  return { client, call: (path, request) => send(url + path, request) };
}

test('the npm client creates, verifies, retrieves, clears and resets', async () => {
  const { client, call } = await start();
  await client.verifyZeroInteractions();
  await client.mockSimpleResponse('/once', { name: 'tea' }, 203);
  await client.mockAnyResponse([
    {
      id: 'orders',
      httpRequest: { method: 'POST', path: '/orders', body: { item: 'tea' } },
      httpResponse: { statusCode: 201, body: { id: 7 } },
    },
    { httpRequest: { path: '/menu' }, httpResponse: { body: 'menu' } },
  ]);
  expect(await call('/once')).toMatchObject({ status: 203, json: { name: 'tea' } });
  expect((await call('/once')).status).toBe(404);
  expect(await call('/orders', { json: { item: 'tea', cups: 2 } })).toMatchObject({
    status: 201,
    json: { id: 7 },
  });

  await client.verify({ path: '/once' }, 2, 2);
  await client.verifyById({ id: 'orders' });
  await client.verifySequence({ path: '/once' }, { method: 'POST', body: { cups: 2 } });
  await expect(settled(client.verify({ path: '/menu' }))).rejects.toBe('Request not found at least once');
  await expect(settled(client.verifySequence({ path: '/orders' }, { path: '/once' }))).rejects.toMatch(
    /^Request sequence not found/,
  );

  expect(await client.retrieveRecordedRequests('/orders')).toMatchObject([
    { method: 'POST', body: { json: { cups: 2 } } },
  ]);
  expect(await client.retrieveRecordedRequestsAndResponses('/once')).toMatchObject([
    { httpResponse: { statusCode: 203 } },
    { httpResponse: { statusCode: 404 } },
  ]);
  expect(await client.retrieveActiveExpectations()).toMatchObject([
    { id: 'orders' },
    { httpRequest: { path: '/menu' } },
  ]);
  expect(await client.retrieveRecordedExpectations()).toEqual([]);
  expect((await client.retrieveLogMessages('/orders'))[0]).toContain('received request');

  await client.clear('/once', 'LOG');
  await client.verify({ path: '/once' }, 0, 0);
  await client.clearById('orders');
  expect(await client.retrieveActiveExpectations()).toMatchObject([{ httpRequest: { path: '/menu' } }]);
  expect((await call('/menu')).text).toBe('menu');
  await client.reset();
  await client.verifyZeroInteractions();
  expect((await call('/menu')).status).toBe(404);
});

test('the npm client hears why an expectation is refused, and can send the token', async () => {
  const { client, call } = await start(['--token', 'secret'], { bearerToken: 'secret' });
  await expect(
    settled(client.mockAnyResponse({ httpRequest: { paths: '/a' }, httpResponse: {} })),
  ).rejects.toContain('did you mean "path"');
  await client.mockSimpleResponse('/a', 'b');
  expect((await call('/a')).json).toBe('b');
  expect((await call('/mockserver/reset', { method: 'PUT' })).status).toBe(401);
});
