import { isRecord, type Json } from '../../json/json.js';
import type { JsonMatch, JsonOperators } from '../../model/match-definition.js';

/** Gives the condition for a value that need not be equal. */
type Loosen = (value: Json, path: readonly string[]) => JsonMatch | undefined;

/** Takes this very data, in which no key or star is special, but for the places that `loosen` picks. */
export function jsonCondition(value: Json, loosen: Loosen, path: readonly string[] = []): JsonOperators {
  const loose = loosen(value, path);
  if (loose !== undefined) return typeof loose === 'string' ? { allOf: [loose] } : (loose as JsonOperators);
  if (!Array.isArray(value) && !isRecord(value)) return { equals: value };
  const parts = Object.entries(value).map(([key, item]): [string, JsonOperators, Json] => [
    key,
    jsonCondition(item, loosen, [...path, key]),
    item,
  ]);
  if (parts.every(([, part, item]) => part.equals === item)) return { equals: value };
  const short = parts.map(([key, part]) => [key, shorten(part)] as const);
  return Array.isArray(value)
    ? { withItems: short.map(([, part]) => part) }
    : { withFields: Object.fromEntries(short) };
}

function shorten(condition: JsonOperators): JsonMatch {
  const { equals, allOf } = condition;
  if (allOf?.length === 1) return allOf[0] ?? null;
  const isPlain =
    typeof equals === 'string' ? !equals.includes('*') : ['number', 'boolean'].includes(typeof equals);
  return isPlain ? (equals as JsonMatch) : condition;
}
