import type { Mismatch } from '../../model/mismatch.js';
import { START_STATE } from '../../model/mock-definition.js';
import { type MockRequest, NO_PARAMS } from '../../http/request.js';
import { hasExpired, type Mock, takesMethod } from '../mock.js';
import { fitsPattern, paramsOf } from '../routing/path-pattern.js';
import type { Scope } from '../stores/scope.js';

const LONGEST_PATH_SHOWN = 200;

/** How the request differs from what the mock asks for, as far as the main process can tell. */
export function requestMismatches(mock: Mock, request: MockRequest, path: readonly string[]): Mismatch[] {
  const { method } = request.data;
  const mismatches: Mismatch[] = [];
  const fits = fitsPattern(mock.pattern, path);
  if (!takesMethod(mock, method))
    mismatches.push({ check: 'method', expected: mock.methods?.join(' or ') ?? '', actual: method });
  if (!fits) {
    mismatches.push({
      check: 'path',
      expected: mock.definition.path ?? '',
      actual: request.path.slice(0, LONGEST_PATH_SHOWN),
    });
  }
  const params = fits ? paramsOf(mock.pattern, path) : NO_PARAMS;
  return mismatches.concat(...mock.logic.matchers.map((matcher) => matcher.explain(request, params)));
}

/** Why it is not the mock's turn. */
export function turnMismatches(
  mock: Mock,
  { turns, clock }: Scope,
  states: ReadonlyMap<string, string> | undefined,
): Mismatch[] {
  const { scenario, maxUses, definition } = mock;
  const mismatches: Mismatch[] = [];
  if (hasExpired(mock, clock)) {
    mismatches.push({
      check: 'ttl',
      expected: `a call within ${mock.ttlMs} ms of adding the mock`,
      actual: 'an expired mock',
    });
  }
  if (maxUses !== undefined && turns.knownUsedUp(mock.id)) {
    mismatches.push({
      check: 'maxUses',
      expected: 'a use left',
      actual: `used up (${definition.maxUses} of ${maxUses})`,
    });
  }
  const state = scenario && states && (states.get(scenario.name) ?? START_STATE);
  if (state !== undefined && scenario?.required?.includes(state) === false) {
    const expected = `state ${scenario.required.map((name) => JSON.stringify(name)).join(' or ')}`;
    mismatches.push({ check: `scenario ${scenario.name}`, expected, actual: JSON.stringify(state) });
  }
  return mismatches;
}
