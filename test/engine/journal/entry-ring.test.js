import fc from 'fast-check';
import { expect, test } from 'vitest';
import { EntryRing } from '../../../src/engine/journal/entry-ring.js';
import { entrySize } from '../../../src/engine/journal/entry-size.js';

function entryOf(id, bytes) {
  const body = (fill) => Buffer.alloc(bytes, fill);
  const reply = {
    status: 200 + id,
    statusText: id % 2 ? 'Fine' : undefined,
    headers: ['a', `é${id}`],
    body: body(id),
  };
  const request = { method: 'PUT', url: `/${id}`, rawHeaders: ['b', `${id}`], body: body(id + 1) };
  return {
    id,
    time: 1.8e12 + id,
    durationMs: id / 7,
    mockId: id % 3 || undefined,
    mock: id % 3 ? `mock ${id}` : null,
    matched: id % 3 > 0,
    request: { ...request, port: id % 2, secure: id % 5 === 0, remoteAddress: `::${id}` },
    reply,
    notes: id % 4 ? undefined : { logs: [`ż${id}`] },
    truncated: id % 6 ? undefined : { request: id },
  };
}

const withText = (part) => ({ ...part, body: part.body.toString('latin1') });
const shown = (entry) => ({ ...entry, request: withText(entry.request), reply: withText(entry.reply) });

test('the ring holds what a plain list would', () => {
  const step = fc.oneof(
    {
      weight: 12,
      arbitrary: fc.record({ add: fc.constantFrom(0, 1, 4096, 16_000, 30_000) }),
    },
    fc.record({ note: fc.nat(5) }),
    fc.record({ drop: fc.nat(1) }),
    fc.record({ read: fc.constant(true) }),
  );
  const limits = fc.record({
    journalEntries: fc.constantFrom(0, 1, 17, 10_000),
    journalBytes: fc.constantFrom(0, 40_000, 200_000, 1e9),
  });
  const property = fc.property(limits, fc.array(step, { minLength: 60, maxLength: 90 }), (most, steps) => {
    const ring = new EntryRing(most);
    let plain = [];
    for (const [id, { add, note, drop }] of steps.entries()) {
      if (add !== undefined) {
        ring.append(entryOf(id, add));
        plain.push({ entry: entryOf(id, add), size: entrySize(entryOf(id, add)) });
        const bytes = () => plain.reduce((sum, { size }) => sum + size, 0);
        while (plain.length > most.journalEntries || bytes() > most.journalBytes) plain.shift();
      } else if (note !== undefined) {
        for (const entry of ring.list()) if (entry.id === id - note) entry.notes = { logs: ['late'] };
        for (const { entry } of plain) if (entry.id === id - note) entry.notes = { logs: ['late'] };
      } else if (drop !== undefined) {
        ring.retain(({ request }) => request.port !== drop);
        plain = plain.filter(({ entry }) => entry.request.port !== drop);
      } else ring.list();
    }
    expect(ring.list().map(shown)).toEqual(plain.map(({ entry }) => shown(entry)));
  });
  fc.assert(property, { seed: 8, numRuns: 100 });
});

test.each([1, 5, 40])("a journal of %i entries leaves a reader's entries as they were", (most) => {
  const ring = new EntryRing({ journalEntries: most, journalBytes: 1e9 });
  const sized = (id) => entryOf(id, 2000 + (id % 2000));
  const held = [];
  for (let id = 1; id <= 1500; id++) {
    ring.append(sized(id));
    if (id % 211 === 0) held.push(...ring.list());
  }
  expect(held).toHaveLength(7 * most);
  expect(held.map(shown)).toEqual(held.map(({ id }) => shown(sized(id))));
});
