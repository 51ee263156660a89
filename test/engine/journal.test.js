import { expect, test } from 'vitest';
import { atOnce } from '../support/at-once.js';
import { serve } from '../support/server.js';

const report = async (server, name) => (await server.control(`/api/mocks/${name}/calls`)).json;

test('counts outlive eviction', async () => {
  const server = await serve({ name: 'a' }, { limits: { journalEntries: 100 } });
  await atOnce(1000, (_, agent) => server.call('/', { agent }));
  const { total, dropped, calls } = await report(server, 'a');
  expect([total, dropped, calls.length, calls[0].id]).toEqual([1000, 900, 100, 901]);
});

test('it is bounded in bytes, and says when it cut a body', async () => {
  const server = await serve({ name: 'a' }, { limits: { journalBytes: 100_000 } });
  for (let call = 0; call < 20; call++) await server.call('/', { body: 'x'.repeat(20_000) });
  expect(await report(server, 'a')).toMatchObject({ total: 20, dropped: 16 });

  await server.call('/', { body: 'y'.repeat(500_000) });
  const { request } = (await report(server, 'a')).calls.at(-1);
  expect([request.body.length, request.truncatedFrom]).toEqual([25_000, 500_000]);
});

test('a mock without history is counted and not kept', async () => {
  const server = await serve({ name: 'a', preserveHistory: false });
  await server.call('/');
  expect(await report(server, 'a')).toMatchObject({ total: 1, calls: [] });
});

test('a new mock of an old name starts without calls', async () => {
  const server = await serve({ name: 'a' });
  await server.call('/');
  await server.control('/api/mocks/a', { method: 'DELETE' });
  await server.add({ name: 'a' });
  expect(await report(server, 'a')).toMatchObject({ total: 0, calls: [] });
  expect((await server.control('/api/calls')).json.total).toBe(1);
});
