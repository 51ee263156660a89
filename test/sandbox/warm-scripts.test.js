// After a thousand runs, a mock's scripts run without the isolate's timer.
import { expect, test } from 'vitest';
import { atOnce } from '../support/at-once.js';
import { WARM_UP_CALLS } from '../support/crowd.js';
import { serve } from '../support/server.js';

const mockFor = (op, more) => ({
  name: op,
  path: '/ops',
  predicate: `req => req.json.op === '${op}'`,
  response: `req => ({ by: '${op}', id: req.json.id })`,
  ...more,
});

async function warmServer(mocks, options) {
  const server = await serve(mocks, options);
  const call = (json, headers) => server.call('/ops', { json, headers });
  const asked = Array.from({ length: WARM_UP_CALLS }, (_, id) => ({ op: mocks[id % mocks.length].name, id }));
  const replies = await atOnce(asked.length, (at, agent) => server.call('/ops', { json: asked[at], agent }));
  expect(replies.map(({ json }) => json)).toEqual(asked.map(({ op, id }) => ({ by: op, id })));
  return { server, call };
}

test('warm scripts follow the mocks as they are added, edited and removed', async () => {
  const { server, call } = await warmServer([mockFor('a'), mockFor('b'), mockFor('c')]);
  await server.control('/api/mocks/b', { method: 'PUT', json: mockFor('b', { response: '() => "edited"' }) });
  expect((await call({ op: 'b' })).text).toBe('edited');
  await server.control('/api/mocks/c', { method: 'DELETE' });
  expect((await call({ op: 'c' })).status).toBe(404);
  await server.add(mockFor('d'));
  expect((await call({ op: 'd', id: 1 })).json).toEqual({ by: 'd', id: 1 });
});

test('warm scripts still log, fail, see their own headers, and outlive their isolate', async () => {
  const response = `req => {
    if (req.json.log) console.log(req.headers['x-who']);
    if (req.json.fail) throw new Error('as asked');
    if (req.json.edit) req.json.id = 'edited';
    return { by: 'b', id: req.json.id };
  }`;
  const { server, call } = await warmServer([mockFor('a'), mockFor('b', { response })]);
  for (const who of ['one', 'two', 'one']) await call({ op: 'b', log: true }, { 'x-who': who });
  const calls = (await server.control('/api/mocks/b/calls?limit=10000')).json.calls;
  expect(calls.slice(-3).map(({ logs }) => logs)).toEqual([['one'], ['two'], ['one']]);
  expect((await call({ op: 'b', fail: true })).json.detail).toMatch(
    /mock "b": response threw at line 3.*as asked/,
  );
  expect((await call({ op: 'b', edit: true })).json.id).toBe('edited');

  // A script that times out takes the isolate with it.
  await server.add({ path: '/endless', response: '() => { for (;;); }' });
  expect((await server.call('/endless')).status).toBe(500);
  expect((await call({ op: 'b', id: 7 })).json).toEqual({ by: 'b', id: 7 });
});

test('a warm predicate that is too slow is blamed, and not the response after it', async () => {
  const predicate =
    'req => { for (const end = Date.now() + (req.json.ms ?? 0); Date.now() < end; ); return true }';
  const { call } = await warmServer([mockFor('a', { predicate })], { limits: { scriptMs: 500 } });
  expect((await call({ ms: 700 })).json.detail).toContain('mock "a": predicate timed out');
});

test('warm scripts still await, leave a rejection behind, and run out of memory', async () => {
  const response = `async req => {
    await null;
    if (req.json.reject) Promise.reject(new Error('nobody waits'));
    for (const hoard = []; req.json.hoard; ) hoard.push(Array(100_000).fill(1));
    return { by: 'a', id: req.json.id };
  }`;
  const limits = { scriptMemoryBytes: 32 * 2 ** 20, scriptMs: 30_000 };
  const { server, call } = await warmServer([mockFor('a', { response })], { limits });
  expect((await call({ op: 'a', id: 1, reject: true })).json).toEqual({ by: 'a', id: 1 });
  expect((await server.calls({ limit: 10_000 })).at(-1).logs).toEqual(['unhandled rejection: nobody waits']);
  expect((await call({ op: 'a', hoard: true })).json.detail).toContain(
    'mock "a": response ran out of memory',
  );
  expect((await call({ op: 'a', id: 2 })).json).toEqual({ by: 'a', id: 2 });
});
