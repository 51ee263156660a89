import { expect, test } from 'vitest';
import { atOnce } from '../support/at-once.js';
import { serve } from '../support/server.js';

const USER = [
  {
    method: 'POST',
    statusCode: 201,
    scenario: { name: 'user', requiredState: ['start', 'deleted'], newState: 'created' },
  },
  { name: 'read', method: 'GET', body: 'here', scenario: { name: 'user', requiredState: 'created' } },
  { method: 'DELETE', statusCode: 204, scenario: { name: 'user', newState: 'deleted' } },
];

async function statuses(server, ...methods) {
  const seen = [];
  for (const method of methods) seen.push((await server.call('/', { method })).status);
  return seen;
}

test('mocks answer in their required states, and move the scenario on', async () => {
  const journey = ['GET', 'POST', 'POST', 'GET', 'DELETE', 'GET', 'POST'];
  const server = await serve(USER);
  expect(await statuses(server, ...journey)).toEqual([404, 201, 404, 200, 204, 404, 201]);
  expect(await statuses(await server.restart('yaml'), ...journey)).toEqual([
    404, 201, 404, 200, 204, 404, 201,
  ]);
});

test.each([undefined, 'async () => await true'])(
  'each step is taken once under concurrent calls (predicate: %s)',
  async (predicate) => {
    const steps = Array.from({ length: 40 }, (_, step) => step);
    const state = (step) => (step === 0 ? 'start' : `s${step}`);
    const server = await serve(
      steps.toReversed().map((step) => ({
        predicate,
        body: step,
        scenario: { name: 'chain', requiredState: state(step), newState: state(step + 1) },
      })),
    );
    const replies = await atOnce(steps.length, (_, agent) => server.call('/', { agent }));
    expect(replies.map(({ json }) => json).sort((a, b) => a - b)).toEqual(steps);
  },
);

test('a mock in the wrong state takes no use, and a used-up one moves no scenario', async () => {
  const server = await serve([
    { path: '/once', maxUses: 1, scenario: { name: 's', requiredState: 'open', newState: 'closed' } },
    { path: '/open', scenario: { name: 's', newState: 'open' } },
  ]);
  const seen = [];
  for (const path of ['/once', '/open', '/once', '/open', '/once'])
    seen.push((await server.call(path)).status);
  expect(seen).toEqual([404, 200, 200, 200, 404]);
  expect((await server.control('/api/scenarios/s')).json.state).toBe('open');
});
