import pLimit from 'p-limit';
import { formatProblem, type Problem, Refusal } from '../../base/errors.js';
import type { StoredMock } from '../../model/mock-definition.js';
import type { MockInput } from '../../model/mock-input.js';
import type { EngineOptions } from '../engine-options.js';
import { type Mock, SPACE_IDS_FROM } from '../mock.js';
import type { InitialState } from '../stores/initial-state.js';
import type { Scope } from '../stores/scope.js';
import { FormerNames } from './former-names.js';
import type { MockChange } from './mock-change.js';
import type { MockCompiler } from './mock-compiler.js';
import { openPorts, portProblems } from './open-ports.js';
import { type CarriedFiles, noSuchMock, type Plan, planChange } from './plan-change.js';
import { PortMocks } from './port-mocks.js';
import { locateProblems } from './problems.js';

type Listener = (leaving: ReadonlySet<Mock>, placing: Placing) => void;

/** The place of each mock that arrives or moves, and the highest that has been given out. */
export interface Placing {
  readonly places: ReadonlyMap<Mock, number>;
  readonly lastOrder: number;
}

/** A change that is about to take effect. */
export interface PendingChange {
  /** The new mocks, if the change does nothing but put them after the others. */
  readonly appended?: readonly Mock[];
  /** In order. Its cost grows with their number. */
  mocksAfter(): Mock[];
}

/**
 * The mocks that are being served. Changes happen one at a time, each as a whole or not at all. A space's registry
 * also shows the server's mocks, behind its own, and changes only its own. One of the same name hides the server's.
 */
export class Registry {
  /** Runs before a change takes effect. If it throws, nothing changes. */
  persist?: (pending: PendingChange, change: MockChange) => Promise<void>;
  /** Set where mocks come from other replicas, whose disks this one cannot read. */
  carriedFiles?: CarriedFiles;
  readonly formerNames = new FormerNames();
  /** This one, and for a space then the server's. */
  readonly layers: readonly Registry[];
  readonly #byName = new Map<string, Mock>();
  readonly #byPort = new Map<number, PortMocks>();
  readonly #changes = pLimit(1);
  readonly #listeners = new Set<Listener>();
  /** How many mocks name each scenario. */
  readonly #scenarioSizes = new Map<string, number>();
  readonly #stopFollowing?: () => void;
  #lastOrder = 0;
  #closed = false;

