import { compileMatch } from '../match/compile-match.js';
import { compileSchemaCheck } from '../match/schema-check.js';
import { allOrEveryError } from '../model/errors.js';
import { describeMismatch } from '../model/mismatch.js';
import type { AnswerDefinition } from '../model/response-definition.js';
import type { Part } from './part.js';
import type { Site } from './site.js';

/** Why a request breaks `require` or `schema`; empty when it is valid. Undefined for a mock with neither. */
export async function compileGuard(
  { require, schema }: AnswerDefinition,
  { field, context }: Site,
  soap: boolean,
): Promise<Part<string[]> | undefined> {
  const [matcher, check] = await allOrEveryError([
    require && compileMatch(require, [...field, 'require'], context),
    schema === undefined ? undefined : compileSchemaCheck(schema, [...field, 'schema'], { soap }, context),
  ]);
  if (!matcher && !check) return undefined;
  return {
    constant: false,
    heavy: Boolean(check ?? matcher?.heavy),
    readsBody: Boolean(check ?? matcher?.needsBody),
    value({ input: { request, params } }) {
      const unmet = !matcher || matcher.test(request, params) ? [] : matcher.explain(request, params);
      return [...unmet.map(describeMismatch), ...(check?.(request) ?? [])];
    },
  };
}
