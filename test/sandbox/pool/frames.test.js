import fc from 'fast-check';
import { expect, test } from 'vitest';
import { FrameReader, FrameWriter } from '../../../src/sandbox/pool/frames.js';

test('frames come back whole, however they are batched and cut', () => {
  const text = fc.oneof(fc.string({ unit: 'grapheme' }), fc.constant('ż'.repeat(50_000)));
  const body = fc.tuple(fc.constantFrom(0, 1, 700, 100_000, 300_000), fc.nat(255));
  const frame = fc.record({ type: fc.nat(255), text, body });
  const batches = fc.array(fc.array(frame, { maxLength: 4 }), { maxLength: 4 });
  const cuts = fc.array(fc.constantFrom(1, 3, 10, 4000, 65_536), { maxLength: 30 });
  const property = fc.property(batches, cuts, fc.boolean(), (sent, sizes, rewinds) => {
    const writer = new FrameWriter();
    // Joined only at the end, since a batch that has been taken must not be written over until it is given up.
    const taken = sent.map((batch) => {
      for (const each of batch) writer.add(each.type, each.text, Buffer.alloc(...each.body));
      if (!rewinds) return writer.take();
      const copy = Buffer.from(writer.take());
      writer.rewind();
      return copy;
    });
    const bytes = Buffer.concat(taken);
    const reader = new FrameReader();
    let at = 0;
    const frames = [...sizes, bytes.length].flatMap((size) => reader.read(bytes.subarray(at, (at += size))));
    const shown = (each, content) => [each.type, each.text, content.toString('latin1')];
    expect(frames.map((each) => shown(each, each.body))).toEqual(
      sent.flat().map((each) => shown(each, Buffer.alloc(...each.body))),
    );
  });
  fc.assert(property, { seed: 8, numRuns: 150 });
});
