import { expect, test } from 'vitest';
import { MockwrightClient } from '../../../src/index.js';
import { eventually } from '../../support/cli.js';
import { startCluster, textsOf } from './replicas.js';

const YEAR = { path: '/year', response: '() => new Date().getUTCFullYear()' };
const COUNTER = { path: '/count', response: '(req, { state }) => (state.n = (state.n ?? 0) + 1)' };

test('the clock holds on every replica, also on one that joins later', async () => {
  const { replicas, join } = await startCluster({ count: 2 });
  const [first, second] = replicas.map(({ controlUrl }) => new MockwrightClient(controlUrl));
  await first.setClock({ now: '2030-06-01', frozen: true });
  await first.addMocks([YEAR, { path: '/offer', ttl: '1d', body: 'on' }]);
  expect(await textsOf(replicas, '/offer')).toEqual(['on', 'on']);

  await Promise.all([first.advanceClock('365d'), second.advanceClock('365d')]);
  replicas.push(await join(3));
  expect(await textsOf(replicas, '/year')).toEqual(['2032', '2032', '2032']);
  expect((await replicas[2].call('/offer')).status).toBe(404);
});

test('a space is the same on every replica, outlives its maker, and leaves no key behind', async () => {
  const { replicas, join, redis } = await startCluster({ count: 2 });
  const [first, second] = replicas;
  await first.add([YEAR, COUNTER, { name: 'once', path: '/once', maxUses: 1, body: 'once' }]);
  const space = await new MockwrightClient(first.controlUrl).createSpace();
  const inside = { headers: space.headers };
  const { port } = await space.client.addMock({ name: 'own', port: 0, maxUses: 3, body: 'own' });
  await space.client.setClock({ now: '2001-06-01' });

  expect((await second.call('/', { port, ...inside })).text).toBe('own');
  expect((await second.call('/', { port })).status).toBe(404);
  expect(await textsOf(replicas, '/year', inside)).toEqual(['2001', '2001']);
  expect((await textsOf(replicas, '/count', inside)).sort()).toEqual(['1', '2']);
  expect((await second.call('/count')).text).toBe('1');
  expect((await first.call('/once', inside)).text).toBe('once');
  expect((await second.call('/once', inside)).status).toBe(404);
  await second.edit('once', { path: '/once', maxUses: 1, body: 'again' });
  expect((await first.call('/once', inside)).text).toBe('again');

  await first.stop();
  const third = await join(3);
  const client = new MockwrightClient(`${third.controlUrl}/spaces/${space.id}`);
  expect((await third.call('/', { port, ...inside })).text).toBe('own');
  expect(await client.mockStatus('own')).toMatchObject({ hits: 2, usesLeft: 1 });
  expect((await client.endSpace(space.id)).total).toBe(9);

  expect((await second.call('/year', inside)).json.title).toBe('No such space');
  await expect(second.call('/', { port })).rejects.toThrow(/ECONNREFUSED/);
  const keys = await redis.command('keys', `*${space.id}*`);
  const lives = await Promise.all(keys.map((key) => redis.command('pttl', key)));
  expect(keys.filter((_, at) => lives[at] === -1)).toEqual([]);
  expect(await redis.command('pubsub', 'CHANNELS', `*${space.id}*`)).toEqual([]);
});

test('the limit counts all replicas, and calls to any of them keep a space from being idle', async () => {
  const { replicas } = await startCluster({
    count: 2,
    args: ['--max-spaces', '2', '--space-idle-timeout', '2s'],
  });
  const [first, second] = replicas.map(({ controlUrl }) => new MockwrightClient(controlUrl));
  await first.addMock({ path: '/' });
  const busy = await first.createSpace({ name: 'busy "\ud800' });
  await second.createSpace({ name: 'idle' });
  await expect(first.createSpace()).rejects.toThrow(/already 2 spaces/);
  await eventually(async () => {
    await replicas[1].call('/', { headers: busy.headers });
    for (const client of [first, second])
      expect((await client.listSpaces()).map(({ id }) => id)).toEqual([busy.id]);
  });
});
