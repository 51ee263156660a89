import { createLocalJWKSet, jwtVerify } from 'jose';
import { expect, test } from 'vitest';
import { startCluster, textsOf } from './replicas.js';

test('replicas that first need keys at the same time agree on them, and a later one gets them', async () => {
  const { replicas, join } = await startCluster({ count: 2 });
  await replicas[0].add([
    { path: '/token', response: '() => jwt.sign({ sub: "ann" })' },
    { path: '/keys', response: '() => jwt.jwks()' },
  ]);
  const tokens = await textsOf(replicas, '/token');
  for (const replica of replicas) await replica.stop();
  const keys = createLocalJWKSet((await (await join(3)).call('/keys')).json);
  for (const token of tokens) expect((await jwtVerify(token, keys)).payload.sub).toBe('ann');
});
