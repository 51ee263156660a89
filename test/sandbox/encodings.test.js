import fc from 'fast-check';
import { expect, test } from 'vitest';
import { utf8Bytes } from '../../src/sandbox/isolate/encodings.js';

test("text becomes the same UTF-8 as with Node's encoder, lone surrogates included", () => {
  const edges = [0, 0x7f, 0x80, 0x7ff, 0x800, 0xd7ff, 0xd800, 0xdbff, 0xdc00, 0xdfff, 0xe000, 0xffff];
  const unit = fc.oneof(fc.constantFrom(...edges), fc.nat(0xffff), fc.nat(0x7f));
  const sameBytes = (units) => {
    const text = String.fromCharCode(...units);
    expect(utf8Bytes(text)).toEqual(new TextEncoder().encode(text));
  };
  fc.assert(fc.property(fc.array(unit), sameBytes), { numRuns: 1000 });
});
