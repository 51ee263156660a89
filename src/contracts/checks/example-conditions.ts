import type { ContractDefinition, ContractResponse } from '../format/contract-definition.js';
import type { Message } from '../format/message.js';
import { parsePlace } from '../format/place.js';
import { textCondition } from '../examples/gaps.js';
import { jsonCondition } from '../examples/json-condition.js';
import { jsonIn, xmlIn } from '../examples/parsed-text.js';
import { isRecord, type Json } from '../../json/json.js';
import type { JsonMatch, JsonTypeName, MatchDefinition, TextMatch } from '../../model/match-definition.js';
import { xmlExample } from './xml-example.js';

type Place = readonly string[];
type Compare = ContractResponse['compare'];

/** The native conditions that hold a response to a contract's example, which has been filled in. */
export function exampleConditions(
  example: Message,
  { response = {}, capture = {} }: ContractDefinition,
): MatchDefinition {
  const places = [response.varies ?? [], Object.values(capture)]
    .flat()
    .flatMap((place) => (typeof place === 'string' ? [parsePlace(place).path] : []));
  const headers = Object.entries(example.headers ?? {}).map(([name, value]): [string, TextMatch] => [
    name,
    value === null ? { absent: true } : [value].flat().map((line) => headerCondition(name, line, places)),
  ]);
  return {
    ...(headers.length > 0 && {
      headers: {
        withFields: Object.fromEntries(
          headers.map(([name, all]) => [name, Array.isArray(all) ? { allOf: all } : all]),
        ),
      },
    }),
    ...(response.compare !== 'none' && bodyConditions(example, response.compare, places)),
  };
}

function headerCondition(name: string, line: string, places: readonly Place[]): TextMatch {
  const varies = (root: string, key: string): boolean =>
    places.some(
      ([first, second]) =>
        first === root && (second === undefined || second.toLowerCase() === key.toLowerCase()),
    );
  if (varies('headers', name)) return { present: true };
  const [cookie = ''] = line.split('=');
  if (name === 'set-cookie' && varies('cookies', cookie)) return { startsWith: `${cookie}=` };
  if (name === 'content-type' || name === 'set-cookie') {
    const withItems = line.split(';').map((part) => textCondition(part.trim()));
    return { splitOn: ';', withItems, ignoreCase: name === 'content-type', ignoreChars: '"' };
  }
  return line.includes(',')
    ? { joinedBy: ',', equals: line, ignoreWhitespace: true }
    : { splitOn: ',', equals: line };
}

function bodyConditions(
  { body, bodyBase64 }: Message,
  compare: Compare,
  places: readonly Place[],
): MatchDefinition {
  const anything = { text: { present: true } };
  if (bodyBase64 !== undefined) return compare === 'shape' ? anything : { bytes: bodyBase64 };
  if (body === undefined || body === '')
    return body === '' || compare === 'exact' ? { text: { absent: true } } : {};
  if (typeof body !== 'string') return { json: jsonExample(body, compare, places) };
  const json = jsonIn(body);
  if (json !== undefined) return { json: jsonExample(json, compare, places) };
  const root = xmlIn(body);
  if (root) return { xml: xmlExample(root, compare, places) };
  if (compare === 'shape' || places.some(([first]) => first === 'text' || first === 'form')) return anything;
  // A YAML block ends in a line break that the provider need not send.
  const trimmed = body.replace(/\n$/, '');
  return {
    text:
      trimmed === body || compare === 'exact'
        ? { equals: body }
        : { oneOf: [{ equals: trimmed }, { equals: body }] },
  };
}

function jsonExample(example: Json, compare: Compare, places: readonly Place[]): JsonMatch {
  if (compare === 'shape') return shapeOf([example]);
  const varying = places
    .filter(([root]) => root === 'json')
    .map((place) => fromStart(place.slice(1), example));
  const condition = jsonCondition(example, (value, path) =>
    varying.some(
      (steps) => steps.length === path.length && steps.every((step, at) => step === '*' || step === path[at]),
    )
      ? shapeOf([value])
      : undefined,
  );
  return {
    ...condition,
    ignoreOrder: false,
    ignoreExtraItems: false,
    ignoreExtraFields: compare !== 'exact',
  };
}

/** Turns an index from the end, such as -1, into the example's own. */
function fromStart([step, ...rest]: Place, value: Json | undefined): Place {
  if (step === undefined) return [];
  const key = Array.isArray(value) && /^-\d+$/.test(step) ? String(value.length + Number(step)) : step;
  return [key, ...fromStart(rest, (value as Record<string, Json> | null | undefined)?.[key])];
}

const typeOf = (value: Json): JsonTypeName =>
  Array.isArray(value)
    ? 'array'
    : isRecord(value)
      ? 'object'
      : typeof value === 'object'
        ? 'number'
        : (typeof value as JsonTypeName);

/** What all the samples of one place have in common. A null says nothing of the type. */
function shapeOf(samples: readonly Json[]): Exclude<JsonMatch, string> {
  const known = samples.filter((sample) => sample !== null);
  const types = [...new Set(known.map(typeOf))];
  if (types.length === 0) return { present: true };
  if (known.length < samples.length && types.length === 1)
    return { oneOf: [{ ofType: 'null' }, shapeOf(known)] };
  if (types.length > 1) return { ofType: known.length < samples.length ? [...types, 'null'] : types };
  if (known.every(isRecord)) {
    const objects = known as Record<string, Json>[];
    const shared = Object.keys(objects[0] ?? {}).filter((key) =>
      objects.every((each) => Object.hasOwn(each, key)),
    );
    const fields = shared.map((key) => [key, shapeOf(objects.map((each) => each[key] ?? null))] as const);
    return fields.length > 0 ? { withFields: Object.fromEntries(fields) } : { ofType: 'object' };
  }
  const items = known.flatMap((sample) => (Array.isArray(sample) ? sample : []));
  return items.length > 0 ? { ofType: 'array', every: shapeOf(items) } : { ofType: types[0] };
}
