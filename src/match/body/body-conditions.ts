import { FieldError } from '../../base/errors.js';
import { isRecord } from '../../json/json.js';
import type { MockRequest } from '../../http/request.js';
import { type CompileCondition, condition } from '../condition.js';
import type { Matcher } from '../matcher.js';
import { compileNamedValues } from '../value/compile-named-values.js';
import { compileValue } from '../value/compile-value.js';
import { warnOfQuotedJson } from '../value/likely-slips.js';
import { isJsonOperator } from '../value/operator-names.js';
import { textOperand } from '../value/text-checks.js';
import { formOf, jsonOf, unreadableAs } from './body-views.js';

export const text: CompileCondition = async (given, outer) => {
  const scope = { ...outer, emptyIsAbsent: true };
  return condition('body', (request) => request.text, await compileValue(given, scope), scope);
};

export const json: CompileCondition = async (given, outer) => {
  const scope = { ...outer, syntax: 'json' as const, textual: false };
  warnOfQuotedJson(given, scope);
  return condition('json $', jsonOf, await compileValue(given, scope), scope);
};

export const form: CompileCondition = async (given, scope) =>
  condition('form', formOf, await compileNamedValues(given, scope), scope);

/** Whether a condition speaks of fields or items, and not of text. */
function isStructural(given: unknown): boolean {
  if (Array.isArray(given)) return true;
  if (!isRecord(given)) return false;
  const entries = Object.entries(given);
  return (
    entries.length === 0 ||
    entries.some(([key, operand]) => {
      if (key === 'oneOf' || key === 'allOf') return [operand].flat().some(isStructural);
      if (key === 'not' || key === 'equals') return isStructural(operand);
      return (
        !isJsonOperator(key) || /^(withFields|withItems|every|some|hasSize|jsonSchema|ofType)$/.test(key)
      );
    })
  );
}

export const body: CompileCondition = async (given, outer) => {
  if (!isStructural(given)) return text(given, outer);
  const scope = { ...outer, syntax: 'json' as const };
  const readJson = (request: MockRequest) =>
    request.json === undefined ? unreadableAs('JSON or a form', request) : request.json;
  const asJson = condition(
    'body $',
    readJson,
    await compileValue(given, { ...scope, textual: false }),
    scope,
  );
  const asForm = condition('body', formOf, await compileValue(given, scope), scope);
  // JSON comes first because `curl -d` labels it as a form.
  const fitting = (request: MockRequest): Matcher =>
    request.json === undefined && request.form ? asForm : asJson;
  return {
    needsWorker: scope.cost.needsWorker,
    needsBody: true,
    test: (request, params) => fitting(request).test(request, params),
    explain: (request, params) => fitting(request).explain(request, params),
  };
};

export const bytes: CompileCondition = (given, scope) => {
  const base64 = textOperand(given, scope).replace(/\s/g, '');
  if (!/^[\w+/-]*={0,2}$/.test(base64) || base64.replace(/=/g, '').length % 4 === 1)
    throw new FieldError(scope.field, 'is not base64; encode the bytes, or use text for a body that is text');
  const wanted = Buffer.from(base64, 'base64');
  return {
    needsWorker: false,
    needsBody: true,
    test: (request) => wanted.equals(request.data.body),
    explain({ data: { body: actual } }) {
      if (wanted.equals(actual)) return [];
      let same = 0;
      while (same < wanted.length && wanted[same] === actual[same]) same++;
      const describe = (all: Buffer): string =>
        `${all.length} bytes, with ${all.toString('hex', same, same + 8) || 'none'} at offset ${same}`;
      return [{ check: 'bytes', expected: describe(wanted), actual: describe(actual) }];
    },
  };
};
