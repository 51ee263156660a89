import type { Node } from './documents.js';

export type TypeName = 'object' | 'array' | 'string' | 'number' | 'integer' | 'boolean' | 'null';

export const LIMITS = [
  ...['minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf', 'minLength', 'maxLength'],
  ...['minItems', 'maxItems', 'minContains', 'maxContains', 'minProperties', 'maxProperties'],
] as const;
export const ONE_SCHEMA = [
  ...['items', 'contains', 'unevaluatedItems', 'additionalProperties', 'unevaluatedProperties'],
  ...['propertyNames', 'not', 'if', 'then', 'else'],
] as const;
export const SCHEMA_LISTS = ['allOf', 'anyOf', 'oneOf', 'prefixItems'] as const;
export const SCHEMA_MAPS = ['properties', 'patternProperties', 'dependentSchemas'] as const;

export type Limit = (typeof LIMITS)[number];

/** A schema of any version of OpenAPI, in the terms of JSON Schema 2020-12, with only well-formed keywords. */
export interface Schema
  extends
    Partial<Record<Limit, number>>,
    Partial<Record<(typeof ONE_SCHEMA)[number], Schema>>,
    Partial<Record<(typeof SCHEMA_LISTS)[number], Schema[]>>,
    Partial<Record<(typeof SCHEMA_MAPS)[number], Map<string, Schema>>> {
  /** What references call it. */
  name?: string;
  /** As the file has it. */
  source?: Node;
  ref?: () => Schema;
  type?: TypeName[];
  /** `null` passes, whatever the other keywords say. */
  nullable?: boolean;
  enum?: unknown[];
  format?: string;
  pattern?: string;
  uniqueItems?: boolean;
  required?: string[];
  dependentRequired?: Record<string, string[]>;
  discriminator?: Discriminator;
  readOnly?: boolean;
  writeOnly?: boolean;
  default?: unknown;
  examples?: unknown[];
  xml?: Node;
  /** As written, nothing could fit it. Other tools may still think so, so samples avoid it. */
  isMended?: boolean;
}

export interface Discriminator {
  readonly property: string;
  /** By the property's value. */
  readonly choices: () => ReadonlyMap<string, Schema>;
}

/** A request leaves out what is `readOnly`, and a response what is `writeOnly`. */
export type Direction = 'request' | 'response';

export const ANYTHING: Schema = {};
export const NOTHING: Schema = { not: ANYTHING };

const knownParts = new WeakMap<Schema, readonly Schema[]>();

/** The schema and all that `$ref` and `allOf` add to it, outermost first. */
export function partsOf(schema: Schema): readonly Schema[] {
  let parts = knownParts.get(schema);
  if (!parts) {
    const found = new Set([schema]);
    for (const { ref, allOf = [] } of found)
      for (const part of ref ? [ref(), ...allOf] : allOf) found.add(part);
    knownParts.set(schema, (parts = [...found]));
  }
  return parts;
}

/** The outermost value of a keyword. */
export const keywordOf = <Key extends keyof Schema>(schema: Schema, key: Key): Schema[Key] | undefined =>
  partsOf(schema).find((part) => part[key] !== undefined)?.[key];

/** The schema that a bare reference stands for. */
export const resolved = (schema: Schema): Schema => schema.ref?.() ?? schema;

export const allOf = (schemas: readonly Schema[]): Schema =>
  schemas.length === 1 ? (schemas[0] as Schema) : { allOf: [...schemas] };

export const isLeftOut = (schema: Schema, direction: Direction): boolean =>
  keywordOf(schema, direction === 'request' ? 'readOnly' : 'writeOnly') === true;

const knownProperties = new WeakMap<Schema, ReadonlyMap<string, Schema>>();

/** The declared properties of all its parts, those of a base first. */
export function propertiesOf(schema: Schema): ReadonlyMap<string, Schema> {
  let properties = knownProperties.get(schema);
  if (properties) return properties;
  const declared = new Map<string, Schema[]>();
  const seen = new Set<Schema>();
  const gather = (part: Schema): void => {
    if (seen.has(part)) return;
    seen.add(part);
    if (part.ref) gather(part.ref());
    part.allOf?.forEach(gather);
    for (const [name, own] of part.properties ?? []) declared.set(name, [own, ...(declared.get(name) ?? [])]);
  };
  gather(schema);
  properties = new Map([...declared].map(([name, schemas]) => [name, allOf(schemas)]));
  knownProperties.set(schema, properties);
  return properties;
}

export const requiredOf = (schema: Schema): Set<string> =>
  new Set(partsOf(schema).flatMap(({ required = [] }) => required));

export const alternativesOf = (schema: Schema): Schema[] =>
  partsOf(schema).flatMap(({ oneOf = [], anyOf = [] }) => [...oneOf, ...anyOf]);

/** The types that all its parts allow. Undefined when none names a type. */
export function declaredTypes(schema: Schema): TypeName[] | undefined {
  let common: TypeName[] | undefined;
  for (const { type } of partsOf(schema)) {
    if (!type) continue;
    const isWithin = (name: TypeName, names: readonly TypeName[]): boolean =>
      names.includes(name) || (name === 'integer' && names.includes('number'));
    const earlier = common ?? type;
    common = [...new Set([...earlier, ...type])].filter(
      (name) => isWithin(name, earlier) && isWithin(name, type),
    );
  }
  return common;
}

/** The type that its author most likely meant. */
export function likelyType(schema: Schema): TypeName | undefined {
  const types = declaredTypes(schema);
  if (types?.length) return types.find((name) => name !== 'null') ?? 'null';
  const has = (...keys: (keyof Schema)[]): boolean =>
    keys.some((key) => keywordOf(schema, key) !== undefined);
  if (has('properties', 'required', 'additionalProperties', 'patternProperties', 'minProperties'))
    return 'object';
  if (has('items', 'prefixItems', 'contains', 'minItems')) return 'array';
  if (has('minimum', 'maximum', 'exclusiveMinimum', 'exclusiveMaximum', 'multipleOf')) return 'number';
  if (/^int(?:32|64)$/.test(keywordOf(schema, 'format') ?? '')) return 'integer';
  return has('pattern', 'format', 'minLength', 'maxLength') ? 'string' : undefined;
}
