import type * as AjvModule from 'ajv';
import { type FieldError, formatField } from '../errors.js';
import { lazyModule } from '../lazy-module.js';
import { mockDefinitions } from '../schema/mock-schema.js';
import type { Schema } from '../schema/schema.js';
import { explainViolation } from './explain-violation.js';
import { tidy } from './tidy.js';

const ajvModule = lazyModule<typeof AjvModule>('ajv');
const validators = new WeakMap<Schema, AjvModule.ValidateFunction>();

/**
 * Tidies a copy of `value` by its schema (quoted numbers, lower-case methods, relative files), then
 * validates it. Every fault is reported, once. The copy is fit for use only when there are no errors.
 */
export function checkShape(
  value: unknown,
  schema: Schema,
  options: { baseDir: string },
): { value: unknown; errors: FieldError[] } {
  const tidied = tidy(value, schema, options.baseDir);
  const validate = validatorFor(schema);
  if (validate(tidied.value)) return tidied;
  const violations = (validate.errors ?? []).map((violation) => explainViolation(violation, tidied.value));
  const byField = new Map<string, FieldError>();
  for (const error of [...violations, ...tidied.errors]) {
    const field = formatField(error.field);
    if (!byField.has(field)) byField.set(field, error);
  }
  return { value: tidied.value, errors: [...byField.values()] };
}

function validatorFor(schema: Schema): AjvModule.ValidateFunction {
  let validate = validators.get(schema);
  if (!validate) {
    // Our own schemas need no meta-schema, whose compilation would be most of the start-up cost.
    const ajv = new (ajvModule().Ajv)({
      allErrors: true,
      verbose: true,
      strict: false,
      strictNumbers: true,
      meta: false,
      validateSchema: false,
      inlineRefs: false,
      messages: false,
      code: { optimize: false },
    });
    validate = ajv.compile({ ...schema, definitions: mockDefinitions });
    validators.set(schema, validate);
  }
  return validate;
}
