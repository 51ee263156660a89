import type { CompileContext } from '../sandbox/compile-context.js';
import { allOrEveryError, FieldError, type FieldPath } from '../base/errors.js';
import { isRecord } from '../json/json.js';
import type { MatchDefinition } from '../model/match-definition.js';
import { body, bytes, form, json, text } from './body/body-conditions.js';
import { multipart } from './body/multipart-condition.js';
import { jsonSchema, xsd } from './body/schema-conditions.js';
import { allMatchers, anyMatcher, costOf, notMatcher, withOwnCaptures } from './combine-matchers.js';
import type { CompileCondition, ConditionScope } from './condition.js';
import type { Matcher } from './matcher.js';
import { REQUEST_CONDITIONS } from './request-conditions.js';
import { definedEntries } from './value/compile-fields.js';
import { listOf, mustBe, unknownKey } from './value/scope.js';
import { xpath } from './xml/xpath-condition.js';

/** Keeps a condition's libraries out of the start-up of servers that do not use it. */
const lazy =
  <Key extends string>(
    load: () => Promise<Record<NoInfer<Key>, CompileCondition>>,
    key: Key,
  ): CompileCondition =>
  async (given, scope) =>
    (await load())[key](given, scope);

const convertible =
  (compile: CompileCondition): CompileCondition =>
  async (given, scope) => {
    const matcher = await compile(given, scope);
    if (!scope.convertToJson) return matcher;
    return (await import('./body/convert-to-json.js')).convertingToJson(matcher, scope.context.limits.depth);
  };

const BODY_CONDITIONS = {
  body,
  text,
  bytes,
  form,
  multipart,
  json: convertible(json),
  jsonPath: convertible(lazy(() => import('./json-path/json-path-condition.js'), 'jsonPath')),
  jsonSchema: convertible(jsonSchema),
  soapOperation: lazy(() => import('./xml/xml-conditions.js'), 'soapOperation'),
  xml: lazy(() => import('./xml/xml-conditions.js'), 'xml'),
  xpath,
  xsd,
};

const CONDITIONS: Record<string, CompileCondition> = {
  ...REQUEST_CONDITIONS,
  ...BODY_CONDITIONS,
  anyOf: async (given, scope) => anyMatcher(await compileEach(given, scope)),
  allOf: async (given, scope) => allMatchers(await compileEach(given, scope), scope.context.inWorker),
  not: async (given, scope) => notMatcher(await compileConditions(given, scope), given),
};

const OPTIONS = ['namespaces', 'convertToJson'];

/** @throws FieldError, or an AggregateError of them, naming each field that is wrong. */
export function compileMatch(
  definition: MatchDefinition,
  field: FieldPath,
  context: CompileContext,
): Promise<Matcher> {
  return compileConditions(definition, { field, context, namespaces: {}, convertToJson: false });
}

type Inherited = Pick<ConditionScope, 'field' | 'context' | 'namespaces' | 'convertToJson'>;

async function compileConditions(given: unknown, outer: Inherited): Promise<Matcher> {
  if (!isRecord(given)) throw mustBe(outer, 'an object of conditions', given);
  const { namespaces, convertToJson = outer.convertToJson } = given as MatchDefinition;
  const inherited = {
    context: outer.context,
    namespaces: { ...outer.namespaces, ...namespaces },
    convertToJson,
  };
  const compileKey = async ([key, value]: [string, unknown]): Promise<Matcher> => {
    const compile = Object.hasOwn(CONDITIONS, key) ? CONDITIONS[key] : undefined;
    if (!compile) throw unknownKey(outer.field, key, [...Object.keys(CONDITIONS), ...OPTIONS]);
    return compile(value, {
      field: [...outer.field, key],
      ...inherited,
      syntax: 'text',
      textual: true,
      repeats: false,
      inBody: Object.hasOwn(BODY_CONDITIONS, key),
      settings: {},
      cost: { needsWorker: false },
      compileMatch: (inner, field) => compileConditions(inner, { ...inherited, field }),
    });
  };
  const entries = definedEntries(given).filter(([key]) => !OPTIONS.includes(key));
  const parts = await allOrEveryError(entries.map(compileKey));
  const readsParams = (key = ''): boolean => /^(params|anyOf|allOf|not)$/.test(key);
  // What a slow part captures is known only in a worker, so whatever may read it waits for one too.
  const capturing = costOf(parts.filter((part) => part.captures));
  const placed = parts.map((part, at) =>
    readsParams(entries[at]?.[0]) ? { ...part, ...costOf([part, capturing]) } : part,
  );
  const matcher = allMatchers(placed, outer.context.inWorker);
  return entries.some(([key]) => readsParams(key)) ? withOwnCaptures(matcher) : matcher;
}

function compileEach(given: unknown, scope: ConditionScope): Promise<Matcher[]> {
  const list = listOf(given, scope);
  if (list.length === 0) throw new FieldError(scope.field, 'is empty; list at least one match');
  return allOrEveryError(
    list.map((each, at) => compileConditions(each, { ...scope, field: [...scope.field, at] })),
  );
}
