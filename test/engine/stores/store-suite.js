// What every kind of store must do. `open(limits)` gives two handles on the same fresh stores: for Redis they
// are two replicas, so each test writes through one and reads through the other.
import { setImmediate } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { DEFAULT_LIMITS } from '../../../src/base/limits.js';
import { tally } from '../../support/at-once.js';
import { eventually } from '../../support/cli.js';

const times = (count, make) => Promise.all(Array.from({ length: count }, (_, index) => make(index)));

const candidate = (id, fields) => ({ id, order: id, priority: 0, cyclic: false, counted: false, ...fields });

export const call = (url, { port = 80, mockId = 1, matched = true, body = '' } = {}) => ({
  id: 0,
  time: 1_700_000_000_000,
  durationMs: 1.25,
  mockId,
  mock: `mock-${mockId}`,
  matched,
  request: {
    method: 'POST',
    url,
    rawHeaders: ['Host', url],
    body: Buffer.from(body),
    port,
    secure: false,
    remoteAddress: '::1',
  },
  reply: { status: 200, headers: ['a', 'b'], body: Buffer.from('ok') },
});

export const urlsOf = ({ entries }) => entries.map(({ request }) => request.url);

export const increment = async (text) => {
  const count = (JSON.parse(text).count ?? 0) + 1;
  await setImmediate();
  return { count, state: JSON.stringify({ count }) };
};

