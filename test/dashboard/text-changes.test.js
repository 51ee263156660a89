import fc from 'fast-check';
import { expect, test } from 'vitest';
import { placeAfter, textChanges } from '../../src/dashboard/page/editor/text-changes.js';

const apply = (text, changes) =>
  changes.reduceRight(
    (result, { from, to, insert }) => result.slice(0, from) + insert + result.slice(to),
    text,
  );

test('the changes give the new text', () => {
  const text = fc.string({
    unit: fc.constantFrom('\n', '\n', ',', ':', ' ', 'a', '1', '😀', '😁'),
    maxLength: 40,
    size: 'max',
  });
  fc.assert(
    fc.property(text, text, (before, after) => {
      expect(apply(before, textChanges(before, after))).toBe(after);
    }),
    { numRuns: 1000 },
  );
});

const everyLine = (value) => Array.from({ length: 3000 }, (_, at) => `"k${at}": ${value}\n`).join('');

test.each([
  ['behind a longer number', '"n": 9,\n"a": "x|y"', '"n": 10,\n"a": "x|y"'],
  ['at the end of a value', '"n": 9|\n}', '"n": 10|\n}'],
  ['within a value', '"t": "ab|cd"', '"t": "wx|yz"'],
  ['below a new key', '{\n"n": 1|\n}', '{\n"new": 0,\n"n": 2|\n}'],
  ['above a new key', '{\n"n": 1|\n}', '{\n"n": 1|,\n"new": 0\n}'],
  ['at the start of a line', 'a\n|c\n', 'a\nb\n|c\n'],
  ['in a list that slides', '1,\n2|2,\n3\n', '2|2,\n3,\n4\n'],
  [
    'when every line changes',
    everyLine(9).replace('k2000', 'k2|000'),
    everyLine(10).replace('k2000', 'k2|000'),
  ],
])('a caret keeps its place %s', (_, before, after) => {
  const changes = textChanges(before.replace('|', ''), after.replace('|', ''));
  expect(placeAfter(changes, before.indexOf('|'), 'before')).toBe(after.indexOf('|'));
});
