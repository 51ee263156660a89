import { distance } from 'fastest-levenshtein';
import { Refusal } from '../../base/errors.js';
import type { Mismatch, NearMiss } from '../../model/mismatch.js';
import type { Engine, RoutedCall } from '../engine.js';
import { type Mock, takesMethod } from '../mock.js';
import type { Scope } from '../stores/scope.js';
import { passLocalChecks } from './candidates.js';
import { requestMismatches, turnMismatches } from './local-mismatches.js';

const MOST_REPORTED = 3;
/** As remote as a path that is half wrong. Such a mock is named only if none is closer. */
const FAR_OFF = 6;
/** These bound the work, so that a miss stays cheap among thousands of mocks. */
const MOST_EXAMINED = 60;
const MOST_OTHER_PORTS = 20;
const LONGEST_COMPARED = 120;
/** Explaining a large body is slow, so fewer mocks are examined. */
const BODY_BYTES_EXAMINED = 4 * 1024 * 1024;
const BYTES_PER_MOCK = 400;

/** The mocks that came closest to taking the call, each with its failed checks. */
export async function nearMisses(
  engine: Engine,
  call: RoutedCall,
  rejected?: ReadonlyMap<Mock, Mismatch[]>,
): Promise<NearMiss[]> {
  const { request, path } = call;
  const { port } = request.data;
  const mocks = suspects(engine, call, rejected);
  const states = mocks.some(({ scenario }) => scenario) ? await scenarioStates(call.scope) : undefined;
  const misses = mocks.map((mock) => {
    const mismatches = [
      ...(rejected?.get(mock) ?? requestMismatches(mock, request, path)),
      ...turnMismatches(mock, call.scope, states),
    ];
    if (mock.definition.port !== port)
      mismatches.unshift({ check: 'port', expected: String(mock.definition.port), actual: String(port) });
    return {
      mock: mock.definition.name,
      mismatches,
      remoteness: mismatches.reduce((sum, mismatch) => sum + weigh(mismatch), 0),
    };
  });
  return misses
    .filter(({ mismatches }) => mismatches.length > 0)
    .sort((a, b) => a.remoteness - b.remoteness)
    .slice(0, MOST_REPORTED)
    .filter(({ remoteness }, rank) => rank === 0 || remoteness < FAR_OFF)
    .map(({ mock, mismatches }) => ({ mock, mismatches }));
}

/** While a shared store is away, the report goes without them. */
async function scenarioStates({ turns }: Scope): Promise<ReadonlyMap<string, string> | undefined> {
  try {
    return (await turns.scenarios()).states;
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

function suspects(
  engine: Engine,
  { request, path, onPath }: RoutedCall,
  rejected: ReadonlyMap<Mock, unknown> | undefined,
): Mock[] {
  const { port, method, body } = request.data;
  const most = Math.max(
    MOST_REPORTED,
    Math.min(MOST_EXAMINED, Math.floor(BODY_BYTES_EXAMINED / (body.length + 1))),
  );
  const found = new Set<Mock>();
  const consider = (mocks: Iterable<Mock>, room = most): void => {
    const limit = found.size + room;
    for (const mock of mocks) {
      if (found.size >= limit) return;
      if (!mock.isDefault && engine.mocks.serves(mock)) found.add(mock);
    }
  };
  // A used-up mock is cheap to spot, and must not hide behind thousands of neighbours on its path.
  consider(
    onPath.filter((mock) => mock.takesTurns && isOnlyOutOfTurn(mock, request, path)),
    MOST_REPORTED,
  );
  consider(rejected?.keys() ?? []);
  consider(
    fewestFailuresFirst(
      onPath.filter((mock) => takesMethod(mock, method) && !found.has(mock)),
      request,
      path,
    ),
  );
  consider(onPath, MOST_REPORTED);
  if (onPath.some(({ definition, isDefault }) => definition.path !== undefined && !isDefault))
    return [...found];

  for (const { routes } of engine.mocks.onPort(port)) consider(routes.nearby(request, path));
  let looked = 0;
  for (const [otherPort, { routes }] of engine.mocks.layers.flatMap(({ byPort }) => [...byPort])) {
    if (looked++ >= MOST_OTHER_PORTS) break;
    if (otherPort !== port)
      consider(
        routes.byPath.find(path).filter(({ definition }) => definition.path !== undefined),
        1,
      );
  }
  return [...found];
}

/** Among many mocks on one path, the first few need not be the closest. */
function fewestFailuresFirst(mocks: Mock[], request: RoutedCall['request'], path: readonly string[]): Mock[] {
  if (mocks.length <= MOST_EXAMINED) return mocks;
  const byFailures: Mock[][] = [];
  for (const mock of mocks.slice(
    0,
    Math.ceil(BODY_BYTES_EXAMINED / (request.data.body.length + BYTES_PER_MOCK)),
  )) {
    const failures = requestMismatches(mock, request, path).length;
    if (failures > 0) (byFailures[failures] ??= []).push(mock);
    if (byFailures[1]?.length === MOST_EXAMINED) break;
  }
  return byFailures.flat();
}

function isOnlyOutOfTurn(mock: Mock, request: RoutedCall['request'], path: readonly string[]): boolean {
  return takesMethod(mock, request.data.method) && passLocalChecks(mock, request, path) !== undefined;
}

/** A mock that only lacks its turn is closest; then a wrong detail, a wrong method, and a wrong path. */
export function weigh({ check, expected, actual }: Mismatch): number {
  if (check === 'ttl' || check === 'maxUses' || check.startsWith('scenario ')) return 0.5;
  if (check === 'predicate') return actual.startsWith('false') ? 1.5 : 0.9;
  if (check === 'method') return 2.5;
  if (check === 'port') return 3;
  const [wanted, got] = [expected.slice(0, LONGEST_COMPARED), actual.slice(0, LONGEST_COMPARED)];
  const unlikeness = distance(wanted, got) / Math.max(1, wanted.length, got.length);
  return check === 'path' ? 3 + 6 * unlikeness : 1 + unlikeness / 2;
}
