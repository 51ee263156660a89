import { expect, test } from 'vitest';
import { serve } from '../support/server.js';

const closest = async (server, path, request) => (await server.call(path, request)).json.nearMisses[0];

test('the 404 and the journal name the closest mock, with expected beside actual', async () => {
  const server = await serve([
    { name: 'other-method', method: 'POST', path: '/a' },
    { name: 'keyed', method: 'GET', path: '/a', match: { headers: { 'x-key': 'right' } } },
  ]);
  const { status, json } = await server.call('/a', { headers: { 'x-key': 'wrong' } });
  expect(status).toBe(404);
  expect(json.detail).toMatch(/closest is "keyed": header x-key: expected .*right.*, got .*wrong/);
  expect(json.nearMisses[1]).toEqual({
    mock: 'other-method',
    mismatches: [{ check: 'method', expected: 'POST', actual: 'GET' }],
  });
  expect((await server.calls({ matched: false }))[0].nearMisses).toEqual(json.nearMisses);
});

test('a predicate that throws does not match, and the error is reported', async () => {
  const server = await serve([
    { name: 'false', path: '/a', predicate: '() => false' },
    { name: 'throws', path: '/a', predicate: 'req => req.json.id' },
  ]);
  const { nearMisses } = (await server.call('/a')).json;
  expect(nearMisses.map(({ mock, mismatches }) => [mock, mismatches[0].actual])).toEqual([
    ['throws', expect.stringContaining("line 1: TypeError: Cannot read properties of null (reading 'id')")],
    ['false', 'false'],
  ]);

  await server.add({ path: '/a', body: 'later' });
  expect((await server.call('/a')).text).toBe('later');
  expect((await server.calls({ matched: true }))[0].errors[0]).toContain('mock "throws": predicate threw');
});

test('a false predicate is explained when the XML that it asked for is malformed', async () => {
  const server = await serve({ predicate: `req => req.soap?.name() === 'A'` });
  expect((await server.call('/', { body: '<a><b></a>' })).json.detail).toContain(
    'got false (the body cannot be read as XML: ',
  );
});

test('used-up mocks, wrong states and wrong ports are named', async () => {
  const server = await serve([
    { name: 'once', path: '/once', maxUses: 1 },
    {
      name: 'staged',
      path: '/staged',
      predicate: '() => true',
      scenario: { name: 'cart', requiredState: 'full' },
    },
    { name: 'elsewhere', path: '/elsewhere', port: 0 },
  ]);
  await server.call('/once');
  expect((await closest(server, '/once')).mismatches).toEqual([
    { check: 'maxUses', expected: 'a use left', actual: 'used up (1 of 1)' },
  ]);
  expect((await closest(server, '/staged')).mismatches).toEqual([
    { check: 'scenario cart', expected: 'state "full"', actual: '"start"' },
  ]);
  expect(await closest(server, '/elsewhere')).toMatchObject({
    mock: 'elsewhere',
    mismatches: [{ check: 'port' }],
  });
});

test('the closest of 5,000 paths is found', async () => {
  const mocks = Array.from({ length: 5000 }, (_, n) => ({ name: `m${n}`, path: `/api/things-${n}/detail` }));
  const server = await serve([...mocks, { name: 'wanted', path: '/api/customers/:id/orders' }]);
  for (const path of [
    '/api/custmers/7/orders',
    '/api/customers/7/order',
    '/api/customers/7',
    '/api/customers/7/orders/',
  ]) {
    expect((await closest(server, path)).mock).toBe('wanted');
  }
  expect((await closest(server, '/api/things-4321/detial')).mock).toBe('m4321');
});

test('the closest of 5,000 mocks on one path is found', async () => {
  const mocks = Array.from({ length: 5000 }, (_, n) => ({
    name: `m${n}`,
    path: '/a',
    match: { query: { id: `${n}` }, headers: { 'x-key': 'right' } },
  }));
  const server = await serve(mocks);
  expect((await closest(server, '/a?id=4321')).mock).toBe('m4321');
});

test('a default mock answers what nothing else does, and the call stays unmatched', async () => {
  const first = await serve([
    { name: 'fallback', default: true, priority: 9, statusCode: 501, body: 'none' },
    { path: '/a', body: 'a' },
  ]);
  const server = await first.restart();
  expect((await server.call('/a')).text).toBe('a');
  expect(await server.call('/b')).toMatchObject({ status: 501, text: 'none' });
  expect(await server.calls({ matched: false })).toMatchObject([
    { mock: 'fallback', nearMisses: [{ mismatches: [{ check: 'path' }] }] },
  ]);
});

test('unmatched replaces the report on its own path only', async () => {
  const server = await serve({
    path: '/a',
    method: 'POST',
    unmatched: { statusCode: 405, response: 'req => `no ${req.method}`' },
  });
  expect(await server.call('/a')).toMatchObject({ status: 405, text: 'no GET' });
  expect((await server.call('/b')).status).toBe(404);
});
