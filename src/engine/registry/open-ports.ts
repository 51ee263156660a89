import { FieldError, messageOf, type Problem, Refusal } from '../../base/errors.js';
import type { Mock } from '../mock.js';
import type { Arrival, Plan } from './plan-change.js';
import type { PortMocks } from './port-mocks.js';
import { type Ports, tlsConflict } from './ports.js';
import { problemsOf } from './problems.js';

const NOBODY = new Set<Mock>();

const problemAt = (field: string, message: string, { input, mock }: Arrival): Problem[] =>
  problemsOf(new FieldError([field], message), input, mock.definition.name);

/** What can be told without listening: a reserved port, and mocks of one port that disagree about TLS. */
export function portProblems(
  { arrivals, leaving }: Plan,
  byPort: ReadonlyMap<number, PortMocks>,
  ports: Ports,
): Problem[] {
  const firstOnPort = new Map<number, Mock>();
  return arrivals.flatMap((arrival) => {
    const { mock } = arrival;
    const { port } = mock.definition;
    if (port === 0) return [];
    const reserved = ports.whyReserved(port);
    if (reserved) return problemAt('port', reserved, arrival);
    const neighbour = firstOnPort.get(port) ?? byPort.get(port)?.anyBut(leaving) ?? mock;
    firstOnPort.set(port, neighbour);
    const conflict = tlsConflict(
      port,
      neighbour.security?.key,
      mock.security?.key,
      `mock "${neighbour.name}"`,
    );
    return conflict ? problemAt('https', conflict, arrival) : [];
  });
}

/** Opens the arrivals' ports, and writes each real port into its definition. Gives the way to undo that. */
export async function openPorts(
  arrivals: readonly Arrival[],
  byPort: ReadonlyMap<number, PortMocks>,
  ports: Ports,
): Promise<() => Promise<void>> {
  const touched = new Set<number>();
  const undo = async (): Promise<void> => {
    for (const port of touched) {
      const resident = byPort.get(port)?.anyBut(NOBODY);
      await (resident ? ports.open(port, resident.security) : ports.close(port));
    }
  };
  const problems: Problem[] = [];
  // Named ports go first, so that a free port is never one that a later mock names.
  for (const arrival of arrivals.toSorted(
    (a, b) => Number(!a.mock.definition.port) - Number(!b.mock.definition.port),
  )) {
    const { definition, security } = arrival.mock;
    if (touched.has(definition.port)) continue;
    if (definition.port !== 0) touched.add(definition.port);
    try {
      definition.port = await ports.open(definition.port, security);
      touched.add(definition.port);
    } catch (error) {
      problems.push(...problemAt('port', messageOf(error), arrival));
    }
  }
  if (problems.length === 0) return undo;
  await undo();
  throw new Refusal('invalid', problems);
}
