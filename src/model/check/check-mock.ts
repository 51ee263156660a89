import { FieldError } from '../../base/errors.js';
import { isRecord } from '../../json/json.js';
import type { EnvLookup, UsedReference } from '../env-reference.js';
import type { MockDefinition } from '../mock-definition.js';
import { ref } from '../schema/schema.js';
import { checkShape } from './check-shape.js';

const MOCK = ref('mock');

export interface CheckedMock {
  definition: MockDefinition;
  errors: FieldError[];
  references: UsedReference[];
}

/** A tidy copy of a mock with absolute file paths, and all that is wrong with its shape. */
export function checkMock(value: unknown, baseDir: string, lookUp?: EnvLookup): CheckedMock {
  const { value: tidied, errors, references } = checkShape(value, MOCK, { baseDir, lookUp });
  const definition: MockDefinition = isRecord(tidied) ? tidied : {};
  if (definition.maxUses === 0) {
    const remedy = 'use 1 or more, or leave it out for unlimited uses';
    errors.push(new FieldError(['maxUses'], `a mock with 0 uses would never answer; ${remedy}`));
  }
  return { definition, errors, references };
}
