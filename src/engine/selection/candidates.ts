import { type MockRequest, type PathParams } from '../../http/request.js';
import type { Engine, RoutedCall } from '../engine.js';
import { hasExpired, matchesInWorker, type Mock, takesMethod } from '../mock.js';
import { withCaptures } from '../mock-logic.js';
import type { Candidate } from '../mock-steps.js';
import { paramsOf, splitPath } from '../routing/path-pattern.js';
import type { Scope } from '../stores/scope.js';

function isOnDuty(mock: Mock, method: string, { turns, clock }: Scope): boolean {
  return (
    takesMethod(mock, method) &&
    !hasExpired(mock, clock) &&
    !(mock.maxUses !== undefined && turns.knownUsedUp(mock.id))
  );
}

/** The mock's parameters if it passes every check that the main process can make. */
export function passLocalChecks(
  mock: Mock,
  request: MockRequest,
  path: readonly string[],
): PathParams | undefined {
  const params = paramsOf(mock.pattern, path);
  for (const matcher of mock.logic.matchers) if (!matcher.test(request, params)) return undefined;
  return withCaptures(mock.logic, request, params);
}

/** The mocks that may take the call, up to the first that is sure to. */
export function findCandidates(call: RoutedCall, among: 'ordinary' | 'default'): Candidate[] {
  const { request, path, scope } = call;
  const candidates: Candidate[] = [];
  for (const mock of withoutOtherServices(call)) {
    if (mock.isDefault !== (among === 'default') || !isOnDuty(mock, request.data.method, scope)) continue;
    const params = passLocalChecks(mock, request, path);
    if (!params) continue;
    candidates.push({ mock, params });
    if (!matchesInWorker(mock, request) && !mock.takesTurns) break;
  }
  return candidates;
}

/** Versions of a service often share a path and actions. The WSDL that declares the call's element gets it. */
function withoutOtherServices({ request, onPath }: RoutedCall): readonly Mock[] {
  if (onPath.length < 2 || !onPath.some(({ logic }) => logic.payloadFit)) return onPath;
  const fits = onPath.map(({ logic, isDefault }) => (isDefault ? undefined : logic.payloadFit?.(request)));
  return fits.includes('exact') ? onPath.filter((_, at) => fits[at] !== 'loose') : onPath;
}

/** Whether the headers alone show that a proxy will take the call, so that its body need not be read first. */
export function goesToStreamingProxy(engine: Engine, request: MockRequest): boolean {
  if (!engine.mocks.onPort(request.data.port).some(({ streaming }) => streaming > 0)) return false;
  const path = splitPath(request.rawPath);
  const onPath = engine.mocksOnPath(request, path);
  for (const mock of [
    ...onPath.filter(({ isDefault }) => !isDefault),
    ...onPath.filter(({ isDefault }) => isDefault),
  ]) {
    if (mock.logic.unmatched) return false;
    if (!isOnDuty(mock, request.data.method, engine)) continue;
    if (
      matchesInWorker(mock, request) ||
      mock.takesTurns ||
      mock.logic.matchers.some(({ needsBody }) => needsBody)
    )
      return false;
    if (passLocalChecks(mock, request, path)) return mock.logic.answerer.streamsRequest;
  }
  return false;
}
