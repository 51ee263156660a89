import type { ErrorObject } from 'ajv';
import { FieldError } from '../../base/errors.js';
import { isRecord } from '../../json/json.js';
import { nearestWord } from '../../base/nearest-word.js';
import type { Schema } from '../schema/schema.js';
import { misplacedKeyRemedy } from './misplaced-key-remedy.js';

const TYPE_WORDS = {
  object: 'a map of fields',
  array: 'a list',
  string: 'text',
  number: 'a number',
  integer: 'a whole number',
  boolean: 'true or false',
  null: 'null',
};

/** One of ajv's findings about `root`, in plain words that end with the remedy. */
export function explainViolation(violation: ErrorObject, root: unknown): FieldError {
  const field = toField(violation.instancePath, root);
  const schema = violation.parentSchema as Schema;
  const params = violation.params as { additionalProperty?: string; missingProperty?: string };
  if (params.additionalProperty !== undefined) {
    return new FieldError(
      [...field, params.additionalProperty],
      unknownKey(params.additionalProperty, schema),
    );
  }
  if (params.missingProperty !== undefined) {
    return new FieldError([...field, params.missingProperty], 'is required; add it');
  }
  if (field.at(-1) === 'response' && schema.type === 'string' && typeof violation.data === 'object') {
    const fixed = 'for a fixed answer, write statusCode, headers and body in its place';
    return new FieldError(
      field,
      `is a script, such as req => req.json, not ${show(violation.data)}; ${fixed}`,
    );
  }
  return new FieldError(field, explain(violation, schema));
}

function explain({ keyword, data }: ErrorObject, schema: Schema): string {
  if (schema.enum) return notAChoice(data, schema.enum);
  switch (keyword) {
    case 'type':
      return wrongType(data, schema);
    case 'minimum':
    case 'maximum':
      return `${show(data)} is out of range; use a number ${range(schema)}`;
    case 'minItems':
      return schema.minItems === 1
        ? 'is an empty list; add an item, or leave the field out'
        : `is too short; give at least ${schema.minItems} items`;
    case 'minLength':
      return data === ''
        ? 'is empty; give it a value, or leave the field out'
        : `is too short; write at least ${schema.minLength} characters`;
    case 'pattern':
      return `${show(data)} has the wrong form; write text that matches ${schema.pattern}`;
    default:
      return `breaks the rule "${keyword}"; see the mock file reference`;
  }
}

function unknownKey(key: string, schema: Schema): string {
  const known = Object.keys(schema.properties ?? {});
  const remedy = misplacedKeyRemedy(key, known);
  if (remedy) return `unknown key; ${remedy}`;
  const nearest = nearestWord(key, known);
  if (nearest) return `unknown key; did you mean "${nearest}"?`;
  return `unknown key; remove it, or use one of ${known.join(', ')}`;
}

function notAChoice(data: unknown, choices: readonly (string | boolean)[]): string {
  const nearest = typeof data === 'string' ? nearestWord(data, choices.map(String)) : undefined;
  const hint = nearest ? ` (did you mean "${nearest}"?)` : '';
  return `${show(data)} is not allowed${hint}; use one of ${choices.join(', ')}`;
}

function wrongType(data: unknown, schema: Schema): string {
  const types = [schema.type ?? []].flat();
  const wanted = types.map((type) => TYPE_WORDS[type]).join(', or ');
  if (types.includes('string') && data === null) return `has no value; write ${wanted} ("" is empty text)`;
  if (schema.type === 'string' && typeof data === 'object') {
    return `expected text, got ${show(data)}; put it in quotes, or in a YAML block scalar (|)`;
  }
  return `got ${show(data)}; write ${wanted}`;
}

function range({ minimum, maximum }: Schema): string {
  if (maximum === undefined) return `of at least ${minimum}`;
  return minimum === undefined ? `of at most ${maximum}` : `from ${minimum} to ${maximum}`;
}

function show(data: unknown): string {
  if (typeof data === 'string') return JSON.stringify(data.length > 60 ? `${data.slice(0, 60)}…` : data);
  if (Array.isArray(data)) return 'a list';
  if (typeof data === 'function') return 'a function';
  return typeof data === 'object' && data !== null ? 'a map' : String(data);
}

/** A JSON Pointer does not tell an index from a key; the value does. */
function toField(pointer: string, root: unknown): (string | number)[] {
  let value = root;
  return pointer
    .split('/')
    .slice(1)
    .map((escaped) => {
      const key = escaped.replaceAll('~1', '/').replaceAll('~0', '~');
      if (Array.isArray(value)) {
        value = value[Number(key)];
        return Number(key);
      }
      value = isRecord(value) ? value[key] : undefined;
      return key;
    });
}
