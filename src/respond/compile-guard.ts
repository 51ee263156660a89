import { compileMatch } from '../match/compile-match.js';
import { compileSchemaCheck } from '../match/schema-check.js';
import { allOrEveryError } from '../base/errors.js';
import { describeMismatch } from '../model/mismatch.js';
import type { MockRequest } from '../http/request.js';
import type { AnswerDefinition } from '../model/response-definition.js';
import { costOf, IN_WORKER, matcherCost, type Part } from './part.js';
import type { Site } from './site.js';

/** Why a request breaks `requirements`, `require`, `schema` or its service's description; empty when it is valid. */
export async function compileGuard(
  { require, requirements = [], schema }: AnswerDefinition,
  { field, context, soap = false }: Site,
  checkService?: (request: MockRequest) => string[],
): Promise<Part<string[]> | undefined> {
  const [worded, matcher, check] = await allOrEveryError([
    allOrEveryError(
      requirements.map(async ({ match, reason }, at) => ({
        condition: await compileMatch(match, [...field, 'requirements', at, 'match'], context),
        reason,
      })),
    ),
    require && compileMatch(require, [...field, 'require'], context),
    schema === undefined ? undefined : compileSchemaCheck(schema, [...field, 'schema'], { soap }, context),
  ]);
  if (worded.length === 0 && !matcher && !check && !checkService) return undefined;
  return {
    ...costOf([
      ...worded.map(({ condition }) => matcherCost(condition)),
      matcher && matcherCost(matcher),
      (check ?? checkService) && IN_WORKER,
    ]),
    value({ input: { request, params } }) {
      const unmet = !matcher || matcher.test(request, params) ? [] : matcher.explain(request, params);
      return [
        ...worded.filter(({ condition }) => !condition.test(request, params)).map(({ reason }) => reason),
        ...unmet.map(describeMismatch),
        ...(check?.(request) ?? []),
        ...(checkService?.(request) ?? []),
      ];
    },
  };
}
