import { describeMismatch } from '../model/mismatch.js';
import type { MockRequest, PathParams } from '../http/request.js';
import { hasLargeBody, type Matcher } from './matcher.js';
import { ifAnyCaptures } from './value/check.js';
import { cutShort, show } from './value/show.js';

type Cost = Pick<Matcher, 'needsWorker' | 'needsBody'>;

export const costOf = (parts: readonly Cost[]): Cost => ({
  needsWorker: parts.some((part) => part.needsWorker),
  needsBody: parts.some((part) => part.needsBody),
});

/** Outside a worker the parts that need one are left out, so a failure is final and a pass is not. */
export function allMatchers(parts: readonly Matcher[], inWorker: boolean): Matcher {
  const rank = (part: Matcher): number => Number(part.needsWorker) * 2 + Number(part.needsBody);
  const usual = parts.filter((part) => inWorker || !part.needsWorker).sort((a, b) => rank(a) - rank(b));
  const forLargeBody = usual.filter((part) => inWorker || !part.needsBody);
  const running = (request: MockRequest): Matcher[] => (hasLargeBody(request) ? forLargeBody : usual);
  return {
    ...costOf(parts),
    test(request, params) {
      for (const part of running(request)) if (!part.test(request, params)) return false;
      return true;
    },
    explain: (request, params) => running(request).flatMap((part) => part.explain(request, params)),
    captures: ifAnyCaptures(parts, (request: MockRequest, params?: PathParams) =>
      Object.fromEntries(
        running(request).flatMap((part) => Object.entries(part.captures?.(request, params) ?? {})),
      ),
    ),
  };
}

export function anyMatcher(parts: readonly Matcher[]): Matcher {
  return {
    ...costOf(parts),
    test: (request, params) => parts.some((part) => part.test(request, params)),
    explain(request, params) {
      const failures = parts.map((part) => part.explain(request, params));
      if (failures.some((mismatches) => mismatches.length === 0)) return [];
      const reasons = failures.map((mismatches) => mismatches.map(describeMismatch).join(' and '));
      const actual = `none (${cutShort(reasons.join('; '), 600)})`;
      return [{ check: 'anyOf', expected: `one of ${parts.length} alternatives to hold`, actual }];
    },
    captures: ifAnyCaptures(
      parts,
      (request: MockRequest, params: PathParams = {}) =>
        parts.find((part) => part.test(request, params))?.captures?.(request, params) ?? {},
    ),
  };
}

export function notMatcher(part: Matcher, definition: unknown): Matcher {
  const expected = `a call that does not match ${show(definition)}`;
  return {
    ...costOf([part]),
    test: (request, params) => !part.test(request, params),
    explain: (request, params) =>
      part.test(request, params) ? [{ check: 'not', expected, actual: 'one that does' }] : [],
  };
}

/** Lets the conditions on `params` see what the patterns beside them took. */
export function withOwnCaptures(matcher: Matcher): Matcher {
  const { captures } = matcher;
  if (!captures) return matcher;
  const merged = (request: MockRequest, params: PathParams): PathParams => ({
    ...params,
    ...captures(request, params),
  });
  return {
    ...matcher,
    test: (request, params) => matcher.test(request, merged(request, params)),
    explain: (request, params) => matcher.explain(request, merged(request, params)),
  };
}
