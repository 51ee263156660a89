import { expect, test } from 'vitest';
import { startCluster } from './replicas.js';

test('patches and calls on two replicas lose nothing, and one of two saves of a version is taken', async () => {
  const { replicas, port } = await startCluster({ count: 2 });
  await replicas[0].add({ name: 'count', response: '(req, { state }) => (state.n = (state.n ?? 0) + 1)' });
  const keys = Array.from({ length: 30 }, (_, at) => `k${at}`);
  await Promise.all(
    keys.flatMap((key, at) => [
      replicas[at % 2].call('/'),
      replicas[1 - (at % 2)].control(`/api/state/${port}`, { method: 'PATCH', json: { [key]: 1 } }),
    ]),
  );
  expect(await replicas[1].get(`/api/state/${port}`)).toEqual({
    n: 30,
    ...Object.fromEntries(keys.map((key) => [key, 1])),
  });

  const tags = await Promise.all(
    replicas.map(async ({ control }) => (await control('/api/mocks/count')).headers.etag),
  );
  expect(tags[1]).toBe(tags[0]);
  const replies = await Promise.all(
    replicas.map(({ control, host }) =>
      control('/api/mocks/count', { method: 'PUT', json: { body: host }, headers: { 'if-match': tags[0] } }),
    ),
  );
  expect(replies.map(({ status }) => status).sort((a, b) => a - b)).toEqual([200, 412]);
});
