import type * as AjvModule from 'ajv';
import { lazyModule } from '../../base/lazy-module.js';
import { mockDefinitions } from '../schema/mock-schema.js';
import type { Schema } from '../schema/schema.js';

const ajvModule = lazyModule<typeof AjvModule>('ajv');

/** `code` and `definitions` are for the build, which keeps the validator's source. */
export function compileValidator(
  schema: Schema,
  code: AjvModule.CodeOptions = { optimize: false },
  definitions = mockDefinitions,
): { ajv: AjvModule.Ajv; validate: AjvModule.ValidateFunction } {
  // Our own schemas need no meta-schema, whose compilation would be most of the cost.
  const ajv = new (ajvModule().Ajv)({
    allErrors: true,
    verbose: true,
    strict: false,
    strictNumbers: true,
    meta: false,
    validateSchema: false,
    inlineRefs: false,
    messages: false,
    code,
  });
  return { ajv, validate: ajv.compile({ ...schema, definitions }) };
}
