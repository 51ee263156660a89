import { allOrEveryError, atField } from '../../base/errors.js';
import { isRecord } from '../../json/json.js';
import { allMatchers } from '../combine-matchers.js';
import { condition, type Read } from '../condition.js';
import type { Matcher } from '../matcher.js';
import type { Check } from '../value/check.js';
import { definedEntries } from '../value/compile-fields.js';
import { compileValue } from '../value/compile-value.js';
import { mustBe, type Scope, within } from '../value/scope.js';
import { cutShort } from '../value/show.js';

export interface Language {
  readonly name: string;
  /** What an expression that stands without a condition must give. */
  readonly holds: Check;
  compile(expression: string): Read | Promise<Read>;
}

/** One expression, a list of them, or a map from each to a condition on what it finds. */
export async function compileExpressions(given: unknown, outer: Scope, language: Language): Promise<Matcher> {
  outer.cost.needsWorker = true;
  const scope = { ...outer, repeats: true };
  const one = async (expression: unknown, here: Scope, check: Check | Promise<Check>): Promise<Matcher> => {
    if (typeof expression !== 'string' || !expression.trim()) throw mustBe(here, 'an expression', expression);
    const [read, ready] = await allOrEveryError([
      atField(here.field, () => language.compile(expression.trim())),
      check,
    ]);
    return condition(`${language.name} ${cutShort(expression.trim())}`, read, ready, here);
  };
  const withCondition = async ([expression, value]: [string, unknown]): Promise<Matcher> => {
    const here = within(scope, expression);
    return one(expression, here, await compileValue(value, here));
  };
  if (!Array.isArray(given) && !isRecord(given)) return one(given, scope, language.holds);
  const parts = Array.isArray(given)
    ? given.map((each, at) => one(each, within(scope, at), language.holds))
    : definedEntries(given).map(withCondition);
  return allMatchers(await allOrEveryError(parts), scope.context.inWorker);
}
