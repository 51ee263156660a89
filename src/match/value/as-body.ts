import { type MockRequest, NO_PARAMS } from '../../http/request.js';
import { stringifyJson } from '../../json/json.js';
import type { Check } from './check.js';
import { requestWithJson } from './json-schema-check.js';
import { markScanning, type Scope } from './scope.js';
import { show } from './show.js';
import { isAbsent, scalarText, type Value } from './value.js';

const asRequest = (value: Value): MockRequest => requestWithJson(scalarText(value) ?? stringifyJson(value));

/** For JSON or XML that travels inside a header, a parameter or another document. */
export async function asBody(given: unknown, scope: Scope): Promise<Check> {
  const matcher = await scope.compileMatch(given, scope.field);
  markScanning(scope);
  scope.cost.needsWorker ||= matcher.needsWorker;
  return {
    expected: `a value that passes ${show(given)}`,
    test: (value) => !isAbsent(value) && matcher.test(asRequest(value), NO_PARAMS),
    details: (value, label) =>
      isAbsent(value)
        ? undefined
        : matcher
            .explain(asRequest(value), NO_PARAMS)
            .map((mismatch) => ({ ...mismatch, check: `${label}: ${mismatch.check}` })),
  };
}
