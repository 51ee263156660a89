import { hostname } from 'node:os';
import pLimit from 'p-limit';
import { messageOf, Refusal } from '../../../base/errors.js';
import type { EngineOptions } from '../../engine-options.js';
import type { Mock } from '../../mock.js';
import type { MockChange } from '../../registry/mock-change.js';
import type { MockCompiler } from '../../registry/mock-compiler.js';
import type { Plan } from '../../registry/plan-change.js';
import { Registry } from '../../registry/registry.js';
import type { FilesChange } from '../../replicas.js';
import type { Scope } from '../../stores/scope.js';
import type { Leases } from '../leases.js';
import type { Link } from '../link.js';
import type { Peers } from '../peers.js';
import type { RedisTurnStore } from '../redis-turn-store.js';
import { ServedRevisions } from './served-revisions.js';
import { shareMocks } from './share-mocks.js';
import { SharedPorts } from './shared-ports.js';
import { StoredCatalogue } from './stored-catalogue.js';

/** While we hold the lease, a write conflicts only with a restoration or with a replica whose lease expired. */
const MOST_ATTEMPTS = 5;
const BEATS_BETWEEN_COMPILES = 10;

class Overtaken extends Error {}

export interface SharedParts extends Scope {
  readonly turns: RedisTurnStore;
  readonly link: Link;
  readonly peers: Peers;
  readonly leases: Leases;
}

/** What is left to do once a change is in Redis. */
interface Aftermath {
  plan: Plan;
  spentKeys: string[];
}

/**
 * A registry whose changes go through the catalogue in Redis, and which follows the other replicas' changes.
 * It waits for the lease and for the other replicas outside `inTurn`. Applying their changes needs that queue,
 * so waiting inside it would deadlock.
 */
export class SharedRegistry extends Registry {
  readonly #stored: StoredCatalogue;
  readonly #ports: SharedPorts;
  readonly #ownChanges = pLimit(1);
  readonly #revisions: ServedRevisions;
  /** Why this replica may be behind the others. */
  #behind?: string;
  #beats = 0;

