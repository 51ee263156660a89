import { formatProblem, type Problem, Refusal } from '../../model/errors.js';
import type { StoredMock } from '../../model/mock-definition.js';
import type { MockInput } from '../../model/mock-input.js';
import type { EngineOptions } from '../engine-options.js';
import type { Mock } from '../mock.js';
import { SerialQueue } from '../stores/serial-queue.js';
import type { Stores } from '../stores/stores.js';
import type { MockChange } from './mock-change.js';
import type { MockCompiler } from './mock-compiler.js';
import { openPorts, portProblems } from './open-ports.js';
import { noSuchMock, type Plan, planChange } from './plan-change.js';
import { PortMocks } from './port-mocks.js';

/** The mocks that are being served. Changes happen one at a time, each as a whole or not at all. */
export class Registry {
  /** Runs before a change takes effect, with every definition as it will be. If it throws, nothing changes. */
  persist?: (definitions: StoredMock[], change: MockChange) => Promise<void>;
  readonly #byName = new Map<string, Mock>();
  readonly #byPort = new Map<number, PortMocks>();
  readonly #changes = new SerialQueue();
  readonly #listeners = new Set<() => void>();
  #lastOrder = 0;
  #closed = false;

  constructor(
    private readonly options: EngineOptions,
    private readonly stores: Stores,
    private readonly compiler: MockCompiler,
  ) {}

  /** The order of the newest mock, behind which a cyclic mock goes. */
  get lastOrder(): number {
    return this.#lastOrder;
  }

  get byPort(): ReadonlyMap<number, PortMocks> {
    return this.#byPort;
  }

  /** In the order added. */
  list(): Mock[] {
    return [...this.#byName.values()].sort((a, b) => a.order - b.order);
  }

  definitions(): StoredMock[] {
    return this.list().map((mock) => mock.definition);
  }

  find(name: string): Mock | undefined {
    return this.#byName.get(name);
  }

  /** @throws Refusal when there is no such mock. */
  get(name: string): Mock {
    const mock = this.#byName.get(name);
    if (!mock) throw noSuchMock(name);
    return mock;
  }

  /**
   * Gives the mocks that were added or replaced, once they are listening. A function is called when the
   * change's turn has come, so that it can look at the mocks as they then are.
   * @throws Refusal with every fault found.
   */
  change(change: MockChange | (() => MockChange | Promise<MockChange>)): Promise<Mock[]> {
    return this.#changes.run(async () => {
      if (this.#closed) throw new Refusal('unavailable', 'the server is stopping');
      return this.#apply(typeof change === 'function' ? await change() : change);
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
    const { arrivals, problems } = await planChange(
      { put: [input] },
      this.#byName,
      this.compiler,
      this.options.ports.defaultPort,
    );
    if (!arrivals[0]) throw new Refusal('invalid', problems);
    return arrivals[0].mock;
  }

  /** Hears of every change, after it has taken effect. Returns the way to stop. */
  subscribe(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Lets the change under way finish, and refuses later ones. */
  close(): Promise<void> {
    return this.#changes.run(() => void (this.#closed = true));
  }

  async #apply(change: MockChange): Promise<Mock[]> {
    const { ports, log } = this.options;
    const plan = await planChange(change, this.#byName, this.compiler, ports.defaultPort);
    const arrived = plan.arrivals.map(({ mock }) => mock);
    let undoPorts: (() => Promise<void>) | undefined;
    let places: Map<Mock, number>;
    try {
      const problems = [...plan.problems, ...portProblems(plan, this.#byPort, ports)];
      if (problems.length > 0)
        throw new Refusal(problems.length === plan.conflicts ? 'conflict' : 'invalid', problems);
      undoPorts = await openPorts(plan.arrivals, this.#byPort, ports);
      places = this.#place(plan, change.arrange);
      await this.persist?.(this.#definitionsAfter(plan, places), change);
    } catch (error) {
      for (const mock of arrived) this.compiler.discard(mock);
      await undoPorts?.();
      throw error;
    }
    this.#commit(plan, places);
    await this.#cleanUp(plan);
    for (const warning of arrived.flatMap((mock) => mock.warnings)) log.warn(formatProblem(warning));
    for (const listener of this.#listeners) listener();
    return arrived;
  }

  /** Gives the arrivals their ids, and works out the place of each mock that arrives or moves. */
  #place({ arrivals, leaving }: Plan, arrange: readonly string[] = []): Map<Mock, number> {
    const places = new Map<Mock, number>();
    for (const { mock, replaces } of arrivals) {
      mock.id = replaces?.id ?? ++this.#lastOrder;
      places.set(mock, replaces?.order ?? mock.id);
    }
    const arriving = new Map(arrivals.map(({ mock }) => [mock.definition.name, mock]));
    const arranged = [...new Set(arrange)]
      .flatMap((name) => arriving.get(name) ?? this.#byName.get(name) ?? [])
      .filter((mock) => !leaving.has(mock));
    const slots = arranged.map((mock) => places.get(mock) ?? mock.order).sort((a, b) => a - b);
    arranged.forEach((mock, at) => slots[at] !== mock.order && places.set(mock, slots[at] ?? 0));
    return places;
  }

  #definitionsAfter({ arrivals, leaving }: Plan, places: ReadonlyMap<Mock, number>): StoredMock[] {
    const placeOf = (mock: Mock): number => places.get(mock) ?? mock.order;
    return [...this.#byName.values(), ...arrivals.map(({ mock }) => mock)]
      .filter((mock) => !leaving.has(mock))
      .sort((a, b) => placeOf(a) - placeOf(b))
      .map((mock) => mock.definition);
  }

  /** Synchronous, so that no call sees half a change. */
  #commit({ arrivals, leaving }: Plan, places: ReadonlyMap<Mock, number>): void {
    const moving = [...places.keys()].filter((mock) => this.#byName.get(mock.definition.name) === mock);
    for (const mock of [...leaving, ...moving]) {
      this.#byName.delete(mock.definition.name);
      this.#byPort.get(mock.definition.port)?.remove(mock);
    }
    for (const { mock } of arrivals) mock.addedAt = Date.now();
    for (const [mock, order] of places) {
      const { name, port } = mock.definition;
      mock.order = order;
      const neighbours = this.#byPort.get(port) ?? new PortMocks();
      neighbours.add(mock);
      this.#byPort.set(port, neighbours);
      this.#byName.set(name, mock);
    }
  }

  async #cleanUp({ arrivals, leaving }: Plan): Promise<void> {
    if (leaving.size === 0) return;
    const replaced = new Set(arrivals.map(({ replaces }) => replaces));
    await this.stores.turns.refill([...leaving].map(({ id }) => id));
    await this.stores.journal.forgetMocks(
      [...leaving].filter((mock) => !replaced.has(mock)).map(({ id }) => id),
    );
    for (const mock of leaving) {
      this.compiler.discard(mock);
      const { port } = mock.definition;
      if (this.#byPort.get(port)?.all.size !== 0) continue;
      this.#byPort.delete(port);
      await this.options.ports.close(port);
    }
  }
}
