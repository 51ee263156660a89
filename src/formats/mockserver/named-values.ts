import type { Pair } from '../../http/edit-pairs.js';
import { isRecord, type Json, stringifyJson } from '../../json/json.js';
import type { Fields } from '../reading/fields.js';

interface NamedValues {
  pairs: { name: Json; values: Json[] }[];
  /** Every value that the request has under a listed name must match. */
  matchesEvery: boolean;
}

/** Reads headers, parameters or cookies: `{ name: values }`, or a list of `{ name, values }`. */
export function readNamedValues(owner: Fields, key: string): NamedValues {
  const listOf = (values: Json | undefined): Json[] =>
    Array.isArray(values) ? values : values === undefined ? [] : [values];
  if (!isRecord(owner.value(key))) {
    const pairs = owner.objects(key).map((item) => ({
      name: item.value('name') ?? item.fail('name', 'is missing; add one') ?? '',
      values: [...listOf(item.value('values')), ...listOf(item.value('value'))],
    }));
    return { pairs, matchesEvery: false };
  }
  const map = owner.object(key);
  const style = map.text('keyMatchStyle');
  if (style !== undefined && !/^(MATCHING_KEY|SUB_SET)$/.test(style))
    map.fail('keyMatchStyle', 'must be SUB_SET or MATCHING_KEY');
  const pairs = map.keys
    .filter((name) => name !== 'keyMatchStyle')
    .map((name) => ({ name, values: listOf(map.value(name)) }));
  return { pairs, matchesEvery: style === 'MATCHING_KEY' };
}

/** The same, in a message to be sent, where no name or value is a matcher. */
export function readPairs(owner: Fields, key: string): Pair[] {
  const textOf = (value: Json): string => {
    if (isRecord(value) || Array.isArray(value)) owner.fail(key, 'its names and values must be text');
    return typeof value === 'string' ? value : stringifyJson(value);
  };
  return readNamedValues(owner, key).pairs.flatMap(({ name, values }) =>
    (values.length > 0 ? values : ['']).map((value): Pair => [textOf(name), textOf(value)]),
  );
}
