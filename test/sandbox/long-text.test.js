// Texts of 512 characters and more cross into and out of the isolate in another way than short ones.
import { describe, expect, test } from 'vitest';
import { serve } from '../support/server.js';

describe.each([
  ['ASCII', 'a'],
  ['Latin-1', 'é'],
  ['two-byte', 'ż'],
  ['astral', '😊'],
])('%s text', (_, character) => {
  test('reaches a script and comes back whole at every length', async () => {
    const server = await serve([{ path: '/echo', response: 'req => req.text' }]);
    const lengths = [255, 256, 257, 1023, 1024, 100_000, ...Array.from({ length: 30 }, (_, n) => 490 + n)];
    for (const length of lengths) {
      const body = character.repeat(length);
      expect((await server.call('/echo', { body })).text).toBe(body);
    }
  });
});

test('long headers, state and results of promises cross whole', async () => {
  const response = `async (req, { state }) => {
    const before = state.note;
    state.note = req.headers.note;
    return { before };
  }`;
  const server = await serve([{ path: '/notes', response }]);
  const note = 'n'.repeat(3000);
  await server.call('/notes', { headers: { note } });
  expect((await server.call('/notes', { headers: { note: 'short' } })).json).toEqual({ before: note });
});
