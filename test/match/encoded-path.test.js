import { expect, test } from 'vitest';
import { serve } from '../support/server.js';

test('an encoded path condition reads the path as it was sent', async () => {
  const server = await serve([
    { match: { path: { equals: '/a/b%2Fc', encoded: true } }, body: 'one segment' },
    { match: { path: { equals: '/a/b/c', encoded: true } }, body: 'two segments' },
    {
      match: { path: { pattern: '/f/:id/x', encoded: true } },
      template: true,
      body: '{{ request.params.id }}',
    },
    { match: { path: { prefix: '/p/%4', encoded: true } }, body: 'prefix' },
    { match: { path: { equals: '/d/a@b', encoded: false } }, body: 'decoded' },
  ]);
  for (const [path, text] of [
    ['/a/b%2Fc?q', 'one segment'],
    ['/a/b/c', 'two segments'],
    ['/f/a%2Fb/x', 'a%2Fb'],
    ['/p/%40', 'prefix'],
    ['/d/a%40b', 'decoded'],
  ])
    expect((await server.call(path)).text).toBe(text);
  expect((await server.call('/a%2Fb/c')).status).toBe(404);
  expect(await server.refusal({ match: { path: { equals: '/a', encoded: 3 } } })).toContain('path.encoded');
});
