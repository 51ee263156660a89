import type { Json } from '../../json/json.js';
import { isJsonObject } from '../../respond/envelope/json-to-xml.js';
import { expectedInstead } from '../../xml/schema/check-value.js';
import type { SimpleType } from '../../xml/schema/components.js';

/** As JavaScript and YAML spell it. */
const INFINITY = /^(?:\+|(-))?(?:Infinity|\.inf)$/i;
const MOST_LEADING_ZEROS = 20;
const TIMESTAMP = /^(\d{4}-\d\d-\d\d)T(.+)$/;

/** A script's value as text of a simple type. @throws an error that names `place` when it does not fit. */
export function simpleText(value: Json, type: SimpleType, place: string): string {
  const { item } = type;
  if (isJsonObject(value) || value === null || (Array.isArray(value) && !item)) {
    throw new Error(`${place} takes a single value, not ${describeValue(value)}`);
  }
  const text = Array.isArray(value)
    ? value.map((each, at) => simpleText(each, item ?? type, `${place}[${at}]`)).join(' ')
    : spelledFor(String(value), type);
  const expected = expectedInstead(text, type);
  if (!expected) return text;
  const fitting = otherSpellings(value, type).find((each) => !expectedInstead(each, type));
  if (fitting !== undefined) return fitting;
  throw new Error(`${place} is ${describeValue(text)}, and the schema expects ${expected}`);
}

/** A pattern may want `1` for true, or zeros before a whole number, and `req.input` has neither. */
function otherSpellings(value: Json, { primitive }: SimpleType): string[] {
  if (primitive === 'boolean' && typeof value === 'boolean') return [value ? '1' : '0'];
  if (primitive !== 'integer' || typeof value !== 'number') return [];
  return Array.from({ length: MOST_LEADING_ZEROS }, (_, at) => `${'0'.repeat(at + 1)}${value}`);
}

export function describeValue(value: Json): string {
  if (Array.isArray(value)) return 'a list';
  if (isJsonObject(value)) return 'an object';
  const text = String(value);
  return typeof value === 'string' ? JSON.stringify(text.length > 60 ? `${text.slice(0, 60)}…` : text) : text;
}

/** A Date arrives as a whole timestamp, and JavaScript writes tiny and huge numbers with an exponent. */
function spelledFor(text: string, { primitive }: SimpleType): string {
  if (primitive === 'float' || primitive === 'double')
    return text.replace(INFINITY, '$1INF').replace(/^\.nan$/i, 'NaN');
  if (primitive === 'date') return text.replace(TIMESTAMP, '$1');
  if (primitive === 'time') return text.replace(TIMESTAMP, '$2');
  if ((primitive !== 'decimal' && primitive !== 'integer') || !/^-?[\d.]+e[+-]\d+$/.test(text)) return text;
  return Number(text).toLocaleString('en-US', { useGrouping: false, maximumSignificantDigits: 21 });
}