export function storeSuite(openWith) {
  const open = (limits) => openWith({ ...DEFAULT_LIMITS, ...limits });

  /** The ids of the winners of `count` claims, made through each handle in turn. */
  async function winners(handles, count, candidates) {
    const ids = [];
    for (let at = 0; at < count; at++)
      ids.push(candidates[(await handles[at % 2].turns.claim(candidates, 9))?.winner]?.id);
    return ids;
  }

  describe('turns', () => {
    test('each use is given once, however many ask at once', async () => {
      const both = await open();
      const turns = await times(300, (at) => both[at % 2].turns.claim([candidate(1, { maxUses: 100 })], 1));
      const uses = turns.flatMap((turn) => turn?.use ?? []).sort((a, b) => a - b);
      expect(uses).toEqual([...Array(100).keys()]);
      expect(await both[1].turns.uses([1, 2])).toEqual([100, 0]);
    });

    test('priority goes before order, and a used-up mock gives way', async () => {
      const mocks = [
        candidate(1),
        candidate(2, { priority: 0.5, maxUses: 2 }),
        candidate(3, { priority: -1 }),
      ];
      expect(await winners(await open(), 4, mocks)).toEqual([2, 2, 1, 1]);
    });

    test('cyclic mocks rotate, and go behind the plain ones', async () => {
      const both = await open();
      const mocks = [candidate(1, { maxUses: 2, cyclic: true }), candidate(2, { maxUses: 1, cyclic: true })];
      expect(await winners(both, 7, mocks)).toEqual([1, 1, 2, 1, 1, 2, 1]);
      expect(await winners(both, 1, [...mocks, candidate(9)])).toEqual([9]);
      expect(await winners(both, 1, [...mocks, candidate(10)])).toEqual([1]);
    });

    test('only counted mocks count their unlimited uses', async () => {
      const both = await open();
      await winners(both, 3, [candidate(1, { counted: true })]);
      await winners(both, 3, [candidate(2)]);
      expect(await both[0].turns.uses([1, 2])).toEqual([3, 0]);
    });

    test('a refill restores uses and places, and ends the hint that a mock is used up', async () => {
      const [a, b] = await open();
      const mocks = [candidate(1, { maxUses: 1, cyclic: true }), candidate(2, { maxUses: 1 }), candidate(3)];
      expect(await winners([a, a], 3, mocks)).toEqual([1, 2, 3]);
      expect([1, 2].map((id) => a.turns.knownUsedUp(id))).toEqual([false, true]);
      await b.turns.refill([1, 2]);
      expect(a.turns.knownUsedUp(2)).toBe(false);
      expect(await winners([a, b], 3, mocks)).toEqual([1, 2, 3]);
    });

    test.each(['door', '__proto__', 'a "b" \\ \u0000 é \ud83d'])(
      'scenario %j moves once among many calls',
      async (name) => {
        const both = await open();
        const opening = candidate(1, { scenario: { name, required: ['other', 'start'], next: name } });
        const opened = candidate(2, { scenario: { name, required: [name] } });
        const turns = await times(50, (at) => both[at % 2].turns.claim([opening, opened], 2));
        expect(tally(turns.map(({ winner }) => winner))).toEqual({ 0: 1, 1: 49 });
        expect(await both[1].turns.scenarios()).toEqual({ paused: false, states: new Map([[name, name]]) });
      },
    );

    test('scenarios can be set, paused and reset', async () => {
      const [a, b] = await open();
      await a.turns.setScenario('x', '');
      await a.turns.setScenario('y', 'two');
      await a.turns.pauseScenarios(true);
      expect(
        await winners([b], 1, [candidate(1, { scenario: { name: 'x', required: [''], next: 'on' } })]),
      ).toEqual([1]);
      await a.turns.resetScenarios([]);
      await a.turns.resetScenarios(['y']);
      expect(await b.turns.scenarios()).toEqual({ paused: true, states: new Map([['x', '']]) });
      await a.turns.resetScenarios();
      expect(await b.turns.scenarios()).toEqual({ paused: false, states: new Map() });
    });
  });

  describe('state', () => {
    test('no update is lost, and each sees the one before', async () => {
      const both = await open();
      const results = await times(400, (at) => both[at % 2].state.update(80, increment));
      expect(new Set(results.map(({ count }) => count)).size).toBe(400);
      expect(await both[0].state.read(80)).toBe('{"count":400}');
    });

    test('an update that throws, or gives no state, changes nothing and holds nobody up', async () => {
      const [{ state }] = await open();
      const failing = () => Promise.reject(new Error('no'));
      const results = await Promise.allSettled(
        [increment, failing, () => ({}), increment].map((change) => state.update(80, change)),
      );
      expect(results.map(({ status }) => status)).toEqual([
        'fulfilled',
        'rejected',
        'fulfilled',
        'fulfilled',
      ]);
      expect(await state.read(80)).toBe('{"count":2}');
    });

    test('ports are apart, and are reset one by one or together', async () => {
      const [a, b] = await open();
      for (const port of [80, 81, 82])
        await a.state.update(port, () => ({ state: port === 82 ? '{}' : '{"é":1}' }));
      await b.state.update(81, increment);
      await b.state.reset(80);
      expect(await a.state.readAll()).toEqual(new Map([[81, '{"count":1}']]));
      await b.state.reset();
      expect(await a.state.read(81)).toBe('{}');
    });

    test('an update under way does not bring back what a reset removed', async () => {
      const [a, b] = await open();
      await a.state.update(80, () => ({ state: '{"count":41}' }));
      let resetting;
      await a.state.update(80, async (text) => {
        await (resetting ??= b.state.reset());
        return increment(text);
      });
      expect(['{}', '{"count":1}']).toContain(await b.state.read(80));
    });
  });

  describe('journal', () => {
    test('a call can be read at once, whole', async () => {
      const [a, b] = await open();
      const entries = [call('/é', { body: [0, 255, 10] }), call('/2', { matched: false })];
      Object.assign(entries[1], {
        mockId: undefined,
        mock: null,
        notes: { logs: ['\ud83d'] },
        truncated: { reply: 9 },
      });
      entries[1].reply = { status: 0, statusText: '', headers: [], body: Buffer.alloc(0) };
      for (const entry of entries) a.journal.add(entry, true);
      expect(await b.journal.read()).toMatchObject({ total: 2, dropped: 0, entries });
    });

    test('calls keep their order', async () => {
      const both = await open();
      const urls = Array.from({ length: 20 }, (_, at) => `/${at}`);
      for (const [at, url] of urls.entries()) {
        both[at % 2].journal.add(call(url, { port: 80 + (at % 3) }), true);
        await new Promise((resolve) => setTimeout(resolve, 2));
      }
      expect(urlsOf(await both[0].journal.read())).toEqual(urls);
    });

    test('totals outlive eviction, and count calls that are not kept', async () => {
      const [a, b] = await open({ journalEntries: 100 });
      for (let at = 0; at < 250; at++) {
        a.journal.add(call(`/${at}`, { mockId: 1 + (at % 2) }), true);
        if (at % 70 === 0) await b.journal.read();
      }
      a.journal.add(call('/unkept', { port: 81, mockId: 3, matched: false }), false);
      const all = await b.journal.read();
      expect([all.total, all.dropped, urlsOf(all)[0], urlsOf(all).at(-1)]).toEqual([
        251,
        151,
        '/150',
        '/249',
      ]);
      expect(await b.journal.read({ mockId: 2 })).toMatchObject({ total: 125, dropped: 75 });
      expect(await b.journal.read({ port: 81, matched: false })).toMatchObject({
        total: 1,
        dropped: 1,
        entries: [],
      });
      expect(await b.journal.counts([1, 3, 4])).toEqual([125, 1, 0]);
    });

    test('a reading knows the last call that is not held', async () => {
      const [a, b] = await open({ journalEntries: 4 });
      const entries = Array.from({ length: 12 }, (_, at) => call(`/${at}`));
      const lastLost = async () => (await b.journal.read()).lastLostId;
      for (const entry of entries.slice(0, 4)) a.journal.add(entry, true);
      expect(await lastLost()).toBe(0);
      a.journal.add(entries[4], true);
      expect(await lastLost()).toBe(entries[0].id);
      for (const entry of entries.slice(5, 11)) a.journal.add(entry, true);
      expect(await lastLost()).toBe(entries[6].id);
      a.journal.add(entries[11], false);
      expect(await lastLost()).toBe(entries[11].id);
    });

    test('a bookmark gives only the calls of the scope that came since', async () => {
      const [a, b] = await open();
      for (let at = 0; at < 40; at++) a.journal.add(call('/old'), true);
      let { bookmark } = await b.journal.read();
      const news = async () => {
        const since = await b.journal.readSince(bookmark, { port: 80 });
        bookmark = since.bookmark;
        return [since.total, urlsOf(since)];
      };
      expect(await news()).toEqual([40, []]);
      a.journal.add(call('/new'), true);
      a.journal.add(call('/other', { port: 81 }), true);
      a.journal.add(call('/unkept'), false);
      expect([await news(), await news()]).toEqual([
        [42, ['/new']],
        [42, []],
      ]);
      const many = Array.from({ length: 20 }, (_, at) => `/${at}`);
      for (const url of many) {
        a.journal.add(call(url), true);
        await a.journal.counts([]);
      }
      expect(await news()).toEqual([62, many]);
      await a.journal.clear();
      a.journal.add(call('/fresh'), true);
      expect(await news()).toEqual([1, ['/fresh']]);
    });

    test('with room for no entries, it still counts', async () => {
      const [a, b] = await open({ journalEntries: 0 });
      a.journal.add(call('/'), true);
      expect(await b.journal.read()).toMatchObject({ total: 1, dropped: 1, entries: [] });
    });

    test('bytes are bounded, and a huge body is cut', async () => {
      const [a, b] = await open({ journalBytes: 100_000 });
      for (let at = 0; at < 30; at++)
        [a, b][at % 2].journal.add(call(`/${at}`, { body: 'x'.repeat(10_000) }), true);
      expect(await b.journal.read()).toMatchObject({ total: 30, dropped: 21 });
      a.journal.add(call('/huge', { body: 'x'.repeat(200_000) }), true);
      const { request, truncated } = (await b.journal.read()).entries.at(-1);
      expect([request.body.length, truncated]).toEqual([25_000, { request: 200_000 }]);
    });

    test('later notes reach a call that has already been read', async () => {
      const [a, b] = await open();
      const entry = { ...call('/'), notes: { logs: ['first'] } };
      a.journal.add(entry, true);
      await b.journal.read();
      a.journal.addNotes(entry, { errors: ['early'] });
      a.journal.addNotes(entry, { errors: ['late'] });
      expect((await b.journal.read()).entries.map(({ notes }) => notes)).toEqual([
        { logs: ['first'], errors: ['late'] },
      ]);
    });

    test('clearing takes calls and counts, of one port or of all', async () => {
      const [a, b] = await open();
      for (const port of [80, 8080, 80]) a.journal.add(call(`/${port}`, { port }), true);
      await b.journal.clear(80);
      expect(await a.journal.read()).toMatchObject({ total: 1, entries: [{ request: { port: 8080 } }] });
      a.journal.add(call('/'), true);
      await b.journal.clear();
      expect(await a.journal.read()).toMatchObject({ total: 0, dropped: 0, entries: [] });
    });

    test('a forgotten mock loses its count, and its calls stay until they are removed', async () => {
      const [a, b] = await open();
      const entries = [1, 1, 2, 2].map((mockId, at) => call(`/${at}`, { mockId }));
      for (const entry of entries) a.journal.add(entry, true);
      await b.journal.forgetMocks([1]);
      expect(await a.journal.counts([1, 2])).toEqual([0, 2]);
      expect(await a.journal.read()).toMatchObject({ total: 4, dropped: 0 });
      await Promise.all([a, b].map(({ journal }) => journal.remove([entries[0].id, entries[3].id])));
      const rest = await b.journal.read();
      expect([rest.total, urlsOf(rest), await b.journal.counts([2])]).toEqual([2, ['/1', '/2'], [1]]);
    });

    test('each removal is announced once it has been made', async () => {
      const [{ journal }] = await open();
      const readings = [];
      journal.onRemoval(() => readings.push(journal.read()));
      const entries = [call('/1'), call('/2')];
      for (const entry of entries) journal.add(entry, true);
      await journal.remove([entries[0].id]);
      expect(urlsOf(await readings[0])).toEqual(['/2']);
      await journal.clear();
      expect([readings.length, urlsOf(await readings[1])]).toEqual([2, []]);
    });

    test('a listener hears once of every call, kept or not, and of later notes', async () => {
      const [a, b] = await open();
      const heard = [];
      const stop = b.journal.subscribe(({ request }, event) => heard.push(`${event} ${request.url}`));
      await b.journal.read();
      const entry = call('/kept');
      b.journal.add(call('/own'), true);
      a.journal.add(entry, true);
      a.journal.add(call('/unkept'), false);
      a.journal.addNotes(entry, { logs: ['x'] });
      await eventually(() =>
        expect(heard).toEqual(['added /own', 'added /kept', 'added /unkept', 'updated /kept']),
      );
      stop();
      a.journal.add(call('/after'), true);
      await b.journal.read();
      expect(heard).toHaveLength(4);
    });

    test("a flood does not hide another mock's one call from a listener", async () => {
      const [a, b] = await open();
      const heard = new Set();
      b.journal.subscribe(({ mockId }) => heard.add(mockId));
      await b.journal.read();
      for (let at = 0; at < 2000; at++) a.journal.add(call('/', { mockId: at === 1000 ? 2 : 1 }), true);
      await eventually(() => expect([...heard]).toEqual([1, 2]));
    });
  });
}
