import { messageOf, Refusal } from '../../base/errors.js';
import type { Limits } from '../../base/limits.js';
import type { Log } from '../../base/log.js';
import type { EngineOptions } from '../engine-options.js';
import { belongsToSpace, type Mock } from '../mock.js';
import type { MockCompiler } from '../registry/mock-compiler.js';
import type { Registry } from '../registry/registry.js';
import type { FilesChange, Replicas, ReplicaHealth } from '../replicas.js';
import type { SentPush } from '../streams/sent-push.js';
import { type SharedParts, SharedRegistry } from './catalogue/shared-registry.js';
import { RedisJournalStore } from './journal/redis-journal-store.js';
import { Leases } from './leases.js';
import type { Link } from './link.js';
import { ignoreOutage } from './outage.js';
import { Peers } from './peers.js';
import { parseRedisUrl } from './redis-address.js';
import { RedisClock } from './redis-clock.js';
import { RedisSpaces } from './redis-spaces.js';
import { RedisStateStore } from './redis-state-store.js';
import { RedisTurnStore } from './redis-turn-store.js';
import { ServerLink } from './server-link.js';
import { shareKeys } from './share-keys.js';
import { SpaceLink } from './space-link.js';

/** The only way into this folder, which is loaded on demand. @throws Refusal */
export function redisReplicas(url: string, prefix: string, limits: Limits, log: Log): Replicas {
  // With a colon, one prefix could reach into the keys of another.
  if (!/^[\w.-]{1,100}$/.test(prefix))
    throw new Refusal(
      'invalid',
      '--redis-prefix: use up to 100 letters, digits, dots, dashes and underscores',
    );
  return new RedisReplicas(new ServerLink(parseRedisUrl(url), prefix, log), limits);
}

/** Wires the stores of one scope to Redis: the server's, or with `server` those of a space. */
class RedisReplicas implements Replicas, SharedParts {
  readonly peers: Peers;
  readonly leases: Leases;
  readonly turns: RedisTurnStore;
  readonly state: RedisStateStore;
  readonly journal: RedisJournalStore;
  readonly clock: RedisClock;
  readonly spaces?: RedisSpaces;
  #registry!: SharedRegistry;

  constructor(
    readonly link: Link,
    limits: Limits,
    private readonly server?: RedisReplicas,
  ) {
    this.peers = new Peers(this.link);
    this.leases = new Leases(this.link);
    this.turns = new RedisTurnStore(this.link, this.peers);
    this.state = new RedisStateStore(
      this.link,
      this.leases,
      (port) => this.#registry?.initialStates(port) ?? [],
    );
    this.journal = new RedisJournalStore(this.link, this.peers, limits);
    this.clock = new RedisClock(link, this.peers, this.leases);
    const within = (id: string): Replicas => new RedisReplicas(new SpaceLink(link, id), limits, this);
    if (!server) this.spaces = new RedisSpaces(link, this.peers, within);
  }

  createRegistry(options: EngineOptions, compiler: MockCompiler, serverMocks?: Registry): Registry {
    this.#registry = new SharedRegistry(options, this, compiler, serverMocks);
    const { turns, server } = this;
    const ownKeyOf = turns.keyOf;
    // So an edit of one of the server's mocks refills its uses in every space too.
    if (server) turns.keyOf = (id) => (belongsToSpace({ id }) ? ownKeyOf : server.turns.keyOf)(id);
    return this.#registry;
  }

  async connect(): Promise<void> {
    await this.link.open();
    await this.leases.start();
    await this.journal.start();
  }

  agreeOnPort(given: number, hold: (port: number) => Promise<number>): Promise<number> {
    const { link } = this;
    const key = link.key('port');
    return this.leases.hold('port', async () => {
      const holdShared = async (): Promise<number> =>
        hold(Number(await link.run((redis) => redis.get(key)))).catch((error: unknown) => {
          throw new Refusal(
            'invalid',
            `--port 0 takes the other replicas' default port, so those on one machine need a --host each: ${messageOf(error)}`,
          );
        });
      const port = given || (await holdShared());
      await link.run((redis) => redis.set(key, port));
      link.onBeat(() => link.run((redis) => redis.set(key, port, 'NX')));
      return port;
    });
  }

  shareKeys(name: string, offered: string, adopt: (agreed: string) => void): Promise<void> {
    return shareKeys(this.link, name, offered, adopt);
  }

  async join(): Promise<void> {
    // Listening comes first, so that no change falls between the two.
    await this.peers.join();
    await this.clock.fetch();
    await this.#registry.catchUp();
    this.link.onBeat(() => this.#registry.catchUp());
  }

  get unopenedPorts(): string[] {
    return this.#registry.unopenedPorts;
  }

  health(): ReplicaHealth {
    const { outage, isFull } = this.link;
    const full = isFull ? ['Redis is out of memory; raise its maxmemory, or clear the calls'] : [];
    if (outage === undefined) return { redis: 'up', problems: [...full, ...this.#registry.faults] };
    const problem = `Redis is unavailable (${outage}); only mocks without uses, a scenario or state answer`;
    return { redis: 'down', problems: [problem] };
  }

  changeFromFiles(describe: (records: string | undefined) => FilesChange): Promise<Mock[]> {
    return this.#registry.changeFromFiles(describe);
  }

  filesOf(mock: Mock): [string, Buffer][] {
    return this.#registry.carriedFiles?.(mock) ?? [];
  }

  async push(push: SentPush): Promise<number> {
    return (await this.peers.ask<number>('push', push)).reduce((sum, reached) => sum + reached, 0);
  }

  onPush(take: (push: SentPush) => number): void {
    this.peers.on('push', take);
  }

  announce(parts: readonly string[]): void {
    const { link } = this;
    void link.run((redis) => redis.publish(link.channel('changed'), parts.join(' '))).catch(ignoreOutage);
  }

  onAnnounce(listener: (parts: string[] | 'any') => void): void {
    void this.link.listen('changed', (message) => listener(message.toString().split(' ')));
    this.link.onChange(() => this.link.outage === undefined && listener('any'));
  }

  async close(): Promise<void> {
    await this.journal.flush().catch(ignoreOutage);
    await this.peers.leave();
    this.link.close();
  }
}
