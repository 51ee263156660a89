import { expect, test } from 'vitest';
import { loadPaths } from '../../src/config/load-paths.js';
import { FORMATS } from '../../src/server/formats.js';
import { foreignFile } from './stand-in.js';

const load = (content) => loadPaths([foreignFile(content).root], { formats: FORMATS });

test.each([
  [[{ method: 'GET', path: '/a', headers: { a: 'b' } }]],
  [[{ path: '/a', status: 201, body: 'a slip for statusCode' }]],
  [[{ method: 'GET', path: '/users/:id/*' }]],
  [[{ path: '/a', response: { statusCode: 201 } }]],
  [[{ name: 'a', response: 'req => 1' }]],
  [[{ path: '/a', responses: [{ when: { query: { a: 1 } } }] }]],
  [[{ path: '/a', body: { httpRequest: {}, when: {}, key: 'k' } }]],
])('reads %j as native', async (mocks) => {
  expect((await load(mocks)).inputs.map(({ definition }) => definition)).toEqual(mocks);
});

test.each([
  [[{ id: 1, status: 'open' }]],
  [[{ key: 'colour', value: 'red' }]],
  [[{ when: 'today', then: 'rain' }]],
  [[{ title: 'Help', request: 'please' }]],
])('passes over %j in a folder as data', async (data) => {
  expect(await load(data)).toMatchObject({ inputs: [], problems: [] });
});

test.each([
  [{ httpResponse: {} }, 'mockserver'],
  [[{ key: 'only' }], 'gozzmock'],
  [[{ forward: { host: 'localhost' } }], 'gozzmock'],
  [[{ method: 'GET', path: '^/users/\\d+$' }], 'andboson'],
  [[{ path: '/files/.*', headers: { a: 'b' } }], 'andboson'],
  [[{ method: '*', path: '/a' }], 'andboson'],
  [[{ Method: 'GET', Path: '/a' }], 'andboson'],
  [[{ status: 503 }], 'andboson'],
  [[{ path: '/a' }, { Path: '/b', Mock: 'b' }], 'andboson'],
])('reads %j as %s', async (content, system) => {
  expect(Object.keys((await load(content)).inputs[0].definition.meta)).toEqual([system]);
});
