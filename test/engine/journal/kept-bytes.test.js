import v8 from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { MemoryJournalStore } from '../../../src/engine/stores/memory-journal-store.js';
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

test('a small body holds on to no pool or read buffer', async () => {
  const server = await serve([
    { path: '/fixed', body: 'abc' },
    { path: '/script', response: '() => "abc"' },
  ]);
  for (const path of ['/fixed', '/script']) await server.call(path, { body: 'def' });
  const { entries } = await server.engine.journal.read();
  const bodies = entries.flatMap(({ request, reply }) => [request.body, reply.body]);
  expect(bodies.map(({ buffer }) => buffer.byteLength)).toEqual([3, 3, 3, 3]);
});

test('a quote in a header or a note does not hold on to the text that it is from', async () => {
  v8.setFlagsFromString('--expose-gc');
  const collect = runInNewContext('gc');
  v8.setFlagsFromString('--no-expose-gc');
  const heapUsed = () => (collect(), process.memoryUsage().heapUsed);
  const journal = new MemoryJournalStore({ journalEntries: 100, journalBytes: 1e6 });
  const quote = () => Buffer.alloc(500_000, 'x').toString().slice(1, 50);
  const body = Buffer.alloc(0);
  const before = heapUsed();
  for (let at = 0; at < 100; at++) {
    const reply = { status: 200, statusText: quote(), headers: ['a', quote()], body };
    const entry = { request: { url: '/', rawHeaders: [], body }, reply, notes: { errors: [quote()] } };
    journal.add(entry, true);
    journal.addNotes(entry, { logs: [quote()] });
  }
  // Each of the four quotes would hold 50 MB.
  expect(heapUsed() - before).toBeLessThan(25e6);
  expect((await journal.read()).entries).toHaveLength(100);
});
