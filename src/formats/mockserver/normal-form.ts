import { isRecord, type Json, type JsonObject } from '../../json/json.js';

const ORDER =
  'not method path pathParameters queryStringParameters statusCode reasonPhrase headers cookies keepAlive secure body'.split(
    ' ',
  );
const MAPS = /^(pathParameters|queryStringParameters|headers|cookies)$/;

/** An `httpRequest` or an action as MockServer writes it back: maps as objects, and nothing that is empty. */
export function normalForm(given: Json | undefined): JsonObject {
  if (!isRecord(given)) return {};
  const keys = [...new Set([...ORDER, ...Object.keys(given)])];
  const members = keys.map((key) => [key, normalMember(key, given[key] ?? null)] as const);
  return Object.fromEntries(members.filter(([, value]) => value !== null && value !== ''));
}

function normalMember(key: string, value: Json): Json {
  if (key === 'body' && isRecord(value) && value.type === 'STRING' && Object.keys(value).length === 2)
    return value.string ?? null;
  if (!MAPS.test(key) || value === null) return value;
  const map = new Map<string, Json[]>();
  const pairs = Array.isArray(value)
    ? value.map((item) => (isRecord(item) ? [item.name, item.values ?? item.value] : []))
    : Object.entries(value);
  // A name that is a schema cannot be a key.
  if (pairs.some(([name]) => typeof name !== 'string')) return value;
  for (const [name, values] of pairs as [string, Json | undefined][])
    map.set(name, [...(map.get(name) ?? []), ...[values ?? []].flat()]);
  const isSingle = (name: string): boolean => key === 'cookies' || name === 'keyMatchStyle';
  return map.size === 0
    ? null
    : Object.fromEntries(
        [...map].map(([name, values]) => [name, isSingle(name) ? (values[0] ?? '') : values]),
      );
}
