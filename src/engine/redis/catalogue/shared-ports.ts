import { hostname } from 'node:os';
import { FieldError, messageOf, Refusal } from '../../../base/errors.js';
import type { Log } from '../../../base/log.js';
import type { Mock } from '../../mock.js';
import type { Arrival } from '../../registry/plan-change.js';
import type { PortMocks } from '../../registry/port-mocks.js';
import type { Ports, Security } from '../../registry/ports.js';
import { problemsOf } from '../../registry/problems.js';
import type { Peers } from '../peers.js';

type PortFault = [port: number, message: string];

/** Every replica listens on every mock port. */
export class SharedPorts {
  /** The ports that this replica could not open, each with the reason. */
  readonly unopened = new Map<number, string>();

  constructor(
    private readonly ports: Ports,
    private readonly byPort: ReadonlyMap<number, PortMocks>,
    private readonly peers: Peers,
    private readonly log: Log,
  ) {}

  /** Before a change is made. @throws Refusal if another replica could not listen on one of its new ports. */
  async askOthers(arrivals: readonly Arrival[]): Promise<void> {
    const byNewPort = new Map(arrivals.map((arrival) => [arrival.mock.definition.port, arrival]));
    for (const port of this.byPort.keys()) byNewPort.delete(port);
    if (byNewPort.size === 0) return;
    const faults = (await this.peers.ask<PortFault[]>('ports', [...byNewPort.keys()])).flat();
    const problems = faults.flatMap(([port, message]) => {
      const { input, mock } = byNewPort.get(port) as Arrival;
      return problemsOf(new FieldError(['port'], message), input, mock.definition.name);
    });
    if (problems.length > 0) throw new Refusal('invalid', problems);
  }

  /** Answers another replica's `askOthers`. */
  async tryOut(ports: readonly number[]): Promise<PortFault[]> {
    const faults: PortFault[] = [];
    for (const port of ports.filter((each) => !this.byPort.has(each) && !this.ports.isOpen(each))) {
      const fault = await this.#open(port, undefined);
      if (fault === undefined) await this.ports.close(port);
      else faults.push([port, `another replica, on ${hostname()}, cannot listen: ${fault}`]);
    }
    return faults;
  }

  /** Opens the ports of mocks that are already stored. It is too late to refuse them, so failures are recorded. */
  async openFor(mocks: readonly Mock[]): Promise<void> {
    for (const [port, security] of new Map(
      mocks.map(({ definition, security }) => [definition.port, security]),
    )) {
      const fault = await this.#open(port, security);
      if (fault !== undefined && !this.unopened.has(port))
        this.log.error(`${fault}; this replica will keep trying`);
      if (fault === undefined) this.unopened.delete(port);
      else this.unopened.set(port, fault);
    }
  }

  async retry(): Promise<void> {
    for (const port of [...this.unopened.keys()]) {
      const [mock] = this.byPort.get(port)?.all ?? [];
      if (mock) await this.openFor([mock]);
      else this.unopened.delete(port);
    }
  }

  async #open(port: number, security: Security | undefined): Promise<string | undefined> {
    return this.ports.whyReserved(port) ?? this.ports.open(port, security).then(() => undefined, messageOf);
  }
}
