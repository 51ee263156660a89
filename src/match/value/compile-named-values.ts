import { isRecord } from '../../json/json.js';
import type { Check } from './check.js';
import { compileFields } from './compile-fields.js';
import { compileValue } from './compile-value.js';
import { type Scope, unknownKey, within } from './scope.js';
import { SETTINGS, withSettings } from './settings.js';

/** Conditions on headers, a query and the like. Every key is a name, unless one of them is `withFields`. */
export async function compileNamedValues(
  given: unknown,
  scope: Scope,
  lowerCaseNames = false,
): Promise<Check> {
  if (!isRecord(given) || given.withFields === undefined)
    return compileFields(given, scope, compileValue, lowerCaseNames);
  const stray = Object.keys(given).find((key) => key !== 'withFields' && !SETTINGS.includes(key));
  if (stray !== undefined) throw unknownKey(scope.field, stray, SETTINGS);
  const inner = within(withSettings(given, scope), 'withFields');
  return compileFields(given.withFields, inner, compileValue, lowerCaseNames);
}
