import { describe, expect, test } from 'vitest';
import { atOnce } from '../support/at-once.js';
import { WARM_UP_CALLS } from '../support/crowd.js';
import { folderWith, serve } from '../support/server.js';

const limits = { scriptMs: 1000, scriptMemoryBytes: 64 * 2 ** 20 };
const counter = {
  name: 'counter',
  path: '/count',
  response: '(req, { state }) => (state.count = (state.count ?? 0) + 1)',
};

describe('a runaway script costs only its own call', () => {
  test.each([
    ['response', '() => { for (;;); }', /timed out/],
    ['response', 'async () => { for (;;) await 0; }', /timed out/],
    ['response', '() => new Promise(() => {})', /timed out/],
    ['response', '() => ({ toJSON() { for (;;); } })', /timed out/],
    ['response', '() => new Array(2e8).fill(1).length', /memory|timed out/],
    [
      'response',
      '() => { const map = new Map(); for (let i = 0; ; i++) map.set(i, { i }); }',
      /memory|timed out/,
    ],
    ['response', `() => 'x'.repeat(5e8).split('').length`, /memory|timed out/],
    ['predicate', '() => { for (;;); }', /timed out/],
    ['predicate', '() => new Promise(() => {})', /timed out/],
    [
      'predicate',
      '() => { const all = []; for (;;) all.push(new Array(1e6).fill(0.5)); }',
      /memory|timed out/,
    ],
    ['predicate', `() => 'x'.repeat(5e8).split('').length`, /memory|timed out/],
  ])('%s: %s', async (field, script, cause) => {
    const server = await serve(
      [
        counter,
        { path: '/echo', response: 'req => req.query.n' },
        { path: '/static', body: 'static' },
        { name: 'innocent', path: '/bad', predicate: '() => false' },
        { name: 'runaway', path: '/bad', [field]: script },
      ],
      { limits },
    );
    await server.call('/count');

    const runaway = server.call('/bad');
    const others = atOnce(40, (index, agent) =>
      server.call(index % 2 ? '/count' : `/echo?n=${index}`, { agent }),
    );
    expect((await server.call('/static')).text).toBe('static');
    expect((await server.control('/health')).status).toBe(200);

    const { status, json } = await runaway;
    expect([status, json.detail]).toEqual([500, expect.stringMatching(/^mock "runaway"/)]);
    expect(json.detail).toMatch(cause);
    expect((await others).map((reply) => reply.status)).toEqual(Array(40).fill(200));
    expect((await server.call('/count')).json).toBe(22);
    expect((await server.control('/api/mocks/counter/calls')).json.total).toBe(22);
  });

  test.each(['for (;;);', 'for (const end = Date.now() + 1200; Date.now() < end; );'])(
    'also after many quick calls: %s',
    async (work) => {
      const server = await serve(
        [
          { name: 'runaway', predicate: `req => { if (req.query.hang) ${work} return false; }` },
          { name: 'innocent', predicate: '() => true' },
        ],
        { limits },
      );
      await atOnce(WARM_UP_CALLS, (_, agent) => server.call('/', { agent }));
      expect((await server.call('/?hang=1')).json.detail).toContain('mock "runaway": predicate timed out');
      expect((await server.call('/')).status).toBe(200);
    },
  );

  test('memory that another mock hoards is not held against it', async () => {
    const root = folderWith({ 'hoard.ts': 'export const kept: unknown[] = [];' });
    const fill = '(count) => Array.from({ length: count }, () => new Array(1e5).fill(0.5))';
    const server = await serve(
      [
        { path: '/hoard', imports: { hoard: 'hoard.ts' }, response: `() => hoard.kept.push((${fill})(55))` },
        { path: '/work', response: `() => (${fill})(60).length` },
      ],
      { limits: { ...limits, scriptMs: 20_000 }, root },
    );
    expect((await server.call('/hoard')).status).toBe(200);
    expect((await server.call('/work')).text).toBe('60');
  });

  test('its 500 can still be read by a web page', async () => {
    const server = await serve({ cors: true, predicate: '() => new Promise(() => {})' });
    const { status, headers } = await server.call('/', { headers: { origin: 'http://app.test' } });
    expect([status, headers['access-control-allow-origin']]).toEqual([500, 'http://app.test']);
  });

  test('output past the limit is refused', async () => {
    const server = await serve(
      { response: `() => 'x'.repeat(5000)` },
      { limits: { scriptOutputBytes: 1000 } },
    );
    expect((await server.call('/')).json.detail).toContain('--max-script-output');
  });
});
