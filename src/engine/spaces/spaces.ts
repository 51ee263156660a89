import { randomBytes } from 'node:crypto';
import pLimit from 'p-limit';
import { messageOf, Refusal } from '../../base/errors.js';
import type { EngineOptions } from '../engine-options.js';
import type { Replicas, ReplicaSpaces } from '../replicas.js';
import { Space, type SpaceEngine } from './space.js';
import { MemorySpaceStore, type SpaceRecord, type SpaceStore } from './space-store.js';

const SWEEP_MS = 500;
const LONGEST_ID_SHOWN = 60;

export class UnknownSpace extends Refusal {
  constructor(id: string) {
    super(
      'not-found',
      `there is no space "${id.slice(0, LONGEST_ID_SHOWN)}"; it has ended or was idle for too long, or its id is mistyped`,
    );
  }
}

/** Makes, finds and ends the spaces of a server. Every replica keeps each of them open. */
export class Spaces<Engine extends SpaceEngine> {
  /** Hears of each space as this process begins to serve it. */
  onOpen?: (space: Space<Engine>) => void;
  /** Hears that a space has begun or ended. */
  onChange?: () => void;
  readonly #open = new Map<string, Space<Engine>>();
  readonly #replicas: ReplicaSpaces | undefined;
  readonly #store: SpaceStore;
  /** A sweep must not take a space that is being added for one that has ended. */
  readonly #inTurn = pLimit(1);
  #timer?: NodeJS.Timeout;
  #isClosed = false;

  constructor(
    private readonly options: EngineOptions & { readonly replicas?: Replicas },
    private readonly newEngine: (replicas: Replicas | undefined) => Engine,
  ) {
    this.#replicas = options.replicas?.spaces;
    this.#store = this.#replicas ?? new MemorySpaceStore();
    this.#replicas?.onChange(() => this.sweep());
  }

  list(): Space<Engine>[] {
    return [...this.#open.values()];
  }

  find(id: string): Space<Engine> | undefined {
    return this.#open.get(id);
  }

  /** @throws Refusal */
  get(id: string): Space<Engine> {
    const space = this.#open.get(id);
    if (space) return space;
    throw new UnknownSpace(id);
  }

  /** Resolves once every replica serves the space. @throws Refusal */
  async create({ name, idleMs }: Partial<Pick<SpaceRecord, 'name' | 'idleMs'>>): Promise<Space<Engine>> {
    const { limits } = this.options;
    const id = randomBytes(8).toString('hex');
    const record = { id, name, createdAt: Date.now(), idleMs: idleMs ?? limits.spaceIdleMs };
    const space = await this.#inTurn(async () => {
      if (this.#isClosed) throw new Refusal('unavailable', 'the server is stopping');
      if (await this.#store.add(record, limits.spaces)) return this.#serve(record);
      throw new Refusal(
        'conflict',
        `there are already ${limits.spaces} spaces; end those that are done, or raise --max-spaces`,
      );
    });
    await this.#replicas?.announceChange();
    return space;
  }

  /** Resolves once no replica serves the space, and its ports are free. @throws Refusal */
  async end(space: Space<Engine>): Promise<void> {
    const { id } = space.record;
    const wasOpen = await this.#inTurn(async () => {
      await this.#store.remove(id);
      return this.#open.delete(id);
    });
    await Promise.all([wasOpen && this.#discard(space), this.#replicas?.announceChange()]);
  }

  /** Ends idle spaces, and follows the other replicas. */
  async sweep(): Promise<void> {
    const ended = await this.#inTurn(async () => {
      if (this.#isClosed) return [];
      const used = this.list().filter((space) => space.sweepUsed());
      const live = await this.#store.sweep(used.map(({ record }) => record.id));
      await Promise.all(live.filter(({ id }) => !this.#open.has(id)).map((record) => this.#serve(record)));
      const liveIds = new Set(live.map(({ id }) => id));
      return this.list().filter(({ record }) => !liveIds.has(record.id) && this.#open.delete(record.id));
    });
    await Promise.all(ended.map((space) => this.#discard(space)));
  }

  /** Calls are still answered, but no space begins, ends or changes its mocks. */
  async refuseChanges(): Promise<void> {
    await this.#inTurn(() => (this.#isClosed = true));
    clearInterval(this.#timer);
    await Promise.all(this.list().map(({ engine }) => engine.mocks.close()));
  }

  /** Stops serving the spaces. Other replicas go on with them. */
  async close(): Promise<void> {
    await this.refuseChanges();
    await Promise.all(this.list().map((space) => space.close()));
    this.#open.clear();
  }

  async #serve(record: SpaceRecord): Promise<Space<Engine>> {
    const replicas = this.#replicas?.within(record.id);
    const space = new Space(record, this.newEngine(replicas));
    try {
      await replicas?.connect();
      await replicas?.join();
    } catch (error) {
      await space.close();
      throw error;
    }
    this.#open.set(record.id, space);
    this.#timer ??= setInterval(() => this.#sweepIfAny(), SWEEP_MS).unref();
    this.onOpen?.(space);
    this.onChange?.();
    return space;
  }

  #sweepIfAny(): void {
    if (this.#open.size === 0 || this.#inTurn.pendingCount > 0) return;
    this.sweep().catch((error: unknown) => {
      // A refusal means that Redis is away, which has been logged.
      if (!(error instanceof Refusal)) this.options.log.error(`ending idle spaces: ${messageOf(error)}`);
    });
  }

  async #discard(space: Space<Engine>): Promise<void> {
    this.onChange?.();
    await space.close();
    await this.#replicas?.erase(space.record.id);
  }
}
