import { type MockRequest, NO_PARAMS, type PathParams } from '../../model/request.js';
import { hasExpired, type Mock, takesMethod } from '../mock.js';
import { withCaptures } from '../mock-logic.js';
import type { Candidate } from '../roster.js';
import { paramsOf } from '../routing/path-pattern.js';
import type { TurnStore } from '../stores/turn-store.js';

/** A request with the mocks whose path fits it, in order of precedence. */
export interface RoutedCall {
  readonly request: MockRequest;
  readonly seed: number;
  readonly path: readonly string[];
  readonly onPath: readonly Mock[];
}

export function isOnDuty(mock: Mock, method: string, turns: TurnStore): boolean {
  return (
    takesMethod(mock, method) &&
    !hasExpired(mock) &&
    !(mock.maxUses !== undefined && turns.knownUsedUp(mock.id))
  );
}

/** The mock's parameters if it passes every check that the main process can make. */
export function passLightChecks(
  mock: Mock,
  request: MockRequest,
  path: readonly string[],
): PathParams | undefined {
  if (mock.isUnconditional) return NO_PARAMS;
  const params = paramsOf(mock.pattern, path);
  for (const matcher of mock.logic.matchers) if (!matcher.test(request, params)) return undefined;
  return withCaptures(mock.logic, request, params);
}

/** The mocks that may take the call, up to the first that is sure to. */
export function findCandidates(
  { request, path, onPath }: RoutedCall,
  defaults: boolean,
  turns: TurnStore,
): Candidate[] {
  const candidates: Candidate[] = [];
  for (const mock of onPath) {
    if (mock.isDefault !== defaults || !isOnDuty(mock, request.data.method, turns)) continue;
    const params = passLightChecks(mock, request, path);
    if (!params) continue;
    candidates.push({ mock, params });
    if (!mock.matchesInWorker && !mock.takesTurns) break;
  }
  return candidates;
}

/** Whether the headers alone show that a proxy will take the call, so that its body need not be read first. */
export function goesToStreamingProxy({ request, path, onPath }: RoutedCall, turns: TurnStore): boolean {
  for (const mock of [
    ...onPath.filter(({ isDefault }) => !isDefault),
    ...onPath.filter(({ isDefault }) => isDefault),
  ]) {
    if (mock.logic.unmatched) return false;
    if (!isOnDuty(mock, request.data.method, turns)) continue;
    if (mock.matchesInWorker || mock.takesTurns || mock.logic.matchers.some(({ needsBody }) => needsBody))
      return false;
    if (passLightChecks(mock, request, path)) return mock.logic.answerer.streamsRequest;
  }
  return false;
}
