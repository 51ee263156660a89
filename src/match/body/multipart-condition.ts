import { allOrEveryError } from '../../base/errors.js';
import { isRecord } from '../../json/json.js';
import type { PartMatch } from '../../model/match-definition.js';
import { type Part, partsCalled, partText } from '../../http/multipart.js';
import type { MockRequest } from '../../http/request.js';
import { allMatchers } from '../combine-matchers.js';
import { type CompileCondition, condition } from '../condition.js';
import type { Matcher } from '../matcher.js';
import { type Check, overRepeats } from '../value/check.js';
import { definedEntries } from '../value/compile-fields.js';
import { compileNamedValues } from '../value/compile-named-values.js';
import { compileValue } from '../value/compile-value.js';
import { fieldsCheck } from '../value/fields-check.js';
import { requestWithJson } from '../value/json-schema-check.js';
import { withItems } from '../value/list-checks.js';
import { mustBe, type Scope, unknownKey, within } from '../value/scope.js';
import { oneOrRepeated, type Value } from '../value/value.js';
import { unreadableAs } from './body-views.js';

const PART_FIELDS: Record<keyof PartMatch, (part: Part) => Value> = {
  filename: (part) => part.filename,
  contentType: (part) => part.contentType,
  headers: (part) => part.headers,
  text: partText,
  json: (part) => requestWithJson(partText(part)).json,
  bytes: (part) => part.bytes.toString('base64'),
  size: (part) => part.bytes.length,
};

const isPartField = (key: string): key is keyof PartMatch => Object.hasOwn(PART_FIELDS, key);
const partFieldsIn = (given: unknown): (keyof PartMatch)[] =>
  isRecord(given) ? Object.keys(given).filter(isPartField) : [];

async function compilePart(given: unknown, scope: Scope): Promise<Check> {
  if (!isRecord(given)) throw mustBe(scope, 'a part such as { text: … }, like the others in its list', given);
  const checks = definedEntries(given).map(async ([name, value]) => {
    if (!isPartField(name)) throw unknownKey(scope.field, name, Object.keys(PART_FIELDS));
    const inner = { ...within(scope, name), repeats: false };
    if (name === 'headers') return { name, value: await compileNamedValues(value, inner, true) };
    const kind = name === 'json' ? { syntax: 'json' as const, textual: false } : {};
    return { name, value: await compileValue(value, { ...inner, ...kind }) };
  });
  return fieldsCheck(await allOrEveryError(checks), true);
}

async function compileName(name: string, given: unknown, scope: Scope): Promise<Matcher> {
  const keys = [...new Set([given].flat().flatMap(partFieldsIn))];
  const view = (part: Part): Value =>
    keys.length === 0
      ? PART_FIELDS.text(part)
      : (Object.fromEntries(keys.map((key) => [key, PART_FIELDS[key](part)])) as Value);
  const read = (request: MockRequest): Value =>
    request.parts
      ? oneOrRepeated(partsCalled(request.parts, name).map(view))
      : unreadableAs('multipart', request);
  let check: Check;
  if (keys.length === 0) check = await compileValue(given, scope);
  else if (!Array.isArray(given)) check = overRepeats(await compilePart(given, scope), 'some');
  else
    check = withItems(
      await allOrEveryError(given.map((each, at) => compilePart(each, within(scope, at)))),
      scope,
    );
  return condition(`part ${name}`, read, check, scope);
}

export const multipart: CompileCondition = async (given, scope) => {
  if (!isRecord(given)) throw mustBe(scope, 'names of parts with their conditions', given);
  const parts = definedEntries(given).map(([name, value]) =>
    compileName(name, value, { ...within(scope, name), repeats: true }),
  );
  return allMatchers(await allOrEveryError(parts), scope.context.inWorker);
};
