import { createLocalJWKSet, jwtVerify } from 'jose';
import { expect, test } from 'vitest';
import { eventually } from '../../support/cli.js';
import { expectHealth, startCluster, textsOf } from './replicas.js';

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

test('keys outlast a Redis that comes back empty, and a replica without them waits for it', async () => {
  const { redis, replicas } = await startCluster({ count: 2 });
  const [user, newcomer] = replicas;
  await user.add({ path: '/keys', response: '() => jwt.jwks()' });
  const { text } = await user.call('/keys');
  await redis.kill();
  await expectHealth(replicas, { redis: 'down' });
  expect((await user.call('/keys')).text).toBe(text);
  expect((await newcomer.call('/keys')).status).toBe(503);

  await redis.start();
  await expectHealth(replicas, { redis: 'up' });
  await eventually(async () => expect(await redis.command('exists', 'mockwright:signing-keys')).toBe(1));
  expect(await textsOf(replicas, '/keys')).toEqual([text, text]);
});

test('running replicas take up keys that replace theirs in Redis', async () => {
  const { redis, replicas } = await startCluster({ count: 1 });
  await replicas[0].add({ path: '/kid', response: '() => jwt.jwks().keys[0].kid' });
  await replicas[0].call('/kid');
  const [key] = JSON.parse(await redis.command('get', 'mockwright:signing-keys'));
  await redis.command('set', 'mockwright:signing-keys', JSON.stringify([{ ...key, kid: 'new' }]));
  await eventually(async () => expect(await textsOf(replicas, '/kid')).toEqual(['new']));
});

test('replicas share one certificate authority, also with a later one', async () => {
  const { replicas, join } = await startCluster({ count: 2 });
  const authorityOf = async (replica) => (await replica.control('/api/ca.pem')).text;
  const [first, second] = await Promise.all(replicas.map(authorityOf));
  expect(first).toContain('BEGIN CERTIFICATE');
  for (const replica of replicas) await replica.stop();
  expect([second, await authorityOf(await join(3))]).toEqual([first, first]);
});
