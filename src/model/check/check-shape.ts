import type { ValidateFunction } from 'ajv';
import { FieldError, formatField } from '../../base/errors.js';
import type { EnvLookup } from '../env-reference.js';
import { mockDefinitions } from '../schema/mock-schema.js';
import type { Schema } from '../schema/schema.js';
import { compileValidator } from './compile-validator.js';
import { explainViolation } from './explain-violation.js';
import { prebuiltMockValidator } from './prebuilt-validator.js';
import { resolveSchema } from './resolve-schema.js';
import { type Tidied, tidy } from './tidy.js';

const validators = new WeakMap<Schema, ValidateFunction>();

/**
 * Tidies a copy of `value` by its schema (quoted numbers, lower-case methods, relative files), then
 * validates it. Every fault is reported, once. The copy is fit for use only when there are no errors.
 */
export function checkShape(
  value: unknown,
  schema: Schema,
  options: { baseDir: string; lookUp?: EnvLookup },
): Tidied {
  const tidied = tidy(value, schema, options.baseDir, options.lookUp);
  const validate = validatorFor(schema);
  if (validate(tidied.value)) return tidied;
  const violations = (validate.errors ?? []).map((violation) =>
    withVariable(explainViolation(violation, tidied.value), tidied),
  );
  const byField = new Map<string, FieldError>();
  for (const error of [...tidied.errors, ...violations]) {
    const field = formatField(error.field);
    if (!byField.has(field)) byField.set(field, error);
  }
  return { ...tidied, errors: [...byField.values()] };
}

function withVariable(error: FieldError, { references }: Tidied): FieldError {
  const used = references.find(({ field }) => formatField(field) === formatField(error.field));
  return used ? new FieldError(error.field, `${error.message} (it comes from ${used.reference.env})`) : error;
}

function validatorFor(schema: Schema): ValidateFunction {
  if (prebuiltMockValidator && resolveSchema(schema) === mockDefinitions.mock) return prebuiltMockValidator;
  const validate = validators.get(schema) ?? compileValidator(schema).validate;
  validators.set(schema, validate);
  return validate;
}
