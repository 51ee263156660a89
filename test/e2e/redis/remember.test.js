import { expect, test } from 'vitest';
import { ORDER, SHOP } from '../../openapi/api-files.js';
import { atOnce } from '../../support/at-once.js';
import { startCluster } from './replicas.js';

test('replicas remember the same orders, and give each its own id', async () => {
  const { replicas } = await startCluster({ count: 2 });
  const [a, b] = replicas;
  await a.add({ openapi: SHOP, remember: true });
  const replies = await atOnce(20, (at, agent) => replicas[at % 2].call('/orders', { json: ORDER, agent }));
  expect(new Set(replies.map(({ json }) => json.id)).size).toBe(20);
  await b.call('/orders/3', { method: 'DELETE' });
  expect((await a.call('/orders/3')).status).toBe(404);
  expect((await a.call('/orders')).json.total).toBe(19);
});
