import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fitsPattern, parsePathPattern } from '../../src/engine/routing/path-pattern.js';
import { byPrecedence, RouteIndex } from '../../src/engine/routing/route-index.js';
import { serve } from '../support/server.js';

test.each([
  [{ path: '/a/b' }, ['/a/b', '/a/b?x=1', '/%61/b'], ['/a', '/a/b/', '/a/b/c', '/A/b', '/a%2Fb', '//a/b']],
  [{ path: 'é ü' }, ['/%C3%A9%20%C3%BC'], ['/']],
  [{ path: '/' }, ['/'], ['/a']],
  [{ path: '/a/:id' }, ['/a/1', '/a/x%2Fy'], ['/a', '/a/', '/a/1/2']],
  [{ path: '/a/*rest' }, ['/a', '/a/', '/a/1/2'], ['/ab']],
  [{ path: '/%3Aid/a:b' }, ['/:id/a:b'], ['/7/a:b']],
  [{ path: '/a/', mount: true }, ['/a', '/a/', '/a/1/2'], ['/ab', '/']],
  [{ path: '/a/:id', ignoreTrailingSlash: true }, ['/a/1', '/a/1/'], ['/a', '/a/', '/a/1//', '/a/1/2']],
  [{ path: '/a/', ignoreTrailingSlash: true }, ['/a', '/a/'], ['/', '/a/b']],
  [{}, ['/', '/any/thing'], []],
])('%j', async (mock, served, missed) => {
  const server = await serve(mock);
  for (const path of served) expect([path, (await server.call(path)).status]).toEqual([path, 200]);
  for (const path of missed) expect([path, (await server.call(path)).status]).toEqual([path, 404]);
});

test('of nested mounts only the longest is tried', async () => {
  const server = await serve([
    { path: '/a', mount: true, body: 'outer' },
    { path: '/a/b', mount: true, method: 'POST', body: 'inner' },
  ]);
  expect((await server.call('/a/c')).text).toBe('outer');
  expect((await server.call('/a/b/c', { body: 'x' })).text).toBe('inner');
  expect((await server.call('/a/b/c')).status).toBe(404);
});

test('a method is one, a list or any, in any case', async () => {
  const server = await serve([
    { method: ['get', 'PUT'], body: 'listed' },
    { method: 'POST', body: 'one' },
    { body: 'any' },
  ]);
  const texts = await Promise.all(
    ['GET', 'PUT', 'POST', 'PATCH'].map(async (method) => (await server.call('/', { method })).text),
  );
  expect(texts).toEqual(['listed', 'listed', 'one', 'any']);
});

test.each([
  [{ path: '/a?b=1' }, 'match.query'],
  [{ path: 'http://localhost/a' }, 'write only the path'],
  [{ path: '/a/*/b' }, 'only be the last segment'],
  [{ path: '/:id.json' }, 'match.path'],
  [{ path: '/:id/:id' }, 'named twice'],
  [{ method: 'GTE' }, 'did you mean GET'],
])('%j is refused', async (mock, message) => {
  expect(await (await serve()).refusal(mock)).toContain(message);
});

test('a parameter in braces is plain text, with a warning', async () => {
  const server = await serve({ name: 'a', path: '/users/{id}' });
  expect((await server.control('/api/mocks/a/status')).json.warnings[0].message).toContain('write :id');
});

test('the route index agrees with a plain scan', () => {
  const pattern = fc
    .tuple(
      fc.array(fc.constantFrom('a', 'b', ':'), { maxLength: 3 }),
      fc.constantFrom('none', 'slash', 'rest', 'mount'),
    )
    .map(([segments, tail]) => {
      const written = segments
        .map((segment, at) => (segment === ':' ? `:p${at}` : segment))
        .concat(tail === 'rest' ? '*' : []);
      return parsePathPattern(`/${written.join('/')}`, tail === 'mount', tail === 'slash');
    });
  const routes = fc.array(
    fc.record({ pattern, priority: fc.integer({ min: 0, max: 2 }), removed: fc.boolean() }),
    { maxLength: 25 },
  );
  const path = fc.array(fc.constantFrom('a', 'b', 'c', ''), { maxLength: 4 });
  const property = fc.property(routes, path, (generated, segments) => {
    const items = generated.map((item, order) => ({ ...item, order }));
    const index = new RouteIndex();
    for (const item of items.toReversed()) index.add(item);
    for (const item of items) if (item.removed) index.remove(item);

    const fitting = items.filter((item) => !item.removed && fitsPattern(item.pattern, segments));
    const mountDepth = (item) => (item.pattern.tail === 'mount' ? item.pattern.segments.length : undefined);
    const longest = Math.max(...fitting.map((item) => mountDepth(item) ?? -1));
    expect(index.find(segments)).toEqual(
      fitting.filter((item) => (mountDepth(item) ?? longest) === longest).sort(byPrecedence),
    );
  });
  fc.assert(property, { seed: 8, numRuns: 1000 });
});
