import { FieldError } from '../../model/errors.js';
import type { Check } from './check.js';
import type { Scope } from './scope.js';

export function jsonSchemaCheck(_given: unknown, scope: Scope): Check {
  throw new FieldError(scope.field, 'is not supported yet');
}
