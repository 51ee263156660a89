type JsonType = 'object' | 'array' | 'string' | 'number' | 'integer' | 'boolean' | 'null';

/**
 * The part of JSON Schema that describes mocks. Alternatives are a list of types beside `properties` and
 * `items`, never `anyOf`, so that one fault gives one error and a value can be tidied by its schema.
 * A schema without `type` takes any JSON, and its numbers keep their digits.
 */
export interface Schema {
  description?: string;
  /** Only `#/definitions/NAME`. */
  $ref?: string;
  type?: JsonType | JsonType[];
  enum?: readonly (string | boolean)[];
  properties?: Record<string, Schema>;
  additionalProperties?: false | Schema;
  required?: string[];
  items?: Schema;
  minItems?: number;
  minLength?: number;
  pattern?: string;
  minimum?: number;
  maximum?: number;
  /** A string here names a file, and is stored as an absolute path. */
  'x-file'?: true;
  /** A string here is a function, or names a module's export, whose file is stored as an absolute path. */
  'x-script'?: true;
  /** `{ env: NAME, default: … }` may stand here. */
  'x-env'?: true;
}

/** One schema for each field of `T`, so that the compiler holds a type and its schema together. */
export type Fields<T> = Record<keyof T, Schema>;

// For a *-schema.d.ts, whose module the build writes from the types that it names: see scripts/schema-of-type.js.
export type SchemaOf<_Type> = Schema;
export type FieldsOf<Type> = Fields<Type>;
/** The types that are tagged as a definition, which a `$ref` names. */
export type DefinitionsOf<_Types> = Record<string, Schema>;

/** @file @minLength 1 */
export type FilePath = string;

/** @env */
export type EnvText = string;

export const ref = (name: string, description?: string): Schema => ({
  $ref: `#/definitions/${name}`,
  description,
});
export const text = (description: string): Schema => ({ type: 'string', description });
export const flag = (description: string): Schema => ({ type: 'boolean', description });
export const file = (description: string): Schema => ({
  type: 'string',
  minLength: 1,
  'x-file': true,
  description,
});
export const duration = (description: string): Schema => ({
  type: ['number', 'string'],
  minimum: 0,
  description,
});

export function record(properties: Record<string, Schema>, more: Schema = {}): Schema {
  return { type: 'object', properties, additionalProperties: false, ...more };
}