  constructor(
    options: EngineOptions,
    private readonly parts: SharedParts,
    compiler: MockCompiler,
    server?: Registry,
  ) {
    super(options, parts, compiler, server);
    const { link, peers, turns } = parts;
    this.#stored = new StoredCatalogue(link);
    this.#revisions = new ServedRevisions(turns, compiler, options.log);
    this.#ports = new SharedPorts(options.ports, this.byPort, peers, options.log);
    this.carriedFiles = ({ definition }) =>
      this.#stored.copy.filesOf(this.#stored.copy.mocks.get(definition.name));
    link.onChange(() => (this.#behind = 'this replica is catching up with the others'));
    peers.on('ports', (ports: number[]) => this.inTurn(() => this.#ports.tryOut(ports)));
    peers.on('mocks', async (names: string[]) => {
      await this.inTurn(() => this.#follow().catch(() => undefined));
      const faults = [this.#behind, ...names.map((name) => this.#whyUnserved(name))];
      return [...new Set(faults)].flatMap((fault) => (fault ? `on ${hostname()}: ${fault}` : []));
    });
  }

  get unopenedPorts(): string[] {
    return [...this.#ports.unopened.values()];
  }

  /** Why this replica does not serve the same mocks as the others. */
  get faults(): string[] {
    const uncompiled = this.#revisions.uncompiled.size;
    return [
      ...(this.#behind === undefined ? [] : [this.#behind]),
      ...this.unopenedPorts,
      ...(uncompiled > 0
        ? [`${uncompiled} of the shared mocks do not compile here; see this replica's log`]
        : []),
    ];
  }

  /** Also finds changes whose message was lost, and tries again what failed. */
  catchUp(): Promise<void> {
    return this.inTurn(async () => {
      await this.#follow(
        ++this.#beats % BEATS_BETWEEN_COMPILES === 0 ? [...this.#revisions.uncompiled.keys()] : [],
      );
      await this.#ports.retry();
    });
  }

  override change(change: MockChange | (() => MockChange | Promise<MockChange>)): Promise<Mock[]> {
    return this.changeFromFiles(async () => ({
      change: typeof change === 'function' ? await change() : change,
    }));
  }

  async changeFromFiles(
    describe: (records: string | undefined) => FilesChange | Promise<FilesChange>,
  ): Promise<Mock[]> {
    const aftermath = await this.#ownChanges(() =>
      this.parts.leases.hold('mocks', () =>
        this.inTurn(async () => {
          for (let attempt = 1; attempt <= MOST_ATTEMPTS; attempt++) {
            await this.#follow();
            try {
              return await this.#make(await describe(this.#stored.copy.fileRecords));
            } catch (error) {
              if (!(error instanceof Overtaken)) throw error;
            }
          }
          throw new Refusal(
            'unavailable',
            'nothing was changed, because other changes kept coming first; try again',
          );
        }),
      ),
    );
    await this.#spread(aftermath);
    return aftermath.plan.arrivals.map(({ mock }) => mock);
  }

  /** Does nothing: the replica that made a change clears uses and counts, once all replicas have applied it. */
  protected override forget(): Promise<void> {
    return Promise.resolve();
  }

  async #make({ change, recordsAfter }: FilesChange): Promise<Aftermath> {
    let spentKeys: string[] = [];
    const plan = await this.apply(change, async (planned, placing) => {
      const { copy } = this.#stored;
      const stamp = this.#stored.newStamp();
      await this.#ports.askOthers(planned.arrivals);
      const { put, files } = shareMocks(planned, placing.places, stamp, copy, this.parts.clock.now());
      const kept = new Set(put.map(({ name }) => name));
      const leaving = [...planned.leaving].map(({ definition }) => definition.name);
      const remove = [...leaving, ...this.#revisions.uncompiledRemovedBy(change)].filter(
        (name) => !kept.has(name),
      );
      const records = recordsAfter?.(this.definitionsAfter(planned, placing));
      const fileRecords = records === copy.fileRecords ? undefined : records;
      if (put.length + remove.length === 0 && fileRecords === undefined) return;
      const shared = { put, remove, lastOrder: placing.lastOrder, fileRecords, seen: {} };
      const isCommitted = await this.#stored.commit(stamp, shared, files).catch((error: unknown) => {
        throw new Refusal('unavailable', `the change may or may not have been stored: ${messageOf(error)}`);
      });
      if (!isCommitted) throw new Overtaken();
      for (const name of remove) this.#revisions.uncompiled.delete(name);
      spentKeys = this.#revisions.replace(planned.leaving, put);
    });
    return { plan, spentKeys };
  }

  async #spread({ plan: { arrivals, leaving }, spentKeys }: Aftermath): Promise<void> {
    const { link, peers, turns, journal } = this.parts;
    const staying = new Set(arrivals.map(({ mock }) => mock.id));
    let faults: string[];
    try {
      faults = (
        await peers.ask<string[]>(
          'mocks',
          arrivals.map(({ mock }) => mock.definition.name),
        )
      ).flat();
      await turns.forget(spentKeys);
      await turns.resetScenarios(this.scenariosEndedBy(leaving));
      await journal.forgetMocks([...leaving].map(({ id }) => id).filter((id) => !staying.has(id)));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      faults = [`Redis became unavailable (${link.outage ?? error.message})`];
    }
    if (faults.length > 0)
      throw new Refusal(
        'unavailable',
        `the change was stored, but not every replica serves it yet; ${faults.join('; ')}`,
      );
  }

  async #follow(alsoNames: readonly string[] = []): Promise<void> {
    const { names, isWhole } = await this.#stored.pull().catch((error: unknown) => {
      this.#behind = messageOf(error);
      throw error;
    });
    if (isWhole) this.parts.turns.dropHints();
    if (names.length + alsoNames.length > 0) await this.#serve(new Set([...names, ...alsoNames]));
    this.#behind = undefined;
  }

  async #serve(names: ReadonlySet<string>): Promise<void> {
    const { copy } = this.#stored;
    const { leaving, arriving, places } = await this.#revisions.compare(names, copy, (name) =>
      this.find(name),
    );
    await this.#ports.openFor([...arriving.keys()]);
    this.#revisions.replace(leaving, arriving.values());
    await this.install(leaving, { places, lastOrder: copy.lastOrder });
  }

  #whyUnserved(name: string): string | undefined {
    return (
      this.#revisions.uncompiled.get(name) ?? this.#ports.unopened.get(this.find(name)?.definition.port ?? 0)
    );
  }
}
