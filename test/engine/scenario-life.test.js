import { expect, test } from 'vitest';
import { serve } from '../support/server.js';

const once = { name: 'once', path: '/a', scenario: { name: 's', requiredState: 'start', newState: 'done' } };
const other = { name: 'other', path: '/b', scenario: { name: 's' } };
const states = async (server) =>
  (await server.control('/api/scenarios')).json.scenarios.map(({ state }) => state);

async function moved(mocks) {
  const server = await serve(mocks);
  await server.call('/a');
  return server;
}

test.each([
  ['removed', '/api/mocks/once', { method: 'DELETE' }],
  ['reset', '/api/reset', { json: { mocks: true } }],
  ['edited to leave it', '/api/mocks/once', { method: 'PUT', json: { path: '/c' } }],
])('a scenario ends when its last mock is %s', async (_, path, request) => {
  const server = await moved(once);
  await server.control(path, request);
  expect(await states(server)).toEqual([]);
  await server.add({ ...once, name: 'again' });
  expect((await server.call('/a')).status).toBe(200);
});

test.each([
  ['an edit', [once], '/api/mocks/once', { method: 'PUT', json: { ...once, name: 'renamed' } }],
  ['a reload', [once], '/api/configuration', { method: 'PUT', json: { mocks: [other] } }],
  ['the removal of one of its mocks', [once, other], '/api/mocks/once', { method: 'DELETE' }],
])('a scenario keeps its state through %s', async (_, mocks, path, request) => {
  const server = await moved(mocks);
  expect((await server.control(path, request)).status).toBeLessThan(300);
  expect(await states(server)).toEqual(['done']);
});
