import type { MockRequest, PathParams } from '../http/request.js';
import type { Matcher } from './matcher.js';
import { type Check, explain } from './value/check.js';
import type { Scope } from './value/scope.js';
import type { Value } from './value/value.js';

/** The scope of one key of a match, with the keys beside it that change how the body is read. */
export interface ConditionScope extends Scope {
  readonly namespaces: Readonly<Record<string, string>>;
  readonly convertToJson: boolean;
}

/** Compiles one key of a match. The result runs all its checks; with `needsWorker`, only a worker may run it. */
export type CompileCondition = (given: unknown, scope: ConditionScope) => Matcher | Promise<Matcher>;

export type Read = (request: MockRequest, params: PathParams) => Value;

/** Applies `check` to the part of a request that `read` picks, which reports call `label`. */
export function condition(label: string, read: Read, check: Check, scope: Scope): Matcher {
  const { captures } = check;
  return {
    needsWorker: scope.cost.needsWorker,
    needsBody: scope.inBody,
    test: (request, params) => check.test(read(request, params)),
    explain: (request, params) => explain(check, read(request, params), label),
    captures:
      captures && !scope.inBody ? (request, params = {}) => captures(read(request, params)) ?? {} : undefined,
  };
}

/** Whether any text in a definition fits `form`. */
export function mentions(given: unknown, form: RegExp): boolean {
  if (typeof given === 'string') return form.test(given);
  return typeof given === 'object' && Object.values(given ?? {}).some((each) => mentions(each, form));
}
