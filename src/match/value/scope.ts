import type { CompileContext } from '../../sandbox/compile-context.js';
import { FieldError, type FieldPath } from '../../base/errors.js';
import type { MatchSettings } from '../../model/match-definition.js';
import { nearestWord } from '../../base/nearest-word.js';
import type { Matcher } from '../matcher.js';
import { show } from './show.js';

/** What a value's definition is compiled against. */
export interface Scope {
  readonly field: FieldPath;
  readonly context: CompileContext;
  /** `json` allows fields and null; `path` allows patterns. */
  readonly syntax: 'text' | 'path' | 'json';
  /** Values are text, so the number 5 in a definition means "5". */
  readonly textual: boolean;
  /** A lone value counts as a list of one, since it could have been repeated. */
  readonly repeats: boolean;
  /** Values come from the body, and so may be very large. */
  readonly inBody: boolean;
  /** Empty text counts as absent, as a body does. */
  readonly emptyIsAbsent?: boolean;
  /** Inside `equals`, where nothing is an operator or a wildcard. */
  readonly literal?: boolean;
  readonly settings: MatchSettings;
  /** Shared by all the checks of one condition. */
  readonly cost: { needsWorker: boolean };
  /** For a whole match inside a value. */
  readonly compileMatch: (given: unknown, field: FieldPath) => Promise<Matcher>;
}

export const within = (scope: Scope, ...steps: FieldPath): Scope => ({
  ...scope,
  field: [...scope.field, ...steps],
});

/** For a check that works through all of its value, which in a body of megabytes would hold up other calls. */
export function markScanning(scope: Scope): void {
  if (scope.inBody) scope.cost.needsWorker = true;
}

export function tolerates(
  scope: Scope,
  setting: 'ignoreExtraFields' | 'ignoreExtraItems' | 'ignoreOrder',
): boolean {
  return scope.settings[setting] ?? !scope.literal;
}

export function mustBe({ field }: { field: FieldPath }, wanted: string, given: unknown): FieldError {
  return new FieldError(field, `must be ${wanted}, not ${show(given)}`);
}

export function unknownKey(field: FieldPath, key: string, known: readonly string[]): FieldError {
  const nearest = nearestWord(key, known);
  const remedy = nearest ? `did you mean "${nearest}"?` : `use one of ${known.join(', ')}`;
  return new FieldError([...field, key], `unknown key ${show(key)}; ${remedy}`);
}

export function flagOf(given: unknown, scope: Scope): boolean {
  if (typeof given !== 'boolean') throw mustBe(scope, 'true or false', given);
  return given;
}

export function listOf(given: unknown, scope: Scope): unknown[] {
  if (!Array.isArray(given)) throw mustBe(scope, 'a list', given);
  return given;
}
