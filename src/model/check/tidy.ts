import { resolve } from 'node:path';
import { FieldError, type FieldPath, messageOf } from '../../base/errors.js';
import { ExactNumber, isRecord, numberFromDigits, setOwn } from '../../json/json.js';
import {
  checkedReference,
  type EnvLookup,
  isReference,
  noEnvironment,
  type UsedReference,
} from '../env-reference.js';
import { mapNamedFile } from '../named-file.js';
import type { Schema } from '../schema/schema.js';
import { resolveSchema } from './resolve-schema.js';

const ANY: Schema = {};
const DEEPEST = 400;
const NUMERAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const FLAGS = new Map([
  ...['true', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', 'no', 'off'].map((word) => [word, false] as const),
]);

export interface Tidied {
  value: unknown;
  errors: FieldError[];
  /** Those that the value was filled in from. */
  references: UsedReference[];
}

/** A copy of `input` in which each value has the type that its schema wants, wherever that is beyond doubt. */
export function tidy(
  input: unknown,
  root: Schema,
  baseDir: string,
  lookUp: EnvLookup = noEnvironment,
): Tidied {
  const errors: FieldError[] = [];
  const references: UsedReference[] = [];
  const path: (string | number)[] = [];

  function visit(value: unknown, given: Schema): unknown {
    const schema = resolveSchema(given);
    if (path.length > DEEPEST) throw tooDeep(path);
    if (Array.isArray(value)) {
      return Array.from(value, (item, index) => visitAt(index, item ?? null, schema.items ?? ANY));
    }
    if (schema['x-env'] && isReference(value)) return visitReference(value, schema);
    if (isRecord(value)) return visitRecord(value, schema);
    const scalar = coerce(toScalar(value), schema);
    if (typeof scalar === 'string') return mapNamedFile(scalar, schema, (file) => resolve(baseDir, file));
    if (takesAnyJson(schema) && !isJsonScalar(scalar)) {
      errors.push(
        new FieldError([...path], 'is not JSON data; use text, a number, a list or a plain object'),
      );
    }
    return scalar;
  }

  function visitReference(written: Record<string, unknown>, schema: Schema): unknown {
    const field = [...path];
    try {
      // Without its variable it is still listed, so that a conversion keeps it.
      const used: UsedReference = { field, reference: checkedReference(written), value: undefined };
      references.push(used);
      return (used.value = visit(lookUp(used.reference, field), schema));
    } catch (error) {
      errors.push(new FieldError(field, messageOf(error)));
      return '';
    }
  }

  function visitAt(step: string | number, value: unknown, schema: Schema): unknown {
    path.push(step);
    const result = visit(value, schema);
    path.pop();
    return result;
  }

  function visitRecord(value: Record<string, unknown>, schema: Schema): Record<string, unknown> {
    const { properties, additionalProperties } = schema;
    const copy: Record<string, unknown> = {};
    for (const key of Object.keys(value)) {
      const item = value[key];
      const field = properties && Object.hasOwn(properties, key) ? properties[key] : undefined;
      if (item === undefined || (item === null && field && !takesAnyJson(field))) continue;
      const tidied = visitAt(key, item, field ?? (additionalProperties || ANY));
      setOwn(copy, key, key === 'method' && field?.type ? toUpperCase(tidied) : tidied);
    }
    return copy;
  }

  try {
    return { value: visit(input, root), errors, references };
  } catch (error) {
    if (error instanceof FieldError) return { value: {}, errors: [error], references: [] };
    throw error;
  }
}

const tooDeep = (path: FieldPath): FieldError =>
  new FieldError(path.slice(0, 1), `is nested over ${DEEPEST} levels deep, or holds itself; flatten it`);

const takesAnyJson = (schema: Schema): boolean =>
  !schema.type && !schema.enum && !schema.$ref && !schema['x-file'];

function wants(schema: Schema, type: 'string' | 'number' | 'integer' | 'boolean'): boolean {
  return Array.isArray(schema.type) ? schema.type.includes(type) : schema.type === type;
}

function toScalar(value: unknown): unknown {
  if (typeof value === 'bigint') return numberFromDigits(String(value));
  return value instanceof Date ? value.toJSON() : value;
}

function isJsonScalar(value: unknown): boolean {
  return (
    value === null || typeof value === 'boolean' || Number.isFinite(value) || value instanceof ExactNumber
  );
}

function coerce(value: unknown, schema: Schema): unknown {
  const wantsText = wants(schema, 'string');
  const wantsNumber = wants(schema, 'number') || wants(schema, 'integer');
  if (typeof value === 'string') {
    if (wantsText) return value;
    if (wantsNumber && NUMERAL.test(value.trim())) return Number(value);
    const wantsFlag = wants(schema, 'boolean') || schema.enum?.includes(true);
    return wantsFlag ? (FLAGS.get(value.trim().toLowerCase()) ?? value) : value;
  }
  if (typeof value === 'boolean') return wantsText && !wants(schema, 'boolean') ? String(value) : value;
  if (typeof value !== 'number' && !(value instanceof ExactNumber)) return value;
  if (wantsNumber) return Number(value);
  if (wantsText) return String(value);
  // The validator would take an ExactNumber for an object.
  return schema.type ? Number(value) : value;
}

function toUpperCase(method: unknown): unknown {
  if (Array.isArray(method)) return method.map(toUpperCase);
  return typeof method === 'string' ? method.trim().toUpperCase() : method;
}
