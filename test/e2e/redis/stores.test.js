import { setTimeout } from 'node:timers/promises';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { redisReplicas } from '../../../src/engine/redis/redis-replicas.js';
import { DEFAULT_LIMITS } from '../../../src/base/limits.js';
import { SILENT_LOG } from '../../../src/base/log.js';
import { call, increment, storeSuite, urlsOf } from '../../engine/stores/store-suite.js';
import { eventually } from '../../support/cli.js';
import { startRedis } from '../../support/redis-server.js';
import { faultyRoute } from './replicas.js';

let redis;
let prefixes = 0;
beforeAll(async () => {
  redis = await startRedis();
});
afterAll(() => redis.close());

/** One replica's stores for each URL, under a prefix of their own. */
function open(limits, urls = [redis.url, redis.url]) {
  const prefix = `test-${++prefixes}`;
  return Promise.all(
    urls.map(async (url) => {
      const stores = redisReplicas(url, prefix, { ...DEFAULT_LIMITS, ...limits }, SILENT_LOG);
      onTestFinished(() => stores.close());
      await stores.connect();
      await stores.peers.join();
      return stores;
    }),
  );
}

const untilBack = ({ link }) => eventually(() => expect(link.outage).toBeUndefined());

storeSuite(open);

describe('state among replicas', () => {
  test('a slow update runs once, although two other replicas never pause', async () => {
    const [slow, ...busy] = await open({}, [redis.url, redis.url, redis.url]);
    let [runs, isDone, others] = [0, false, 0];
    const flood = async ({ state }) => {
      for (let sent = 0; !isDone && sent < 100_000; sent++, others++) await state.update(80, increment);
    };
    const floods = [...busy, ...busy, ...busy].map(flood);
    await eventually(() => expect(others).toBeGreaterThan(20));
    await slow.state.update(80, async (text) => {
      runs++;
      await setTimeout(2000);
      return increment(text);
    });
    isDone = true;
    await Promise.all(floods);
    expect([runs, await slow.state.read(80)]).toEqual([1, `{"count":${others + 1}}`]);
  });

  test("a replica's long queue does not keep another's one update waiting", async () => {
    const [a, b] = await open();
    const queue = Array.from({ length: 100 }, () =>
      a.state.update(80, (text) => setTimeout(20).then(() => increment(text))),
    );
    await queue[0];
    expect((await b.state.update(80, increment)).count).toBeLessThan(50);
    await Promise.all(queue);
  });

  test('a replica that vanishes in its turn holds nobody up for good, and its update is not made', async () => {
    const route = await faultyRoute(redis);
    const [a, b] = await open({}, [route.url, redis.url]);
    let other;
    const vanishing = a.state.update(80, async (text) => {
      route.cut();
      other = await b.state.update(80, increment);
      return increment(text);
    });
    await expect(vanishing).rejects.toMatchObject({ kind: 'unavailable' });
    expect([other.count, await b.state.read(80)]).toEqual([1, '{"count":1}']);
  });
});

describe('when a reply is lost', () => {
  test('the use is spent once, and given to nobody', async () => {
    const route = await faultyRoute(redis);
    const [a] = await open({}, [route.url]);
    const claim = () => a.turns.claim([{ id: 1, order: 1, priority: 0, maxUses: 5 }], 1);
    expect((await claim()).use).toBe(0);
    route.loseReplyTo = ':rotations';
    await expect(claim()).rejects.toMatchObject({ kind: 'unavailable' });
    await untilBack(a);
    expect((await claim()).use).toBe(2);
  });

  test('a batch of calls is sent again, and counted once', async () => {
    const route = await faultyRoute(redis);
    const [a] = await open({}, [route.url]);
    a.journal.add(call('/1'), true);
    await a.journal.read();
    route.loseReplyTo = '/lost';
    a.journal.add(call('/lost'), true);
    await expect(a.journal.flush()).rejects.toMatchObject({ kind: 'unavailable' });
    await untilBack(a);
    const view = await a.journal.read();
    expect([view.total, urlsOf(view)]).toEqual([2, ['/1', '/lost']]);
  });
});

describe('the journal in Redis', () => {
  test('keeps the latest calls of an outage, and counts the others as dropped', async () => {
    const route = await faultyRoute(redis);
    const [a, b] = await open({ journalEntries: 3 }, [route.url, redis.url]);
    route.cut();
    for (let at = 0; at < 50; at++) {
      a.journal.add(call(`/${at}`), true);
      await a.journal.flush().catch(() => {});
    }
    route.isCut = false;
    await untilBack(a);
    const view = await b.journal.read();
    expect([view.total, view.dropped, urlsOf(view)]).toEqual([50, 47, ['/47', '/48', '/49']]);
  });

  test.each([
    [{ journalEntries: 64 }, 70_000],
    [{ journalBytes: 50_000 }, 50_000],
  ])('stays within %j', async (limits, mostBytes) => {
    const both = await open(limits);
    for (let at = 0; at < 2000; at++) {
      both[at % 2].journal.add(call('/', { body: 'x'.repeat(800) }), true);
      if (at % 25 === 0) await both[at % 2].journal.flush();
    }
    expect((await both[0].journal.read()).total).toBe(2000);
    const chunks = await redis.command('hvals', both[0].link.key('journal:chunks'));
    expect(chunks.join('').length).toBeGreaterThan(mostBytes / 3);
    expect(chunks.join('').length).toBeLessThan(mostBytes);
  });

  test('takes any call for lost where an earlier release has written, until it is cleared', async () => {
    const [{ journal, link }] = await open();
    const lastLost = async () => {
      journal.add(call('/'), true);
      return (await journal.read()).lastLostId;
    };
    await redis.command('hset', link.key('journal:tallies'), '80 1 true', 5);
    expect(await lastLost()).toBe(Infinity);
    await journal.clear();
    expect(await lastLost()).toBe(0);
  });

  test('says when the calls that it announces stand for more', async () => {
    const [a, b] = await open();
    const samples = new Set();
    b.journal.subscribe((_entry, _event, isSample) => samples.add(isSample));
    await b.journal.read();
    for (const count of [1, 300]) {
      for (let at = 0; at < count; at++) a.journal.add(call('/'), true);
      await a.journal.flush();
    }
    await eventually(() => expect([...samples]).toEqual([false, true]));
  });

  test("publishes calls only while someone listens to others' calls", async () => {
    const [a, b] = await open();
    const own = [];
    b.journal.subscribe(({ request }) => own.push(request.url), 'own');
    const publishedBy = async (url) => {
      await redis.command('config', 'resetstat');
      a.journal.add(call(url), true);
      await a.journal.flush();
      return (await redis.command('info', 'commandstats')).includes('cmdstat_publish');
    };
    expect(await publishedBy('/unheard')).toBe(false);
    const all = [];
    b.journal.subscribe(({ request }) => all.push(request.url));
    await b.journal.read();
    expect(await publishedBy('/heard')).toBe(true);
    await eventually(() => expect([own, all]).toEqual([[], ['/heard']]));
  });
});