  constructor(
    protected readonly options: EngineOptions,
    private readonly stores: Scope,
    protected readonly compiler: MockCompiler,
    private readonly server?: Registry,
  ) {
    this.layers = server ? [this, server] : [this];
    if (server) this.#lastOrder = SPACE_IDS_FROM;
    this.#stopFollowing = server?.subscribe((leaving, placing) => {
      if (leaving.size > 0) void this.forget(leaving, placing);
      for (const listener of this.#listeners) listener(leaving, placing);
    });
  }

  /** The order of the newest mock, behind which a cyclic mock goes. */
  get lastOrder(): number {
    return this.#lastOrder;
  }

  /** Without the server's mocks, in a space. */
  get byPort(): ReadonlyMap<number, PortMocks> {
    return this.#byPort;
  }

  /** For each layer that has mocks there. Some of the server's may be hidden; see `serves`. */
  onPort(port: number): PortMocks[] {
    const own = this.#byPort.get(port);
    const shared = this.server?.onPort(port) ?? [];
    return own ? [own, ...shared] : shared;
  }

  /** In the order of `list`. */
  initialStates(port: number): InitialState[] {
    const ports = this.onPort(port);
    if (ports.every(({ withInitialState }) => withInitialState.size === 0)) return [];
    return ports
      .flatMap(({ withInitialState }) => [...withInitialState].sort((a, b) => a.order - b.order))
      .flatMap((mock) => (this.serves(mock) && mock.initialState) || []);
  }

  owns(mock: Mock): boolean {
    return this.#byName.get(mock.name) === mock;
  }

  serves(mock: Mock): boolean {
    return this.find(mock.name) === mock;
  }

  /** In the order added, with a space's own first. */
  list(): Mock[] {
    const own = [...this.#byName.values()].sort((a, b) => a.order - b.order);
    return this.server ? own.concat(this.server.list().filter((mock) => this.serves(mock))) : own;
  }

  definitions(): StoredMock[] {
    return this.list().map((mock) => mock.definition);
  }

  find(name: string): Mock | undefined {
    return this.#byName.get(name) ?? this.server?.find(name);
  }

  /** @throws Refusal when there is no such mock. */
  get(name: string): Mock {
    const mock = this.find(name);
    if (!mock) throw noSuchMock(name);
    return mock;
  }

  /**
   * Gives the mocks that were added or replaced, once they are listening. A function is called when the
   * change's turn has come, so that it can look at the mocks as they then are.
   * @throws Refusal with every fault found.
   */
  change(change: MockChange | (() => MockChange | Promise<MockChange>)): Promise<Mock[]> {
    return this.inTurn(async () => {
      const wanted = typeof change === 'function' ? await change() : change;
      const { arrivals } = await this.apply(wanted, async (plan, placing) => {
        const onlyAdds = plan.leaving.size === 0 && !wanted.arrange?.length && !wanted.first;
        const appended = onlyAdds ? plan.arrivals.map(({ mock }) => mock) : undefined;
        await this.persist?.({ appended, mocksAfter: () => this.#mocksAfter(plan, placing) }, wanted);
      });
      return arrivals.map(({ mock }) => mock);
    });
  }

  /** Compiles without listening or keeping anything. */
  async check(
    inputs: readonly MockInput[],
  ): Promise<{ problems: Problem[]; warnings: Problem[]; definitions: StoredMock[] }> {
    const plan = await planChange({ add: inputs }, new Map(), this.compiler, this.options.ports.defaultPort);
    const mocks = plan.arrivals.map(({ mock }) => mock);
    for (const mock of mocks) this.compiler.discard(mock);
    return {
      problems: [...plan.problems, ...portProblems(plan, new Map(), this.options.ports)],
      warnings: mocks.flatMap((mock) => mock.warnings),
      definitions: mocks.map((mock) => mock.definition),
    };
  }

  /** Compiles a mock that is never served; see `Draft`. It may read the files of the mock of its name. */
  async compileDraft(input: MockInput): Promise<Mock> {
    const { arrivals, problems } = await this.#plan({ put: [input] });
    await locateProblems(arrivals[0]?.mock.warnings ?? problems);
    if (!arrivals[0]) throw new Refusal('invalid', problems);
    return arrivals[0].mock;
  }

  /** Hears of every change, after it has taken effect. Returns the way to stop. */
  subscribe(listener: Listener): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Lets the change under way finish, and refuses later ones. */
  close(): Promise<void> {
    return this.#changes(() => void (this.#closed = true));
  }

  /** For a space that ends: stops serving its own mocks in this process, and frees their ports. */
  async end(): Promise<void> {
    this.#stopFollowing?.();
    await this.close();
    await this.install(new Set(this.#byName.values()), { places: new Map(), lastOrder: this.#lastOrder });
  }

  protected inTurn<T>(task: () => Promise<T>): Promise<T> {
    return this.#changes(() => {
      if (this.#closed) throw new Refusal('unavailable', 'the server is stopping');
      return task();
    });
  }

  /** `store` is the last step that can stop the change. */
  protected async apply(
    change: MockChange,
    store: (plan: Plan, placing: Placing) => Promise<void>,
  ): Promise<Plan> {
    const { ports, log } = this.options;
    const plan = await this.#plan(change);
    const arrived = plan.arrivals.map(({ mock }) => mock);
    const warnings = arrived.flatMap((mock) => mock.warnings);
    let undoPorts: (() => Promise<void>) | undefined;
    let placing: Placing;
    try {
      const problems = [...plan.problems, ...portProblems(plan, this.#byPort, ports)];
      if (problems.length > 0)
        throw new Refusal(problems.length === plan.conflicts ? 'conflict' : 'invalid', problems);
      await locateProblems(warnings);
      undoPorts = await openPorts(plan.arrivals, this.#byPort, ports);
      placing = this.#place(plan, change);
      await store(plan, placing);
    } catch (error) {
      for (const mock of arrived) this.compiler.discard(mock);
      await undoPorts?.();
      const isLocated = error instanceof Refusal && (await locateProblems(error.problems));
      throw isLocated ? new Refusal(error.kind, error.problems) : error;
    }
    for (const warning of warnings) log.warn(formatProblem(warning));
    await this.install(plan.leaving, placing);
    return plan;
  }

  /** The ports of the mocks that arrive must be open. */
  protected async install(leaving: ReadonlySet<Mock>, placing: Placing): Promise<void> {
    this.#commit(leaving, placing);
    if (leaving.size > 0) await this.forget(leaving, placing);
    for (const mock of leaving) {
      this.compiler.discard(mock);
      const { port } = mock.definition;
      if (this.#byPort.get(port)?.all.size !== 0) continue;
      this.#byPort.delete(port);
      await this.options.ports.close(port);
    }
    for (const listener of this.#listeners) listener(leaving, placing);
  }

  /** Drops the uses of the mocks that have left, and the counts and scenarios that nothing carries on. */
  protected async forget(leaving: ReadonlySet<Mock>, { places }: Placing): Promise<void> {
    const ids = [...leaving].map(({ id }) => id);
    const replaced = new Set([...places.keys()].map(({ id }) => id));
    await this.stores.turns.refill(ids);
    await this.stores.turns.resetScenarios(this.scenariosEndedBy(leaving));
    await this.stores.journal.forgetMocks(ids.filter((id) => !replaced.has(id)));
  }

  /** A scenario ends with its last mock. */
  protected scenariosEndedBy(left: ReadonlySet<Mock>): string[] {
    return [...left]
      .flatMap(({ scenario }) => scenario?.name ?? [])
      .filter((name) => !this.layers.some((layer) => layer.#scenarioSizes.has(name)));
  }

  protected definitionsAfter(plan: Plan, placing: Placing): StoredMock[] {
    return this.#mocksAfter(plan, placing).map((mock) => mock.definition);
  }

  #mocksAfter({ arrivals, leaving }: Plan, { places }: Placing): Mock[] {
    const placeOf = (mock: Mock): number => places.get(mock) ?? mock.order;
    return [...this.#byName.values(), ...arrivals.map(({ mock }) => mock)]
      .filter((mock) => !leaving.has(mock))
      .sort((a, b) => placeOf(a) - placeOf(b));
  }

  #plan(change: MockChange): Promise<Plan> {
    const { server, compiler, options } = this;
    const carriedFiles: CarriedFiles | undefined =
      this.carriedFiles && ((mock) => (this.owns(mock) ? this : server)?.carriedFiles?.(mock) ?? []);
    const shared = (name: string): Mock | undefined => server?.find(name);
    return planChange(change, this.#byName, compiler, options.ports.defaultPort, carriedFiles, shared);
  }

  /** Also gives the arrivals their ids. */
  #place({ arrivals, leaving }: Plan, { arrange = [], first }: MockChange): Placing {
    const places = new Map<Mock, number>();
    let lastOrder = this.#lastOrder;
    for (const { mock, replaces } of arrivals) {
      mock.id = replaces?.id ?? ++lastOrder;
      places.set(mock, replaces?.order ?? (first ? -mock.id : mock.id));
    }
    const arriving = new Map(arrivals.map(({ mock }) => [mock.definition.name, mock]));
    const arranged = [...new Set(arrange)]
      .flatMap((name) => arriving.get(name) ?? this.#byName.get(name) ?? [])
      .filter((mock) => !leaving.has(mock));
    const slots = arranged.map((mock) => places.get(mock) ?? mock.order).sort((a, b) => a - b);
    arranged.forEach((mock, at) => slots[at] !== mock.order && places.set(mock, slots[at] ?? 0));
    return { places, lastOrder };
  }

  /** Synchronous, so that no call sees half a change. */
  #commit(leaving: ReadonlySet<Mock>, { places, lastOrder }: Placing): void {
    this.#lastOrder = this.server ? Math.max(lastOrder, SPACE_IDS_FROM) : lastOrder;
    this.formerNames.note(leaving, places.keys());
    const moving = [...places.keys()].filter((mock) => this.#byName.get(mock.definition.name) === mock);
    for (const mock of [...leaving, ...moving]) {
      this.#byName.delete(mock.definition.name);
      this.#byPort.get(mock.definition.port)?.remove(mock);
      this.#countScenario(mock, -1);
    }
    for (const [mock, order] of places) {
      const { name, port } = mock.definition;
      mock.order = order;
      mock.addedAt ||= this.stores.clock.now();
      const neighbours = this.#byPort.get(port) ?? new PortMocks();
      neighbours.add(mock);
      this.#byPort.set(port, neighbours);
      this.#byName.set(name, mock);
      this.#countScenario(mock, 1);
    }
  }

  #countScenario({ scenario }: Mock, change: number): void {
    if (!scenario) return;
    const size = (this.#scenarioSizes.get(scenario.name) ?? 0) + change;
    if (size > 0) this.#scenarioSizes.set(scenario.name, size);
    else this.#scenarioSizes.delete(scenario.name);
  }
}
