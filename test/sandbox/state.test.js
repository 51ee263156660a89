import { expect, test } from 'vitest';
import { atOnce } from '../support/at-once.js';
import { serve } from '../support/server.js';

const counter = { path: '/count', response: '(req, { state }) => (state.count = (state.count ?? 0) + 1)' };

test('registering a script never calls it', async () => {
  const server = await serve(counter);
  expect((await server.call('/count')).json).toBe(1);
});

test('concurrent updates are not lost, also across an await', async () => {
  const server = await serve([
    counter,
    {
      path: '/slow',
      response:
        'async (req, { state }) => { const seen = state.count ?? 0; await 0; return (state.count = seen + 1); }',
    },
  ]);
  const replies = await atOnce(500, (index, agent) => server.call(index % 2 ? '/count' : '/slow', { agent }));
  expect(replies.map(({ json }) => json).sort((a, b) => a - b)).toEqual(replies.map((_, index) => index + 1));
});

test('a predicate and its response check and change the state in one step', async () => {
  const server = await serve({ ...counter, predicate: '(req, { state }) => (state.count ?? 0) < 7' });
  const replies = await atOnce(100, (_, agent) => server.call('/count', { agent }));
  expect(replies.filter(({ status }) => status === 200)).toHaveLength(7);
});

test('a script that catches errors still counts once', async () => {
  const server = await serve({
    response: `(req, context) => { console.log('ran'); try { return (context.state = { n: 1 }); } catch { return 'caught'; } }`,
  });
  expect((await server.call('/')).json).toEqual({ n: 1 });
  expect((await server.calls())[0].logs).toEqual(['ran']);
});

test('each port has its own', async () => {
  const server = await serve(counter);
  const { port } = await server.add({ ...counter, port: 0 });
  await server.call('/count');
  expect((await server.call('/count', { port })).json).toBe(1);
});

test.each([
  ['throws', `state.count = 50; throw new Error('no')`, 'Error: no'],
  ['outgrows the limit', `state.count = 50; state.pad = 'x'.repeat(2000)`, '--max-state-size'],
  ['stores what JSON cannot hold', 'state.count = 50; state.users = new Map()', 'only JSON data'],
])('a response that %s leaves the state as it was', async (_what, body, message) => {
  const server = await serve([counter, { path: '/bad', response: `(req, { state }) => { ${body} }` }], {
    limits: { stateBytes: 1000 },
  });
  await server.call('/count');
  expect((await server.call('/bad')).json.detail).toContain(message);
  expect((await server.call('/count')).json).toBe(2);
});
