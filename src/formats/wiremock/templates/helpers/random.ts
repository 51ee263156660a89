import { latin1FromBytes } from '../../../../sandbox/isolate/encodings.js';
import { double, isNull, neededInteger, textOf } from '../../../java/values.js';
import { type Helpers, inlineError } from './helper.js';
import { integerOf } from './lists.js';

const between = (first: string, last: string): string =>
  String.fromCharCode(
    ...Array.from(
      { length: last.charCodeAt(0) - first.charCodeAt(0) + 1 },
      (_, at) => first.charCodeAt(0) + at,
    ),
  );

const [DIGITS, LETTERS] = [between('0', '9'), between('a', 'z')];
const ALPHABETS = new Map([
  ['ALPHANUMERIC', LETTERS + DIGITS],
  ['ALPHABETIC', LETTERS],
  ['NUMERIC', DIGITS],
  ['HEXADECIMAL', `abcdef${DIGITS}`],
  ['ALPHANUMERIC_AND_SYMBOLS', between('!', '}')],
]);

const below = (limit: number): number => Math.floor(Math.random() * limit);

/** Teams make bodies of megabytes this way. */
function randomText(length: number, alphabet: string): string {
  const codes = new Uint8Array(length);
  for (let at = 0; at < length; at++) codes[at] = alphabet.charCodeAt(below(alphabet.length));
  return latin1FromBytes(codes);
}

export const randomUuid = (): string =>
  'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx'.replace(/[xy]/g, (kind) =>
    (kind === 'x' ? below(16) : 8 + below(4)).toString(16),
  );

export const RANDOM_HELPERS: Helpers = {
  randomValue(_, { hash }) {
    const length = neededInteger(hash.length ?? 36, 'length');
    const alphabet = ALPHABETS.get(textOf(hash.type ?? 'ALPHANUMERIC')) ?? between(' ', '~');
    const text = hash.type === 'UUID' ? randomUuid() : randomText(length, alphabet);
    return hash.uppercase ? text.toUpperCase() : text.toLowerCase();
  },
  randomInt(_, { hash }) {
    const [lower, upper] = [integerOf(hash.lower) ?? -(2 ** 31), integerOf(hash.upper) ?? 2 ** 31 - 1];
    if (upper <= lower) throw new RangeError('upper must be more than lower');
    return lower + below(upper - lower);
  },
  randomDecimal(_, { hash }) {
    const [lower, upper] = [Number(hash.lower ?? Number.MIN_VALUE), Number(hash.upper ?? Number.MAX_VALUE)];
    if (!(upper > lower)) throw new RangeError('upper must be a number above lower');
    return double(lower + Math.random() * (upper - lower));
  },
  pickRandom(value, { params, hash: { count } }) {
    if (isNull(value))
      return inlineError('Must specify either a single list argument or a set of single value arguments.');
    const left: unknown[] = Array.isArray(value) ? [...value] : [value, ...params];
    const take = (): unknown => left.splice(below(left.length), 1)[0];
    return typeof count === 'number' && count > 0
      ? Array.from({ length: Math.min(count, left.length) }, take)
      : take();
  },
};
