import { allOrEveryError, FieldError } from '../../base/errors.js';
import { isRecord } from '../../json/json.js';
import type { Check } from './check.js';
import { type FieldCheck, fieldsCheck } from './fields-check.js';
import { markScanning, mustBe, type Scope, tolerates, unknownKey, within } from './scope.js';

export type CompileValue = (given: unknown, scope: Scope) => Promise<Check>;

/** Compiles `{ name: condition }`, or `[{ name, value }]` where a name is itself a condition. */
export async function compileFields(
  given: unknown,
  scope: Scope,
  compile: CompileValue,
  lowerCaseNames = false,
): Promise<Check> {
  const values = { ...scope, repeats: scope.textual, emptyIsAbsent: false };
  const byName = async ([name, value]: [string, unknown]): Promise<FieldCheck> => ({
    name: lowerCaseNames ? name.toLowerCase() : name,
    value: await compile(value, within(values, name)),
  });
  const byPattern = async (entry: unknown, at: number): Promise<FieldCheck> => {
    const here = within(values, at);
    if (!isRecord(entry)) throw mustBe(here, 'an object with a name and a value', entry);
    const stray = Object.keys(entry).find((key) => key !== 'name' && key !== 'value');
    if (stray !== undefined) throw unknownKey(here.field, stray, ['name', 'value']);
    if (entry.name === undefined) throw new FieldError(here.field, 'needs a name; add one');
    markScanning(scope);
    const settings = { ignoreCase: lowerCaseNames };
    const names = {
      ...within(here, 'name'),
      syntax: 'text' as const,
      textual: true,
      repeats: false,
      settings,
    };
    const [name, value] = await allOrEveryError([
      compile(entry.name, names),
      compile(entry.value === undefined ? '*' : entry.value, within(here, 'value')),
    ]);
    return { name, value };
  };
  if (!Array.isArray(given) && !isRecord(given))
    throw mustBe(scope, 'names with their conditions, or a list of { name, value }', given);
  const checks = Array.isArray(given) ? given.map(byPattern) : definedEntries(given).map(byName);
  return fieldsCheck(await allOrEveryError(checks), tolerates(scope, 'ignoreExtraFields'));
}

/** A definition that was built in code may hold `undefined`, which a dump would leave out. */
export function definedEntries(record: object): [string, unknown][] {
  return Object.entries(record).filter(([, value]) => value !== undefined);
}
