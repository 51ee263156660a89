import { expect, test } from 'vitest';
import { together } from '../../support/crowd.js';
import { serve } from '../../support/server.js';

test('a kept body holds on to no neighbour’s bytes', async () => {
  const server = await serve([
    { path: '/large', preserveHistory: false, response: '() => "x".repeat(1_000_000)' },
    { path: '/small', response: '() => "y".repeat(5000)' },
  ]);
  const calls = Array.from({ length: 40 }, (_, at) => ({
    url: at % 2 ? '/small' : '/large',
    body: 'z'.repeat(5000),
  }));
  await together(server, calls);
  const { entries } = await server.engine.journal.read();
  const held = entries.flatMap(({ request, reply }) =>
    [request.body, reply.body].map(({ buffer }) => buffer.byteLength),
  );
  expect(held).toEqual(Array(40).fill(5000));
});
