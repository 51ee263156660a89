import { ExactNumber, type Json } from '../../json/json.js';

/** Two or more values of one name, or results of one expression. */
export class Repeated {
  constructor(readonly values: readonly Value[]) {}
}

/** A header or cookie that was decoded, after which come the forms in which it was sent. Any of them may pass a check. */
export class Spellings {
  constructor(readonly texts: readonly string[]) {}
}

/** A `MultiMap`, or one in which some values have several spellings. */
export type NamedValues = Map<string, (string | Spellings)[]>;

/** A body that is there, but cannot be read as the check needs it. */
export class Unreadable {
  constructor(readonly reason: string) {}
}

/** What a check looks at. `undefined` is a value that is absent. */
export type Value = Json | NamedValues | Spellings | Repeated | Unreadable | undefined;

export function oneOrRepeated(values: readonly Value[] | undefined): Value {
  return values && values.length > 1 ? new Repeated(values) : values?.[0];
}

export function valuesOf(value: Value): readonly Value[] {
  if (value instanceof Repeated) return value.values;
  return isAbsent(value) ? [] : [value];
}

export const isAbsent = (value: Value): value is undefined | Unreadable =>
  value === undefined || value instanceof Unreadable;

export const isNumeric = (value: unknown): value is number | ExactNumber =>
  typeof value === 'number' || value instanceof ExactNumber;

/** The text of a string, a number or a boolean. */
export function scalarText(value: unknown): string | undefined {
  if (typeof value === 'string') return value;
  if (value instanceof Spellings) return value.texts[0];
  return isNumeric(value) || typeof value === 'boolean' ? String(value) : undefined;
}
