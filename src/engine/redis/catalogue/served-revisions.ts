import type { Log } from '../../../base/log.js';
import type { Mock } from '../../mock.js';
import type { MockChange } from '../../registry/mock-change.js';
import type { MockCompiler } from '../../registry/mock-compiler.js';
import type { RedisTurnStore } from '../redis-turn-store.js';
import type { Catalogue, SharedMock } from './catalogue.js';
import { compileShared } from './share-mocks.js';

/** The changes that bring a registry in line with the catalogue. */
export interface Difference {
  leaving: Set<Mock>;
  arriving: Map<Mock, SharedMock>;
  /** The new positions of the mocks that are added or reordered. */
  places: Map<Mock, number>;
}

/** Which of the catalogue's entries this replica serves, and which it cannot. */
export class ServedRevisions {
  /** By name: why a shared mock does not compile here. */
  readonly uncompiled = new Map<string, string>();
  readonly #byId = new Map<number, string>();

  constructor(
    private readonly turns: RedisTurnStore,
    private readonly compiler: MockCompiler,
    private readonly log: Log,
  ) {
    turns.keyOf = (id) => `${id} ${this.#byId.get(id)}`;
  }

  /** Looks only at these names, and compiles what is new. */
  async compare(
    names: ReadonlySet<string>,
    catalogue: Catalogue,
    find: (name: string) => Mock | undefined,
  ): Promise<Difference> {
    const difference: Difference = { leaving: new Set(), arriving: new Map(), places: new Map() };
    const wanted: SharedMock[] = [];
    for (const name of names) {
      const [mock, entry] = [find(name), catalogue.mocks.get(name)];
      if (mock && entry?.id === mock.id && entry.edition === this.#byId.get(mock.id)) {
        if (entry.order !== mock.order) difference.places.set(mock, entry.order);
        continue;
      }
      if (mock) difference.leaving.add(mock);
      if (entry) wanted.push(entry);
      else this.uncompiled.delete(name);
    }
    for (const [at, result] of (await compileShared(wanted, catalogue, this.compiler)).entries()) {
      const entry = wanted[at] as SharedMock;
      if (typeof result !== 'string') {
        difference.arriving.set(result, entry);
        difference.places.set(result, entry.order);
      } else if (this.uncompiled.get(entry.name) !== result) {
        this.uncompiled.set(entry.name, result);
        this.log.error(`cannot serve another replica's mock: ${result}`);
      }
    }
    return difference;
  }

  /** Call it just before the mocks change. Gives the use-count keys of the removed mocks. */
  replace(leaving: ReadonlySet<Mock>, entries: Iterable<SharedMock>): string[] {
    const keys = [...leaving].map(({ id }) => this.turns.keyOf(id));
    this.turns.dropHintsOf(keys);
    for (const { id } of leaving) this.#byId.delete(id);
    for (const { id, name, edition } of entries) {
      this.#byId.set(id, edition);
      this.uncompiled.delete(name);
    }
    return keys;
  }

  /** The mocks that did not compile here and that the change removes. The registry's plan cannot see them. */
  uncompiledRemovedBy({ clear, remove = [] }: MockChange): string[] {
    return [...this.uncompiled.keys()].filter((name) => clear === true || remove.includes(name));
  }
}
