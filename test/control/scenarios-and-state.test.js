import { describe, expect, test } from 'vitest';
import { serve } from '../support/server.js';
import { describedApi } from './openapi.js';

const DOOR = [
  {
    name: 'open',
    path: '/door',
    scenario: { name: 'door', requiredState: 'start', newState: 'open' },
    body: 'opened',
  },
  {
    name: 'shut',
    path: '/door',
    scenario: { name: 'door', requiredState: ['open', 'ajar'] },
    body: 'is open',
  },
];
const COUNTER = {
  name: 'count',
  path: '/count',
  response: '(req, { state }) => state.n = (state.n ?? 0) + 1',
};

describe('scenarios', () => {
  test('are listed before any call, and can be set, paused and reset', async () => {
    const server = await serve(DOOR);
    const api = describedApi(server);
    const knock = async () => (await server.call('/door')).text;
    expect((await api('GET', '/api/scenarios')).json).toEqual({
      paused: false,
      scenarios: [
        { name: 'door', state: 'start', states: ['start', 'open', 'ajar'], mocks: ['open', 'shut'] },
      ],
    });
    await api('PUT', '/api/scenarios/door', { state: 'ajar' });
    expect(await knock()).toBe('is open');
    await api('DELETE', '/api/scenarios/door');
    await api('PATCH', '/api/scenarios', { paused: true });
    expect([await knock(), await knock()]).toEqual(['opened', 'opened']);
    await api('DELETE', '/api/scenarios');
    expect([await knock(), await knock()]).toEqual(['opened', 'is open']);
    expect((await api('GET', '/api/scenarios/door')).json.state).toBe('open');
  });

  test.each([
    ['PUT', '/dor', { state: 'open' }, 404, 'did you mean "door"?'],
    ['PUT', '/door', { state: 'opn' }, 400, 'use start, open, ajar'],
    ['PUT', '/door', {}, 400, 'state'],
    ['PATCH', '', { pause: true }, 400, 'paused'],
  ])('%s %s %j is refused', async (method, rest, json, status, reason) => {
    const reply = await describedApi(await serve(DOOR))(method, `/api/scenarios${rest}`, json);
    expect([reply.status, reply.json.detail]).toEqual([status, expect.stringContaining(reason)]);
  });
});

describe('state', () => {
  test('is shared with the scripts of its port', async () => {
    const server = await serve(COUNTER);
    const api = describedApi(server);
    const path = `/api/state/${server.port}`;
    await api('PUT', path, { n: 41 });
    expect((await server.call('/count')).json).toBe(42);
    expect((await api('GET', '/api/state')).json).toEqual({ [server.port]: { n: 42 } });
    await api('DELETE', path);
    expect((await api('GET', path)).json).toEqual({});
  });

  test('must be an object within the limit', async () => {
    const api = describedApi(await serve([], { limits: { stateBytes: 20 } }));
    expect((await api('PUT', '/api/state/1', [1])).status).toBe(400);
    const body = `{"a":${'['.repeat(20_000)}${']'.repeat(20_000)}}`;
    expect((await api('PUT', '/api/state/1', undefined, { body })).status).toBe(400);
    expect((await api('PUT', '/api/state/x', {})).status).toBe(400);
    expect((await api('PUT', '/api/state/1', { text: 'x'.repeat(20) })).status).toBe(413);
    expect((await api('GET', '/api/state')).json).toEqual({});
  });
});

test.each([
  [undefined, 204, { mocks: 0, calls: 0, door: undefined, n: undefined }],
  [{ calls: true }, 204, { mocks: 3, calls: 0, door: 'open', n: 1 }],
  [{ mocks: false }, 204, { mocks: 3, calls: 0, door: 'start', n: undefined }],
  [{ port: 1 }, 204, { mocks: 3, calls: 2, door: 'open', n: 1 }],
  [{ call: true }, 400, { mocks: 3, calls: 2, door: 'open', n: 1 }],
  [[], 400, { mocks: 3, calls: 2, door: 'open', n: 1 }],
])('a reset with %j gets %i and leaves %j', async (parts, status, left) => {
  const server = await serve([...DOOR, COUNTER]);
  const api = describedApi(server);
  await server.call('/door');
  await server.call('/count');
  expect((await api('POST', '/api/reset', parts)).status).toBe(status);
  expect({
    mocks: (await api('GET', '/api/mocks')).json.length,
    calls: (await server.calls()).length,
    door: (await api('GET', '/api/scenarios/door')).json.state,
    n: (await api('GET', `/api/state/${server.port}`)).json.n,
  }).toEqual(left);
});
