import { isRecord, stringifyJson } from './json.js';

/** In characters, with a fixed cost for each value. */
const SMALL_SIZE = 128 * 1024;
const VALUE_SIZE = 32;

/** Whether a value is quick to write out. It looks no further than it must. */
export function isSmall(value: unknown): boolean {
  let room = SMALL_SIZE;
  const fits = (item: unknown): boolean => {
    room -= VALUE_SIZE + (typeof item === 'string' ? item.length : 0);
    if (room < 0) return false;
    if (Array.isArray(item)) return item.every(fits);
    if (isRecord(item)) for (const key in item) if (!fits(item[key])) return false;
    return true;
  };
  return fits(value);
}

/** The items of a list or the fields of an object, as JSON has them. */
export function* membersOf(value: unknown[] | Record<string, unknown>): Generator<[string, unknown]> {
  if (Array.isArray(value)) for (const item of value) yield ['', item ?? null];
  else for (const key of Object.keys(value)) if (value[key] !== undefined) yield [key, value[key]];
}

/** The text of `stringifyJson(value, 2)`, in pieces that are each quick to make. */
export function* jsonPieces(value: unknown, margin = ''): Generator<string> {
  const isList = Array.isArray(value);
  if (!(isList || isRecord(value)) || isSmall(value)) {
    yield stringifyJson(value, 2).replaceAll('\n', `\n${margin}`);
    return;
  }
  let separator = isList ? '[' : '{';
  for (const [key, item] of membersOf(value)) {
    yield `${separator}\n${margin}  ${isList ? '' : `${JSON.stringify(key)}: `}`;
    yield* jsonPieces(item, `${margin}  `);
    separator = ',';
  }
  yield separator === ',' ? `\n${margin}${isList ? ']' : '}'}` : '{}';
}
