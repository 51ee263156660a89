import { once } from 'node:events';
import { createServer } from 'node:net';
import { describe, expect, onTestFinished, test } from 'vitest';
import { atOnce, tally } from '../../support/at-once.js';
import { eventually } from '../../support/cli.js';
import { startCluster, textsOf } from './replicas.js';

/** Concurrent calls, spread over the replicas. */
const spread = (replicas, count, path) =>
  atOnce(count, (at, agent) => replicas[at % replicas.length].call(path, { agent }));

const tallyOf = (replies) => tally(replies.map(({ status, text }) => (status === 200 ? text : status)));

describe('mocks', () => {
  test('a change on one replica is served by all when it is acknowledged', async () => {
    const { replicas } = await startCluster();
    for (let round = 0; round < 9; round++) {
      const [a, b, c] = [0, 1, 2].map((step) => replicas[(round + step) % 3]);
      await a.add({ name: 'm', path: '/m', body: `added ${round}` });
      expect(await textsOf(replicas, '/m')).toEqual(Array(3).fill(`added ${round}`));
      await b.edit('m', { name: 'renamed', path: '/m', response: `() => 'edited ${round}'` });
      expect(await textsOf(replicas, '/m')).toEqual(Array(3).fill(`edited ${round}`));
      expect((await c.remove('renamed')).json.total).toBe(6);
      for (const replica of replicas) expect(await replica.get('/api/mocks')).toEqual([]);
    }
  });

  test('of concurrent changes, one gets a name, and all agree on names, order and times', async () => {
    const { replicas, join } = await startCluster();
    const post = (json) =>
      atOnce(90, (at) => replicas[at % 3].control('/api/mocks', { json: { ...json, body: `${at}` } }));
    expect(tally((await post({ name: 'one', path: '/one' })).map(({ status }) => status))).toEqual({
      201: 1,
      409: 89,
    });
    const unnamed = await post({ path: '/many', ttl: '1h' });
    expect(new Set(unnamed.map(({ json }) => json.name)).size).toBe(90);
    await replicas[0].add({ name: 'exact', path: '/exact', body: { n: 1 } });
    await replicas[0].control('/api/mocks/exact', {
      method: 'PUT',
      body: '{"path":"/exact","body":{"n":12345678901234567890}}',
    });

    const all = [...replicas, await join(4)];
    const views = await Promise.all(
      all.map(async (replica) => (await replica.control('/api/status')).text.replaceAll(replica.host, '')),
    );
    expect(new Set(views).size).toBe(1);
    expect(new Set(await textsOf(all, '/many')).size).toBe(1);
    expect(await textsOf(all, '/exact')).toEqual(Array(4).fill('{"n":12345678901234567890}'));
  });

  test('a free port is the same on all, and a port that one cannot open is refused', async () => {
    const { replicas } = await startCluster();
    const { port } = await replicas[1].add({ name: 'free', port: 0, body: 'here' });
    expect(await textsOf(replicas, '/', { port })).toEqual(['here', 'here', 'here']);
    await replicas[0].remove('free');
    await expect(replicas[2].call('/', { port })).rejects.toThrow('ECONNREFUSED');

    const squatter = createServer().listen(port, replicas[2].host);
    onTestFinished(() => squatter.close());
    await once(squatter, 'listening');
    await expect(replicas[0].add({ port })).rejects.toThrow(
      /^400.*another replica.*already in use on 127\.0\.0\.3/,
    );
    for (const replica of replicas) expect(await replica.get('/api/mocks')).toEqual([]);
    for (const replica of replicas.slice(0, 2))
      await expect(replica.call('/', { port })).rejects.toThrow('ECONNREFUSED');
  });
});

describe('turns', () => {
  test('1,000 concurrent calls use a mock with maxUses 100 exactly 100 times', async () => {
    const { replicas } = await startCluster();
    await replicas[0].add({ name: 'limited', path: '/x', maxUses: 100, body: 'yes' });
    const replies = await spread(replicas, 1000, '/x');
    expect(tallyOf(replies)).toEqual({ yes: 100, 404: 900 });
    expect(replies.findLast(({ status }) => status === 404).json.detail).toContain('used up (100 of 100)');
    for (const replica of replicas)
      expect(await replica.get('/api/mocks/limited/status')).toMatchObject({ hits: 100, usesLeft: 0 });

    await replicas[1].control('/api/reset', { json: { uses: true } });
    expect(tallyOf(await spread(replicas, 150, '/x'))).toEqual({ yes: 100, 404: 50 });
    await replicas[2].edit('limited', { path: '/x', maxUses: 7, body: 'edited' });
    expect(tallyOf(await spread(replicas, 30, '/x'))).toEqual({ edited: 7, 404: 23 });
  });

  test('rotation, sequences, scenarios and state are exact', async () => {
    const { replicas } = await startCluster();
    const step = (from, to) => ({
      path: '/light',
      body: from,
      scenario: { name: 'light', requiredState: from, newState: to },
    });
    await replicas[0].add([
      { path: '/rota', maxUses: 3, cyclic: true, body: 'a' },
      { path: '/rota', maxUses: 1, cyclic: true, predicate: '() => true', body: 'b' },
      { path: '/job', responses: [{ body: 'first' }, { body: 'second' }, { body: 'rest' }] },
      step('start', 'green'),
      step('green', 'red'),
      step('red', 'start'),
      { path: '/next', response: '(req, { state }) => String((state.n = (state.n ?? 0) + 1))' },
    ]);
    const inTurn = [];
    for (let at = 0; at < 8; at++) inTurn.push((await replicas[at % 3].call('/rota')).text);
    expect(inTurn.join('')).toBe('aaabaaab');
    expect(tallyOf(await spread(replicas, 400, '/rota'))).toEqual({ a: 300, b: 100 });
    expect(tallyOf(await spread(replicas, 100, '/job'))).toEqual({ first: 1, second: 1, rest: 98 });
    expect(tallyOf(await spread(replicas, 301, '/light'))).toEqual({ start: 101, green: 100, red: 100 });
    expect((await replicas[2].get('/api/scenarios/light')).state).toBe('green');
    const numbers = (await spread(replicas, 600, '/next')).map(({ text }) => Number(text));
    expect(numbers.sort((a, b) => a - b)).toEqual(Array.from({ length: 600 }, (_, at) => at + 1));
  });
});

