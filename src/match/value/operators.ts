import { allOrEveryError, FieldError } from '../../base/errors.js';
import { asBody } from './as-body.js';
import { allOf, type Check, not, oneOf } from './check.js';
import { compileFields, type CompileValue } from './compile-fields.js';
import { jsonSchemaCheck } from './json-schema-check.js';
import { every, hasSize, some, withItems } from './list-checks.js';
import { presence } from './presence-checks.js';
import { comparison, ofType } from './scalar-checks.js';
import { flagOf, listOf, type Scope, within } from './scope.js';
import { contains, endsWith, glob, pattern, regex, startsWith } from './text-checks.js';

export type Operator = (given: unknown, scope: Scope, compile: CompileValue) => Check | Promise<Check>;

const itemScope = (scope: Scope): Scope => ({ ...scope, repeats: false, emptyIsAbsent: false });

const compileEach = (given: unknown, scope: Scope, compile: CompileValue): Promise<Check[]> =>
  allOrEveryError(listOf(given, scope).map((each, at) => compile(each, within(scope, at))));

async function alternatives(given: unknown, scope: Scope, compile: CompileValue): Promise<Check[]> {
  const checks = await compileEach(given, scope, compile);
  if (checks.length === 0) throw new FieldError(scope.field, 'is empty; list at least one condition');
  return checks;
}

/** These look at one value. Those that stand together must hold for the same one of repeated values. */
export const OF_ONE_VALUE = {
  glob,
  contains,
  startsWith,
  prefix: startsWith,
  endsWith,
  regex,
  pattern,
  greaterThan: comparison('more than', (order) => order > 0),
  lessThan: comparison('less than', (order) => order < 0),
  atLeast: comparison('at least', (order) => order >= 0),
  atMost: comparison('at most', (order) => order <= 0),
  ofType,
  jsonSchema: jsonSchemaCheck,
  date: async (given, scope) => (await import('./date-check.js')).dateCheck(given, scope),
  asBody,
  withFields: (given, scope, compile) => compileFields(given, scope, compile),
} satisfies Record<string, Operator>;

/** These look at all that there is: nothing, one value or several. */
export const OF_ALL_VALUES = {
  equals: (given, scope, compile) => compile(given, { ...scope, literal: true }),
  present: (given, scope) => presence(flagOf(given, scope), scope),
  absent: (given, scope) => presence(!flagOf(given, scope), scope),
  not: async (given, scope, compile) => not(await compile(given, scope)),
  oneOf: async (given, scope, compile) => oneOf(await alternatives(given, scope, compile)),
  allOf: async (given, scope, compile) => allOf(await alternatives(given, scope, compile)),
  every: async (given, scope, compile) => every(await compile(given, itemScope(scope)), scope),
  some: async (given, scope, compile) => some(await compile(given, itemScope(scope)), scope),
  withItems: async (given, scope, compile) =>
    withItems(await compileEach(given, itemScope(scope), compile), scope),
  hasSize: async (given, scope, compile) =>
    hasSize(await compile(given, { ...itemScope(scope), syntax: 'text', textual: false }), scope),
} satisfies Record<string, Operator>;
