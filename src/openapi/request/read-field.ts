import type { MultiMap } from '../../http/multi-map.js';
import { isRecord } from '../../json/json.js';
import { likelyType } from '../../match/api-schema/schema.js';
import type { Field } from '../read/api.js';
import { jsonOrText, possibleTypes, propertyNamesOf, typedValue } from './typed-value.js';

/** Named texts: a query, a form, the headers. */
export interface Source {
  readonly values: MultiMap;
  readonly decode: (text: string) => string;
  /** The declared names, which a free-form object must leave alone. */
  readonly taken?: ReadonlySet<string>;
}

const SEPARATORS = new Map([
  ['spaceDelimited', ' '],
  ['pipeDelimited', '|'],
  ['tabDelimited', '\t'],
]);
const DEEPEST_KEY = 16;

/** A field's typed value, read by its style. Undefined when it was not sent. */
export function readField(field: Field, source: Source): unknown {
  const { name, schema, style, explode } = field;
  const sent = source.values.get(name);
  if (sent && style === 'json') return fromJson(source.decode(sent[0] ?? ''), field);
  const isSpread = explode && style === 'form' && possibleTypes(schema).has('object');
  const value = sent
    ? fromTexts(sent, field, source.decode)
    : (bracketed(name, source) ?? (isSpread ? spreadObject(field, source) : undefined));
  return value === undefined ? undefined : typedValue(value, schema);
}

/** Clients send a plain string without its quotes. */
function fromJson(text: string, { schema }: Field): unknown {
  return likelyType(schema) === 'string' && !text.startsWith('"') ? text : jsonOrText(text);
}

function fromTexts(sent: readonly string[], field: Field, decode: Source['decode']): unknown {
  const { name, schema, style, explode } = field;
  const types = possibleTypes(schema);
  const isRepeated = explode && (style === 'form' || style === 'deepObject' || SEPARATORS.has(style));
  let [text = ''] = sent;
  let separator = SEPARATORS.get(style) ?? ',';
  if (style === 'label' || style === 'matrix') {
    const isList = types.has('array');
    const start = style === 'label' ? '.' : explode && types.has('object') ? ';' : `;${name}`;
    if (!text.startsWith(start)) return new WrongStyle(`must start with "${start}", in the ${style} style`);
    text = text.slice(start.length).replace(/^=/, style === 'matrix' ? '' : '=');
    // OpenAPI 3.0 shows dots between the items even without `explode`.
    if (style === 'label' && (explode || !text.includes(','))) separator = '.';
    if (style === 'matrix' && explode) separator = isList ? `;${name}=` : ';';
  }
  // Many clients encode the separator too.
  const split = (each: string): string[] =>
    each.includes(separator) ? each.split(separator).map(decode) : decode(each).split(separator);
  const mayBeScalar = [...types].some((type) => !/^(?:array|object|null)$/.test(type));
  if (sent.length > 1) return isRepeated || !types.has('array') ? sent.map(decode) : sent.flatMap(split);
  if (mayBeScalar && (isRepeated || !types.has('array') || split(text).length === 1)) return decode(text);
  if (types.has('array')) return text === '' ? [] : isRepeated ? [decode(text)] : split(text);
  if (!types.has('object') || isRepeated || decode(text).startsWith('{')) return decode(text);
  const items = text === '' ? [] : split(text);
  if (explode)
    return Object.fromEntries(
      items.map((item) => item.split(/=(.*)/s, 2)).map(([key, value = '']) => [key, value]),
    );
  if (items.length % 2 === 1) return new WrongStyle('must have names and values in turn');
  return Object.fromEntries(items.flatMap((key, at) => (at % 2 === 0 ? [[key, items[at + 1]]] : [])));
}

/** Stands for a value whose text breaks its style. */
export class WrongStyle {
  constructor(readonly reason: string) {}
}

const oneOrAll = (texts: string[]): unknown => (texts.length === 1 ? texts[0] : texts);

/** `deepObject`, as servers extend it: `filter[price][max]=5` and `tags[]=a`. */
function bracketed(name: string, { values, decode }: Source): unknown {
  const holder = Object.create(null) as Record<string, unknown>;
  for (const [key, texts] of values) {
    if (!key.startsWith(`${name}[`) || !key.endsWith(']')) continue;
    const steps = ['value', ...key.slice(name.length + 1, -1).split('][', DEEPEST_KEY)];
    const isList = steps.at(-1) === '' && steps.pop() === '';
    const last = steps.pop() ?? '';
    let parent = holder;
    for (const step of steps)
      parent = (
        isRecord(parent[step]) ? parent[step] : (parent[step] = Object.create(null))
      ) as typeof holder;
    parent[last] = isList ? texts.map(decode) : oneOrAll(texts.map(decode));
  }
  return holder.value;
}

/** An exploded object has no name of its own in the request. */
function spreadObject({ schema }: Field, { values, decode, taken }: Source): unknown {
  const declared = propertyNamesOf(schema);
  const members = [...values].filter(
    ([key]) => !taken?.has(key) && (declared.length === 0 || declared.includes(key)),
  );
  if (members.length === 0) return undefined;
  return Object.fromEntries(members.map(([key, texts]) => [key, oneOrAll(texts.map(decode))]));
}
