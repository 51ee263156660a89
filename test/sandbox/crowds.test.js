// Calls that arrive together go to a worker together, and warm scripts run without a timer.
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { tally } from '../support/at-once.js';
import { together, WARM_UP_CALLS } from '../support/crowd.js';
import { folderWith, serve } from '../support/server.js';

const numbered = (count, more = () => ({})) =>
  Array.from({ length: count }, (_, id) => ({ json: { id, ...more(id) } }));

describe.each([
  ['a lone response script', (mock) => [mock]],
  [
    'a response script behind predicates',
    (mock) => [
      { name: 'other', path: '/a', predicate: 'req => req.json?.other', response: '() => "other"' },
      { ...mock, predicate: 'req => !req.json?.nobody' },
    ],
  ],
])('%s', (_, mocksAround) => {
  const start = (mock, options) => serve(mocksAround({ name: 'm', path: '/a', ...mock }), options);

  async function warm(mock, options) {
    const server = await start(mock, options);
    const replies = await together(server, numbered(WARM_UP_CALLS));
    expect(tally(replies.map(({ status }) => status))).toEqual({ 200: WARM_UP_CALLS });
    await server.control('/api/reset', { json: { calls: true } });
    return server;
  }

  test('answers and journals a mixed crowd as a new server does', async () => {
    const response = `req => {
      const { id, does } = req.json ?? {};
      if (does === 'log') console.log('call', id);
      if (does === 'throw') throw new Error('call ' + id);
      if (does === 'reply') return reply({ status: 201, headers: { 'x-id': id }, body: 'made' });
      if (does === 'fault') return fault({ reason: 'call ' + id });
      if (does === 'much') return String(id).repeat(30000);
      if (does === 'nothing') return undefined;
      return req.json ? [req.method, req.url, req.headers.who, req.json] : req.bytes;
    }`;
    const kinds = [
      ...['log', 'throw', 'reply', 'fault', 'much', 'nothing'].map((does) => (id) => ({
        json: { id, does },
      })),
      (id) => ({ json: { id, text: 'żółw 😊 p01>' } }),
      (id) => ({ json: { id, text: 'x'.repeat(9000) } }),
      (id) => ({ json: { id, other: true } }),
      (id) => ({ json: { id, nobody: true } }),
      (id) => ({ json: { id }, method: 'PUT', headers: { who: `caller ${id}` } }),
      (id) => ({ body: Buffer.from([0xff, 0, id % 256]) }),
      () => ({ body: '' }),
    ];
    const crowd = Array.from({ length: 520 }, (_, id) => ({
      url: `/a?n=${id}`,
      ...(id % 4 === 0 ? kinds[(id / 4) % kinds.length](id) : { json: { id } }),
    }));
    const outcome = async (server) => {
      const replies = await together(server, crowd);
      const calls = await server.calls({ limit: crowd.length });
      return {
        replies: replies.map(({ status, headers, bytes }) => [
          status,
          headers['content-type'],
          headers['x-id'],
          status === 404 ? undefined : bytes.toString('latin1'),
        ]),
        calls: Object.fromEntries(
          calls.map(({ request, mock, logs, errors }) => [request.url, [mock, logs, errors]]),
        ),
      };
    };
    const expected = await outcome(await start({ response }));
    expect(expected.calls['/a?n=52']).toEqual(['m', ['call 52'], undefined]);
    expect(await outcome(await warm({ response }))).toEqual(expected);
  });

  /** Each worker has its own copy of a module, so this gives the replies of each copy. */
  async function repliesByCopy(module, response, more) {
    const root = folderWith({ 'kept.js': `export const copy = Math.random(); ${module}` });
    const server = await start({ imports: { kept: join(root, 'kept.js') }, response }, { root });
    const replies = await together(server, numbered(WARM_UP_CALLS + 400, more));
    const copies = new Set(replies.map(({ json }) => json.copy));
    return [...copies].map((copy) => replies.map(({ json }) => json).filter((json) => json.copy === copy));
  }

  test('runs once for each call, with fake data of its own', async () => {
    const copies = await repliesByCopy(
      'let runs = 0; export const count = () => runs++;',
      'req => { if (req.json.log) console.log(1); return { copy: kept.copy, run: kept.count(), id: fake.uuid() } }',
      (id) => ({ log: id % 9 === 0 }),
    );
    for (const replies of copies)
      expect(replies.map(({ run }) => run).toSorted((a, b) => a - b)).toEqual([...replies.keys()]);
    expect(new Set(copies.flat().map(({ id }) => id)).size).toBe(WARM_UP_CALLS + 400);
  });

  test('has its promise callbacks run before the next call', async () => {
    const response = `() => {
      const pending = kept.counts.pending++;
      Promise.resolve().then(() => kept.counts.pending--);
      return { copy: kept.copy, pending };
    }`;
    const copies = await repliesByCopy('export const counts = { pending: 0 };', response);
    expect(tally(copies.flat().map(({ pending }) => pending))).toEqual({ 0: WARM_UP_CALLS + 400 });
  });

  test('keeps the state exact when it first reaches for it in a crowd', async () => {
    const server = await warm({ response: 'req => (req.json.count ? (state.n = (state.n ?? 0) + 1) : 0)' });
    const replies = await together(
      server,
      numbered(100, (id) => ({ count: id % 10 === 5 })),
    );
    const counts = replies.map(({ json }) => json).filter(Boolean);
    expect(counts.toSorted((a, b) => a - b)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 9, 10]);
  });

  test.each([
    ['for (const end = Date.now() + 700; Date.now() < end; );', 'timed out'],
    ['for (;;);', 'timed out'],
    ['for (const kept = []; ; ) kept.push(new Array(1e6).fill(1));', 'ran out of memory'],
    ['return "x".repeat(2000);', 'gave more than 1000 bytes'],
  ])('fails only the call that does %s', async (misdeed, what) => {
    const limits = {
      scriptMs: what.includes('memory') ? 5000 : 500,
      scriptOutputBytes: 1000,
      scriptMemoryBytes: 32 * 2 ** 20,
    };
    const server = await warm(
      { response: `req => { if (req.json.id === -1) { ${misdeed} } return req.json.id }` },
      { limits },
    );
    const crowd = numbered(30).with(12, { json: { id: -1 } });
    const replies = await together(server, crowd);
    const failure = expect.objectContaining({
      detail: expect.stringMatching(`^mock "m": (response )?${what}`),
    });
    expect(replies.map(({ json }) => json)).toEqual([...crowd.keys()].with(12, failure));
  });
});
