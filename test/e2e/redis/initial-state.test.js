import { expect, test } from 'vitest';
import { atOnce } from '../../support/at-once.js';
import { send } from '../../support/server.js';
import { startCluster } from './replicas.js';

test('replicas fill a state once between resets, and each space on its own', async () => {
  const { replicas, port } = await startCluster({ count: 2 });
  const [a, b] = replicas;
  const initialState = { count: 100, coupon: 'FREE' };
  await a.add({
    path: '/',
    initialState,
    vars: { step: 2 },
    response: '(req, { vars }) => { delete state.coupon; return state.count += vars.step }',
  });
  expect(await b.get('/api/state')).toEqual({ [port]: initialState });
  for (const path of [`/api/state/${port}`, '/api/state']) {
    await b.control(path, { method: 'DELETE' });
    const replies = await atOnce(20, (at, agent) => replicas[at % 2].call('/', { agent }));
    expect(new Set(replies.map(({ json }) => json)).size).toBe(20);
    expect(await a.get('/api/state')).toEqual({ [port]: { count: 140 } });
  }

  await a.control(`/api/state/${port}`, { method: 'PUT', json: {} });
  await b.add({ path: '/more', initialState: { count: 1, more: true } });
  expect(await a.get(`/api/state/${port}`)).toEqual({ more: true });

  const space = (await a.control('/api/spaces', { method: 'POST' })).json;
  expect((await b.call('/', { headers: { 'x-mockwright-space': space.id } })).json).toBe(102);
  expect((await send(`${space.controlUrl}/api/state`)).json).toEqual({ [port]: { count: 102, more: true } });
});
