import { ExactNumber, isRecord } from '../../json/json.js';
import { parseJson } from '../../json/parse-json.js';
import {
  alternativesOf,
  ANYTHING,
  declaredTypes,
  keywordOf,
  likelyType,
  propertiesOf,
  type Schema,
} from '../../match/api-schema/schema.js';

const NUMERAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d{1,3})?$/i;

const knownVariants = new WeakMap<Schema, readonly Schema[]>();

/** The schema, and each of its alternatives. */
export function variantsOf(schema: Schema): readonly Schema[] {
  let variants = knownVariants.get(schema);
  if (!variants) {
    const found = new Set([schema]);
    for (const each of found) for (const alternative of alternativesOf(each)) found.add(alternative);
    knownVariants.set(schema, (variants = [...found]));
  }
  return variants;
}

const knownTypes = new WeakMap<Schema, ReadonlySet<string>>();

/** Every type that the schema names or implies, in any alternative. */
export function possibleTypes(schema: Schema): ReadonlySet<string> {
  let types = knownTypes.get(schema);
  if (!types) {
    const typesOf = (each: Schema): string[] =>
      declaredTypes(each) ??
      [likelyType(each) ?? keywordOf(each, 'enum')?.map((value) => typeof value) ?? []].flat();
    knownTypes.set(schema, (types = new Set(variantsOf(schema).flatMap(typesOf))));
  }
  return types;
}

export const propertyNamesOf = (schema: Schema): string[] => [
  ...new Set(variantsOf(schema).flatMap((each) => [...propertiesOf(each).keys()])),
];

function firstIn(schema: Schema, find: (variant: Schema) => Schema | undefined): Schema | undefined {
  return variantsOf(schema).map(find).find(Boolean);
}

export const propertySchema = (schema: Schema, name: string): Schema =>
  firstIn(schema, (each) => propertiesOf(each).get(name)) ??
  firstIn(schema, (each) => keywordOf(each, 'additionalProperties')) ??
  ANYTHING;

export const itemSchema = (schema: Schema, at = 0): Schema =>
  firstIn(schema, (each) => keywordOf(each, 'prefixItems')?.[at] ?? keywordOf(each, 'items')) ?? ANYTHING;

/** Gives text, and the texts in a list or an object, the types that the schema asks for. What does not fit stays text. */
export function typedValue(value: unknown, schema: Schema): unknown {
  const types = possibleTypes(schema);
  if (typeof value === 'string') return fromText(value, types, schema);
  if (Array.isArray(value)) return value.map((item, at) => typedValue(item, itemSchema(schema, at)));
  if (!isRecord(value)) return value;
  // `a[0]=x&a[1]=y` arrives as an object.
  if (types.has('array') && Object.keys(value).every((key) => /^\d+$/.test(key)))
    return typedValue(Object.values(value), schema);
  return Object.fromEntries(
    Object.entries(value).map(([name, member]) => [name, typedValue(member, propertySchema(schema, name))]),
  );
}

function fromText(text: string, types: ReadonlySet<string>, schema: Schema): unknown {
  if ((types.has('integer') || types.has('number')) && NUMERAL.test(text)) {
    if (/^-?[1-9]\d*$/.test(text) && !Number.isSafeInteger(Number(text))) return new ExactNumber(text);
    if (Number.isFinite(Number(text)) && (!types.has('string') || String(Number(text)) === text))
      return Number(text);
  }
  // Python's clients write `True`.
  if (types.has('boolean') && /^(?:true|false)$/i.test(text)) return text.length === 4;
  if (types.has('string')) return text;
  if ((text === '' || text === 'null') && (types.has('null') || keywordOf(schema, 'nullable'))) return null;
  if (types.has('object') && text.startsWith('{')) return jsonOrText(text);
  return types.has('array') ? [fromText(text, possibleTypes(itemSchema(schema)), ANYTHING)] : text;
}

export function jsonOrText(text: string): unknown {
  try {
    return parseJson(text);
  } catch {
    return text;
  }
}
