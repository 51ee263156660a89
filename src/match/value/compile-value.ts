import { allOrEveryError, FieldError } from '../../base/errors.js';
import { isRecord } from '../../json/json.js';
import { isPathPattern } from '../regex/path-pattern.js';
import { allOf, type Check, overRepeats } from './check.js';
import { compileFields, definedEntries } from './compile-fields.js';
import { warnOfBracedParam } from './likely-slips.js';
import { areOperators } from './operator-names.js';
import { OF_ALL_VALUES, OF_ONE_VALUE, type Operator } from './operators.js';
import { optional, presence } from './presence-checks.js';
import { joinedBy, splitOn } from './reshape.js';
import { equalsScalar, refuseEmptyRange } from './scalar-checks.js';
import { flagOf, markScanning, mustBe, type Scope, tolerates, within } from './scope.js';
import { withSettings } from './settings.js';
import { glob, pattern, textOperand } from './text-checks.js';

/** Compiles the one vocabulary that serves every part of a request. */
export async function compileValue(given: unknown, scope: Scope): Promise<Check> {
  const { depth } = scope.context.limits;
  if (scope.field.length > depth)
    throw new FieldError(scope.field.slice(0, 4), `is nested more than ${depth} levels deep; flatten it`);
  if (Array.isArray(given)) return compileList(given, scope);
  if (given === '*' && !scope.literal) return presence(true, scope);
  if (!isRecord(given)) return ofOneValue(compileScalar(given, scope), scope);
  const keys = definedEntries(given).map(([key]) => key);
  if (!scope.literal && areOperators(keys, scope)) return compileOperators(given, scope);
  if (scope.syntax !== 'json') throw mustBe(scope, 'text, a number or a boolean', given);
  return ofOneValue(await compileFields(given, scope, compileValue), scope);
}

function ofOneValue(check: Check, scope: Scope): Check {
  return overRepeats(check, scope.settings.ignoreExtraItems === false ? 'every' : 'some');
}

function compileScalar(given: unknown, scope: Scope): Check {
  if (typeof given !== 'string' || scope.literal) return equalsScalar(given, scope);
  if (scope.syntax === 'path' && isPathPattern(given)) return pattern(given, scope);
  if (scope.syntax === 'path') warnOfBracedParam(given, scope);
  return given.includes('*') ? glob(given, scope) : equalsScalar(given, scope);
}

function compileList(given: unknown[], scope: Scope): Promise<Check> {
  if (scope.syntax !== 'json' && !scope.repeats) return OF_ALL_VALUES.oneOf(given, scope, compileValue);
  // Whoever writes [] means an empty list, not any list.
  const ignoreExtraItems = given.length > 0 && tolerates(scope, 'ignoreExtraItems');
  const list = given.length > 0 ? scope : { ...scope, settings: { ...scope.settings, ignoreExtraItems } };
  return OF_ALL_VALUES.withItems(given, list, compileValue);
}

async function compileOperators(given: Record<string, unknown>, outer: Scope): Promise<Check> {
  const isSplit = given.splitOn !== undefined;
  const scope = { ...withSettings(given, outer), repeats: outer.repeats || isSplit };
  const compileAll = (operators: Record<string, Operator>): Promise<Check[]> =>
    allOrEveryError(
      definedEntries(given)
        .filter(([key]) => Object.hasOwn(operators, key))
        .map(async ([key, operand]) =>
          (operators[key] as Operator)(operand, within(scope, key), compileValue),
        ),
    );
  const [checks, ofOne] = await allOrEveryError([compileAll(OF_ALL_VALUES), compileAll(OF_ONE_VALUE)]);
  refuseEmptyRange(given, scope);
  if (ofOne.length > 0) checks.push(ofOneValue(allOf(ofOne), scope));
  if (checks.length === 0 && given.optional === undefined) {
    const orField = scope.syntax === 'json' ? ", or put the JSON's own fields under withFields" : '';
    throw new FieldError(scope.field, `has nothing to test; add an operator such as equals${orField}`);
  }
  if (isSplit) markScanning(scope);
  let check = checks.length > 0 ? allOf(checks) : presence(true, scope);
  if (isSplit) check = splitOn(textOperand(given.splitOn, within(scope, 'splitOn')), check);
  if (given.joinedBy !== undefined)
    check = joinedBy(textOperand(given.joinedBy, within(scope, 'joinedBy')), check);
  return flagOf(given.optional ?? false, within(scope, 'optional')) ? optional(check, scope) : check;
}
