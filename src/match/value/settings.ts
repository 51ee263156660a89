import type { MatchSettings } from '../../model/match-definition.js';
import { flagOf, markScanning, type Scope, within } from './scope.js';
import { textOperand } from './text-checks.js';

const FLAGS = [
  'ignoreCase',
  'ignoreWhitespace',
  'ignoreExtraFields',
  'ignoreExtraItems',
  'ignoreOrder',
] as const;

export const SETTINGS: readonly string[] = [...FLAGS, 'ignoreChars', 'strict'];

/** The scope of the operators in `given`, under the settings that stand beside them. */
export function withSettings(given: Record<string, unknown>, scope: Scope): Scope {
  const settings: MatchSettings = { ...scope.settings };
  if (given.strict !== undefined) {
    const lenient = !flagOf(given.strict, within(scope, 'strict'));
    settings.ignoreExtraFields = settings.ignoreExtraItems = settings.ignoreOrder = lenient;
  }
  for (const key of FLAGS)
    if (given[key] !== undefined) settings[key] = flagOf(given[key], within(scope, key));
  if (given.ignoreChars !== undefined)
    settings.ignoreChars = textOperand(given.ignoreChars, within(scope, 'ignoreChars'));
  if (settings.ignoreWhitespace || settings.ignoreChars) markScanning(scope);
  return { ...scope, settings };
}
