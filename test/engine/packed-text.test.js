import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Packer, Unpacker } from '../../src/base/packed-text.js';
import { packParams, unpackParams } from '../../src/http/request-data.js';

const optional = (arbitrary) => fc.option(arbitrary, { nil: undefined });
const number = fc.oneof(
  fc.nat(5000),
  fc.maxSafeNat().map((each) => Math.max(0, each - 1)),
);
const text = fc.oneof(fc.string({ unit: 'binary' }), fc.constant('\0'.repeat(5000)));
const value = fc.oneof(
  fc.tuple(fc.constant(['number', 'optionalNumber']), optional(number)),
  fc.tuple(fc.constant(['numbers', 'numbers']), fc.array(number)),
  fc.tuple(fc.constant(['flag', 'flag']), fc.boolean()),
  fc.tuple(fc.constant(['text', 'optionalText']), optional(text)),
  fc.tuple(fc.constant(['texts', 'optionalTexts']), optional(fc.array(text))),
  fc.tuple(fc.constant(['json', 'optionalJson']), fc.constantFrom(undefined, null, '', { a: ['\n'] })),
);

test('values come back as they were packed, also through UTF-8', () => {
  const property = fc.property(fc.array(value), (values) => {
    const packer = new Packer();
    for (const [[pack], each] of values) packer[pack](each);
    const unpacker = new Unpacker(Buffer.from(packer.packed).toString());
    expect(values.map(([[, unpack]]) => unpacker[unpack]())).toEqual(values.map(([, each]) => each));
  });
  fc.assert(property, { seed: 8, numRuns: 300 });
});

test.each([-1, 0.5, Infinity, NaN])('%s is refused as a number', (wrong) => {
  expect(() => new Packer().number(wrong)).toThrow(RangeError);
});

test('a parameter may have any name', () => {
  const params = JSON.parse('{"__proto__":"a","":"b","id":""}');
  const unpacked = unpackParams(new Unpacker(packParams(new Packer(), params).packed));
  expect(Object.entries(unpacked)).toEqual(Object.entries(params));
});