describe('calls', () => {
  test('peek and verify see a call that another replica has just answered, in order', async () => {
    const { replicas } = await startCluster();
    await replicas[0].add({ name: 'any', body: 'ok' });
    for (let at = 0; at < 30; at++) {
      await replicas[at % 3].call(`/seen/${at}`, { body: `body ${at}` });
      const { total, calls } = await replicas[(at + 1) % 3].get('/api/mocks/any/calls');
      expect([total, calls.at(-1).request.body]).toEqual([at + 1, `body ${at}`]);
    }
    const sequence = Array.from({ length: 12 }, (_, at) => ({ path: `/step/${at}` }));
    for (const [at, { path }] of sequence.entries()) await replicas[at % 3].call(path);
    const verify = async (json) => (await replicas[1].control('/api/verify', { json })).status;
    expect([await verify({ sequence }), await verify({ sequence: sequence.toReversed() })]).toEqual([
      200, 409,
    ]);
  });

  test("verify picks others' calls by operation, by outcome and after an id", async () => {
    const { replicas } = await startCluster({ count: 2, args: ['--max-journal-entries', '3'] });
    const [a, b] = replicas;
    const verdict = async (json) => {
      const reply = await b.control('/api/verify', { json });
      return reply.json.verdict ?? reply.json;
    };
    await a.add({ path: '/soap', body: 'ok' });
    const pay = () => a.call('/soap', { body: '<Envelope><Body><Pay/></Body></Envelope>' });
    for (let at = 0; at < 6; at++) await pay();
    expect(await verdict({ matched: false, times: 0 })).toMatchObject({ ok: true });
    const [{ id: after }] = (await b.get('/api/calls?order=newest&limit=1')).calls;
    const waiting = verdict({ operation: 'Pay', after, times: 2, timeout: '2m' });
    await pay();
    await a.call('/stray');
    await pay();
    expect(await waiting).toMatchObject({ ok: true, count: 2 });
    expect((await verdict({ matched: false, times: 0 })).message).toMatch(/#\d+ GET \/stray/);
    expect((await verdict({ operation: 'Refund', after })).closest).toHaveLength(2);
    await pay();
    expect(await verdict({ operation: 'Pay', after, times: 2 })).toMatchObject({ outcome: 'inconclusive' });
  });

  test("pages and waiting verifications hear of others' calls, and the terminal does not", async () => {
    const { replicas } = await startCluster({ count: 2 });
    const [a, b] = replicas;
    const page = new AbortController();
    onTestFinished(() => page.abort());
    let events = '';
    const { body } = await fetch(`${b.controlUrl}/api/events`, { signal: page.signal });
    body
      .pipeTo(new WritableStream({ write: (bytes) => void (events += Buffer.from(bytes)) }))
      .catch(() => {});
    await a.add({ name: 'any', body: 'ok' });

    // Its timeout is longer than the test's, so only news of the call can end it in time.
    const waiting = b.control('/api/verify', { json: { path: '/elsewhere', timeout: '2m' } });
    await b.get('/api/calls');
    await a.call('/elsewhere');
    expect((await waiting).status).toBe(200);
    await a.control('/api/state', { method: 'DELETE' });
    await b.call('/here');
    await eventually(() => {
      for (const text of ['"mocks"', '"state"', '/elsewhere', '/here']) expect(events).toContain(text);
      expect([a.stdout, b.stdout]).toEqual([
        expect.stringContaining('/elsewhere'),
        expect.stringContaining('/here'),
      ]);
    });
    expect(b.stdout).not.toContain('/elsewhere');
  });

  test('a replica that stops hands its last calls over', async () => {
    const { replicas } = await startCluster({ count: 2 });
    await replicas[0].add({});
    await replicas[0].call('/first');
    expect(await replicas[0].stop()).toBe(0);
    expect((await replicas[1].get('/api/calls')).total).toBe(1);
  });
});
