import { expect, test } from 'vitest';
import { createFake } from '../../src/base/fake.js';
import { seededRandom } from '../../src/base/random.js';
import { serve } from '../support/server.js';

const everything = (fake) =>
  Object.keys(fake).map((name) => (name === 'pick' ? fake.pick(1, 2) : fake[name]()));

test('a seed repeats every value, however generators are interleaved', () => {
  const [first, other, again] = [1, 2, 1].map((seed) => createFake(seededRandom(seed)));
  const values = everything(first);
  expect(everything(other)).not.toEqual(values);
  expect(everything(again)).toEqual(values);
});

test('values keep to their ranges and formats', () => {
  const fake = createFake(seededRandom(1));
  const many = (make) => new Set(Array.from({ length: 300 }, make));
  expect(many(() => fake.int(1, 3))).toEqual(new Set([1, 2, 3]));
  expect(many(() => fake.int(1))).toEqual(new Set([0, 1]));
  expect(many(() => fake.float(1, 1.3, 1))).toEqual(new Set([1, 1.1, 1.2]));
  expect(many(() => fake.pick(['a', 'b']))).toEqual(new Set(['a', 'b']));
  expect(many(() => fake.date('2024-02-28', '2024-03-01'))).toEqual(new Set(['2024-02-28', '2024-02-29']));
  expect(`${fake.hex(4)} ${fake.digits(3)} ${fake.creditCard('amex')} ${fake.creditCard()}`).toMatch(
    /^[\da-f]{4} \d{3} 37\d{13} 4\d{15}$/,
  );
  expect(() => fake.words(1e9)).toThrow('fake.words: give a whole number');
});

test('every generator gives a script a plain value, repeatably', async () => {
  const run = async () =>
    (await (await serve({ response: `() => (${everything})(fake)` }, { seed: 3 })).call('/')).json;
  const values = await run();
  expect(new Set(values.map((value) => typeof value))).toEqual(new Set(['string', 'number', 'boolean']));
  expect(await run()).toEqual(values);
});
