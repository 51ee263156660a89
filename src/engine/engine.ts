import { randomInt } from 'node:crypto';
import type { MockRequest } from '../http/request.js';
import type { EngineOptions } from './engine-options.js';
import { MockCompiler } from './registry/mock-compiler.js';
import type { Mock } from './mock.js';
import { Registry } from './registry/registry.js';
import type { Replicas } from './replicas.js';
import { splitPath } from './routing/path-pattern.js';
import type { JournalStore } from './stores/journal-store.js';
import { MemoryJournalStore } from './stores/memory-journal-store.js';
import { MemoryStateStore } from './stores/memory-state-store.js';
import { MemoryTurnStore } from './stores/memory-turn-store.js';
import type { StateStore } from './stores/state-store.js';
import type { Scope } from './stores/scope.js';
import type { TurnStore } from './stores/turn-store.js';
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

/** The mocks, what calls have done to them, and the workers. It knows no socket and no dialect. */
export class Engine implements Scope {
  readonly mocks: Registry;
  readonly turns: TurnStore;
  readonly state: StateStore;
  readonly journal: JournalStore;
  readonly keys: ServerKeys;
  readonly workers: Workers;
  readonly seed: number;
  #calls = 0;

  /** Without `replicas`, everything stays in this process. */
  constructor(readonly options: EngineOptions & { readonly replicas?: Replicas }) {
    this.turns = options.replicas?.turns ?? new MemoryTurnStore();
    this.state = options.replicas?.state ?? new MemoryStateStore();
    this.journal = options.replicas?.journal ?? new MemoryJournalStore(options.limits);
    this.keys = new ServerKeys(options.replicas);
    this.workers = new Workers(options, this.keys);
    const compiler = new MockCompiler(options, this.workers);
    this.mocks = options.replicas?.createRegistry(options, compiler) ?? new Registry(options, this, compiler);
    this.seed = options.seed ?? randomInt(2 ** 31);
  }

  /** The server is the only scope. */
  scopeOf(_request: MockRequest): Scope {
    return this;
  }

  route(request: MockRequest): RoutedCall {
    const path = splitPath(request.rawPath);
    const onPath = this.mocksOnPath(request, path);
    return { request, path, onPath, scope: this.scopeOf(request), seed: mix(this.seed, ++this.#calls) };
  }

  /** In order of precedence. */
  mocksOnPath(request: MockRequest, path = splitPath(request.rawPath)): readonly Mock[] {
    return this.mocks.byPort.get(request.data.port)?.routes.find(request, path) ?? [];
  }

  /** Whether a mock on the request's path can answer with a `Delivery`. */
  mayNeedDelivery(request: MockRequest): boolean {
    const isPossible = Boolean(this.mocks.byPort.get(request.data.port)?.delivering);
    return isPossible && this.mocksOnPath(request).some(({ logic }) => logic.delivers);
  }

  async close(): Promise<void> {
    await this.mocks.close();
    await this.workers.close();
  }
}

/** Unrelated seeds for consecutive calls, so that their random sequences do not overlap. */
function mix(seed: number, call: number): number {
  const mixed = Math.imul(Math.imul(seed, 0x9e3779b1) ^ call, 0x85ebca6b);
  return Math.imul(mixed ^ (mixed >>> 15), 0xc2b2ae35) >>> 1;
}
