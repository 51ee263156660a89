import { randomInt } from 'node:crypto';
import type { MockRequest } from '../http/request.js';
import type { EngineOptions } from './engine-options.js';
import { MockCompiler } from './registry/mock-compiler.js';
import type { Mock } from './mock.js';
import { Registry } from './registry/registry.js';
import type { Replicas } from './replicas.js';
import { splitPath } from './routing/path-pattern.js';
import { PortUsers } from './spaces/port-users.js';
import { Spaces } from './spaces/spaces.js';
import { StartingMocks } from './starting-mocks.js';
import { Clock } from './stores/clock.js';
import type { JournalStore } from './stores/journal-store.js';
import { MemoryJournalStore } from './stores/memory-journal-store.js';
import { MemoryStateStore } from './stores/memory-state-store.js';
import { MemoryTurnStore } from './stores/memory-turn-store.js';
import type { StateStore } from './stores/state-store.js';
import type { Scope } from './stores/scope.js';
import type { TurnStore } from './stores/turn-store.js';
import { OpenStreams } from './streams/open-streams.js';
import { ServerKeys } from './workers/server-keys.js';
import { Workers } from './workers/workers.js';

/** A request with the mocks whose path fits it, in order of precedence. */
export interface RoutedCall {
  readonly request: MockRequest;
  readonly scope: Scope;
  /** Seeds every random choice of the call. */
  readonly seed: number;
  readonly path: readonly string[];
  readonly onPath: readonly Mock[];
}

/**
 * The mocks, what calls have done to them, and the workers. It knows no socket and no dialect.
 * The server has one, and so has each space, which borrows the server's workers and sees its mocks.
 */
export class Engine implements Scope {
  readonly mocks: Registry;
  /** Empty in a space. */
  readonly starting: StartingMocks;
  readonly turns: TurnStore;
  readonly state: StateStore;
  readonly journal: JournalStore;
  readonly clock: Clock;
  readonly spaces: Spaces<Engine>;
  readonly streams: OpenStreams;
  readonly keys: ServerKeys;
  readonly workers: Workers;
  readonly seed: number;
  readonly #compiler: MockCompiler;
  readonly #portUsers: PortUsers;
  #calls = 0;

  /** Without `replicas`, everything stays in this process. */
  constructor(
    readonly options: EngineOptions & { readonly replicas?: Replicas },
    private readonly server?: Engine,
  ) {
    this.turns = options.replicas?.turns ?? new MemoryTurnStore();
    this.state = options.replicas?.state ?? new MemoryStateStore((port) => this.mocks.initialStates(port));
    this.journal = options.replicas?.journal ?? new MemoryJournalStore(options.limits);
    this.clock = options.replicas?.clock ?? new Clock();
    this.streams = server?.streams ?? new OpenStreams();
    options.replicas?.onPush((push) => this.streams.push(this, push));
    this.keys = server?.keys ?? new ServerKeys(options.replicas);
    this.workers = server?.workers ?? new Workers(options, this.keys);
    this.#compiler = server ? server.#compiler : new MockCompiler(options, this.workers);
    this.#portUsers = server ? server.#portUsers : new PortUsers(options.ports);
    const own = { ...options, ports: this.#portUsers.newUser() };
    this.mocks =
      options.replicas?.createRegistry(own, this.#compiler, server?.mocks) ??
      new Registry(own, this, this.#compiler, server?.mocks);
    this.starting = new StartingMocks(this.mocks);
    this.spaces =
      server?.spaces ?? new Spaces(options, (replicas) => new Engine({ ...options, replicas }, this));
    this.seed = options.seed ?? randomInt(2 ** 31);
  }

  /** The space that a request names, or else the server. @throws UnknownSpace */
  scopeOf({ data }: MockRequest): Engine {
    if (data.space === undefined) return this;
    const space = this.spaces.get(data.space);
    space.markUsed();
    return space.engine;
  }

  route(request: MockRequest): RoutedCall {
    const path = splitPath(request.rawPath);
    const onPath = this.mocksOnPath(request, path);
    return { request, path, onPath, scope: this, seed: mix(this.seed, ++this.#calls) };
  }

  /** In order of precedence. */
  mocksOnPath(request: MockRequest, path = splitPath(request.rawPath)): readonly Mock[] {
    const own = this.mocks.byPort.get(request.data.port)?.routes.find(request, path) ?? [];
    const shared = this.server?.mocksOnPath(request, path).filter((mock) => this.mocks.serves(mock));
    return shared ? own.concat(shared) : own;
  }

  async close(): Promise<void> {
    if (this.server) {
      this.workers.forget(this);
      return this.mocks.end();
    }
    await this.mocks.close();
    await this.spaces.close();
    await this.workers.close();
  }
}

/** Unrelated seeds for consecutive calls, so that their random sequences do not overlap. */
function mix(seed: number, call: number): number {
  const mixed = Math.imul(Math.imul(seed, 0x9e3779b1) ^ call, 0x85ebca6b);
  return Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35) >>> 1;
}
