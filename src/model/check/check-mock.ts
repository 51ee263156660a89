import { FieldError } from '../../base/errors.js';
import { isRecord } from '../../json/json.js';
import type { MockDefinition } from '../mock-definition.js';
import { ref } from '../schema/schema.js';
import { checkShape } from './check-shape.js';

const MOCK = ref('mock');

/** A tidy copy of a mock with absolute file paths, and all that is wrong with its shape. */
export function checkMock(
  value: unknown,
  baseDir: string,
): { definition: MockDefinition; errors: FieldError[] } {
  const { value: tidied, errors } = checkShape(value, MOCK, { baseDir });
  const definition: MockDefinition = isRecord(tidied) ? tidied : {};
  if (definition.maxUses === 0) {
    const remedy = 'use 1 or more, or leave it out for unlimited uses';
    errors.push(new FieldError(['maxUses'], `a mock with 0 uses would never answer; ${remedy}`));
  }
  return { definition, errors };
}
