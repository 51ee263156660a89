import { ExactNumber, isRecord, type Json, stringifyJson } from '../../json/json.js';
import { nearestWord } from '../../base/nearest-word.js';
import type { Part } from '../part.js';

/** Undefined where the request has no such value. */
export type Value = Json | undefined;

export interface ValuePart extends Part<Value> {
  /** A string that it gives is a JSON string, and not text that may spell a number. */
  readonly typed?: boolean;
}

export const JSON_NUMBER = /^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$/;

export function toText(value: Value): string {
  if (typeof value === 'string') return value;
  if (value === undefined || value === null) return '';
  return value instanceof ExactNumber ? value.digits : stringifyJson(value);
}

/** A step is a key, an index (negative from the end), or `*` for every item. */
export function valueAt(start: Value, steps: readonly string[]): Value {
  let value = start;
  for (const [at, step] of steps.entries()) {
    if (Array.isArray(value)) {
      if (step === '*')
        return value.map((item) => valueAt(item, steps.slice(at + 1))).filter((item) => item !== undefined);
      value = /^-?\d+$/.test(step) ? value.at(Number(step)) : undefined;
    } else value = isRecord(value) && Object.hasOwn(value, step) ? value[step] : undefined;
  }
  return value;
}

export function unknownName(what: string, name: string, known: readonly string[]): Error {
  const nearest = nearestWord(name, known);
  return new Error(
    `there is no ${what} "${name}"; ${nearest ? `did you mean "${nearest}"?` : `use one of ${known.join(', ')}`}`,
  );
}
