import fc from 'fast-check';
import { expect, test } from 'vitest';
import { outlineOf, roughSegments } from '../../src/engine/routing/path-outline.js';
import { fitsPattern } from '../../src/engine/routing/path-pattern.js';
import { serve } from '../support/server.js';

const pathOf = (...segments) =>
  fc.array(fc.constantFrom(...segments), { maxLength: 3 }).map((list) => `/${list.join('/')}`);
const written = pathOf('a', 'A', 'ab', 's', 'σ', '', ':id', 'a*', '*');
const called = pathOf('a', 'A', 'ab', ...['ſ', 'ς', 'Σ'].map(encodeURI), '', ':id', 'a%2Fa');
const operator = fc.constantFrom('equals', 'pattern', 'glob', 'startsWith', 'prefix', 'endsWith', 'not');
const condition = fc.oneof(
  written,
  fc.tuple(operator, written, fc.boolean()).map(([key, text, ignoreCase]) => ({ [key]: text, ignoreCase })),
  written.map((text) => ({ oneOf: [text, `${text}/`], ignoreCase: true })),
  written.map((text) => ({ equals: text, ignoreChars: 'b/' })),
  fc.tuple(written, written),
);

test('a mock found by the outline of its match.path takes the same calls as one that is always tried', async () => {
  const server = await serve();
  const paths = fc.sample(called, { seed: 1, numRuns: 30 });
  let taken = 0;
  for (const path of fc.sample(condition, { seed: 2, numRuns: 60 })) {
    const mocks = [
      { name: 'indexed', port: server.port, method: 'GET', match: { path } },
      { name: 'scanned', port: server.port, method: 'POST', match: { allOf: [{ path }] } },
    ];
    const added = await server.control('/api/mocks', { json: mocks });
    if (added.status === 400) continue;
    for (const each of paths) {
      const indexed = await server.call(each);
      const scanned = await server.call(each, { method: 'POST' });
      expect([path, each, indexed.status]).toEqual([path, each, scanned.status]);
      if (indexed.status === 200) taken++;
    }
    for (const { name } of mocks) await server.control(`/api/mocks/${name}`, { method: 'DELETE' });
  }
  expect(taken).toBeGreaterThan(100);
});

test.each([
  ['/items/1', '/items/2'],
  [{ equals: '/items/1', ignoreCase: true }, '/items/2'],
  [{ pattern: '/items/:id/parts' }, '/items/1/owner'],
  [{ startsWith: '/items/' }, '/orders/1'],
  [{ oneOf: ['/items', '/items/'] }, '/orders'],
])('%j is not tried for %s', (path, other) => {
  expect(fitsPattern(outlineOf(path), roughSegments(other))).toBe(false);
});

test('mocks with path and with match.path keep one order of precedence', async () => {
  const server = await serve([
    { match: { path: '/a' }, maxUses: 1, body: 'first' },
    { path: '/a', maxUses: 1, body: 'second' },
    { match: { path: '/a*' }, maxUses: 1, body: 'third' },
    { match: { path: '/:any' }, priority: 1, maxUses: 1, body: 'urgent' },
  ]);
  const texts = [];
  for (let call = 0; call < 4; call++) texts.push((await server.call('/a')).text);
  expect(texts).toEqual(['urgent', 'first', 'second', 'third']);
});

test('a slip in the path names the closest of many mocks with match.path', async () => {
  const mocks = Array.from({ length: 300 }, (_, n) => ({
    name: `m${n}`,
    match: { path: `/shop${n}/items` },
  }));
  const { json } = await (await serve(mocks)).call('/shop277/item');
  expect(json.nearMisses[0]).toMatchObject({ mock: 'm277', mismatches: [{ check: 'path' }] });
});
