import { isRecord, type JsonObject, stringifyJson } from '../../json/json.js';
import { type MultiMap, toRecord } from '../../http/multi-map.js';
import { MockRequest } from '../../http/request.js';
import { compileSchemaCheck } from '../schema-check.js';
import type { Check } from './check.js';
import { mustBe, type Scope } from './scope.js';
import { cutShort, show } from './show.js';
import { isAbsent, type Value } from './value.js';

const NO_ADDRESS = { method: 'POST', url: '/', rawHeaders: [], port: 0, secure: false, remoteAddress: '' };

/** A request that holds nothing but this JSON, for the checks that read a body. */
export const requestWithJson = (json: string): MockRequest =>
  new MockRequest({ ...NO_ADDRESS, body: Buffer.from(json) });

export function schemaObjectOf(given: unknown, scope: Scope): JsonObject {
  if (typeof given === 'boolean') return given ? {} : { not: {} };
  if (!isRecord(given)) throw mustBe(scope, 'a JSON Schema, written in place', given);
  return given as JsonObject;
}

export async function jsonSchemaCheck(given: unknown, scope: Scope): Promise<Check> {
  scope.cost.needsWorker = true;
  const schema = schemaObjectOf(given, scope);
  const validate = await compileSchemaCheck(schema, scope.field, { soap: false }, scope.context);
  const violationsOf = (value: Value): string[] => {
    const violations = validate(
      requestWithJson(stringifyJson(value instanceof Map ? toRecord(value as MultiMap) : value)),
    );
    if (violations.length === 0 || !scope.textual || typeof value !== 'string') return violations;
    // The text "5" is also the number 5.
    const spelled = requestWithJson(value);
    return spelled.json === undefined ? violations : validate(spelled);
  };
  const expected = `a value that fits the schema ${show(given)}`;
  return {
    expected,
    test: (value) => !isAbsent(value) && violationsOf(value).length === 0,
    details: (value, check) =>
      isAbsent(value)
        ? undefined
        : [{ check, expected, actual: `${show(value)} (${cutShort(violationsOf(value).join('; '))})` }],
  };
}
