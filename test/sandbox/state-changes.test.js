// Scripts get a view of the stored state that notes their changes. It must behave as plain data does.
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { WorkerProcess } from '../../src/sandbox/pool/worker-process.js';
import { atOnce } from '../support/at-once.js';
import { serve } from '../support/server.js';

const START = { n: 1, list: [{ a: 1 }, { a: 2 }, [3], 4], map: { b: { c: 1 }, 2: 'two', a: [] } };
const STEPS = [
  's.n++',
  's.list.push({ a: s.n })',
  's.list.pop()',
  's.list.shift()',
  's.list.unshift(s.map)',
  's.list.splice(1, 1, "x", [1])',
  's.list.reverse()',
  's.list.sort()',
  's.list.length = 1',
  's.list.length = 6',
  's.list[7] = undefined',
  's.list.name = 1',
  'delete s.list[0]',
  's.list[0].a = "é"',
  's.list = s.list.filter(Boolean)',
  's.list.indexOf(s.list[1])',
  's.map = s.map || {}',
  's.map.b.c++',
  's.map.b = { c: 5 }',
  'delete s.map.b',
  's.map[1] = s.map.b',
  's.map.constructor = 1',
  's.map.a = undefined',
  '{ const { b } = s.map; delete s.map.b; s.map.b = b; }',
  '{ const { b } = s.map; s.map.b = 0; b.c = 9; s.map.b = b; }',
  '{ const fresh = {}; s.map.z = fresh; fresh.late = s.map.z === fresh; }',
  'Object.assign(s.map, { y: 1, 0: 2 })',
  'Object.defineProperty(s.map, "d", { value: 1, enumerable: true, writable: true, configurable: true })',
  'Object.isFrozen(Object.freeze(s.map))',
  'Object.isSealed(Object.seal(s.list))',
  'Object.keys(s.map).join()',
  'Object.keys(s.list).join()',
  '["b" in s.map, 0 in s.list, Array.isArray(s.list), Object.hasOwn(s.map, "a")].join()',
  'JSON.stringify({ ...s.map, list: [...s.list] })',
  'context.state = s = { ...s, n: 0 }',
];
const SCRIPT = `(req, context) => {
  let s = context.state;
  const steps = [${STEPS.map((step) => `() => ${step}`).join()}];
  const seen = req.json.steps.map((at) => {
    try { return JSON.stringify(steps[at]()) ?? null; } catch (error) { return error.name; }
  });
  if (req.json.fails) throw new Error('as asked');
  return { seen, state: JSON.stringify(s) };
}`;

const put = (server, json) => server.control(`/api/state/${server.port}`, { method: 'PUT', json });
const stored = async (server) => server.engine.state.read(server.port);

test('any calls leave the state, and see it, as they would plain data', async () => {
  const server = await serve({ response: SCRIPT });
  // oxlint-disable-next-line no-implied-eval -- the same script on plain data is the reference
  const onPlainData = new Function(`'use strict'; return ${SCRIPT}`)();
  const call = fc.record({
    steps: fc.array(fc.noBias(fc.nat(STEPS.length - 1)), { minLength: 1, maxLength: 6 }),
    fails: fc.constantFrom(false, false, false, true),
  });
  const property = fc.asyncProperty(fc.array(call, { minLength: 4, maxLength: 4 }), async (calls) => {
    await put(server, START);
    let expected = JSON.stringify(START);
    for (const json of calls) {
      const reply = await server.call('/', { json });
      if (json.fails) continue;
      const plain = onPlainData({ json }, { state: JSON.parse(expected) });
      expect(reply.json).toEqual(plain);
      expected = plain.state;
    }
    expect(await stored(server)).toBe(expected);
  });
  await fc.assert(property, { seed: 17, numRuns: 250 });
});

test('a worker is sent the state once, however many calls change it', async () => {
  const server = await serve({ path: '/:id', response: 'req => ++state.users[req.params.id].visits' });
  await put(server, { users: Array.from({ length: 1000 }, () => ({ visits: 0 })) });
  const assign = vi.spyOn(WorkerProcess.prototype, 'assign');
  onTestFinished(() => assign.mockRestore());
  await atOnce(200, (at, agent) => server.call(`/${at % 100}`, { agent }));
  expect(new Set(assign.mock.calls.flatMap(([job]) => job.staysWith ?? [])).size).toBe(1);
  const { users } = JSON.parse(await stored(server));
  expect([users[0], users[99], users[100]]).toEqual([{ visits: 2 }, { visits: 2 }, { visits: 0 }]);
});

test('calls and the control API lose none of each other’s updates', async () => {
  const server = await serve({ response: '() => (state.count = (state.count ?? 0) + 1)' });
  const patch = (at) =>
    server.control(`/api/state/${server.port}`, { method: 'PATCH', json: { [`k${at}`]: 1 } });
  await atOnce(330, (at, agent) => (at % 11 ? server.call('/', { agent }) : patch(at)));
  const { count, ...keys } = JSON.parse(await stored(server));
  expect([count, Object.keys(keys).length]).toEqual([300, 30]);
});

test('a slow script gets its turn among quick ones', async () => {
  const slow =
    '() => { const { n } = state; for (const end = Date.now() + 300; Date.now() < end; ); state.n = n + 1000 }';
  const server = await serve([
    { path: '/slow', response: slow },
    { path: '/quick', response: '() => { state.n++ }' },
  ]);
  await put(server, { n: 0 });
  let [isDone, quick] = [false, 0];
  const called = server.call('/slow').finally(() => (isDone = true));
  for (; !isDone && quick < 100_000; quick++) await server.call('/quick');
  expect([isDone, (await called).status]).toEqual([true, 200]);
  expect(JSON.parse(await stored(server)).n).toBe(1000 + quick);
});

test('the limit follows the state as it grows and shrinks', async () => {
  const response =
    'req => { (state.list ??= []).push("é".repeat(50)); if (req.query.drop) state.list.splice(0, 2) }';
  const server = await serve({ response }, { limits: { stateBytes: 1000 } });
  const statuses = [];
  for (const url of [...Array(10).fill('/'), '/?drop=1', '/', '/'])
    statuses.push((await server.call(url)).status);
  expect(statuses).toEqual([...Array(9).fill(200), 500, 200, 200, 500]);
});

test('a key named __proto__ is data', async () => {
  const server = await serve({ response: '() => { state["__proto__"] = { polluted: true }; return state }' });
  expect((await server.call('/')).text).toBe('{"__proto__":{"polluted":true}}');
  expect([await stored(server), {}.polluted]).toEqual(['{"__proto__":{"polluted":true}}', undefined]);
});
