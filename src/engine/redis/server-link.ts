import { randomBytes } from 'node:crypto';
import { setTimeout } from 'node:timers/promises';
import type { Redis } from 'ioredis';
import { messageOf, Refusal } from '../../base/errors.js';
import type { Log } from '../../base/log.js';
import { Connection } from './connection.js';
import type { Link } from './link.js';
import { briefly, ignoreOutage, unavailable } from './outage.js';
import { checkPermissions, denialRemedy, isDenial } from './permissions.js';
import type { RedisAddress } from './redis-address.js';
import type { Argument, Script } from './script.js';
import { checkFormat, FormatError } from './stored-format.js';

const RECONNECT_MS = 250;
const BEAT_MS = 1000;
/** Start-up waits for Redis, whose container may start after ours. */
const FIRST_CONNECTION_MS = 5000;
const WILL_NOT_PASS = /^(WRONGPASS|NOAUTH|NOPERM|ERR) /;

/** The two connections to Redis, for commands and for messages. If one fails, both are reopened. */
export class ServerLink implements Link {
  readonly id = randomBytes(6).toString('hex');
  outage: string | undefined = 'not connected yet';
  isFull = false;
  #commands?: Connection;
  #messages?: Connection;
  readonly #channels = new Map<string, (message: Buffer) => void>();
  readonly #subscribed = new Set<string>();
  readonly #beats = new Set<() => void>();
  readonly #changes = new Set<() => void>();
  readonly #closing = new AbortController();

  constructor(
    private readonly address: RedisAddress,
    private readonly prefix: string,
    readonly log: Log,
  ) {}

  key(name: string): string {
    return `${this.prefix}:${name}`;
  }

  /** Unlike keys, channels are common to all the databases of a Redis. */
  channel(name: string): string {
    return `${this.prefix}:${this.address.database}:${name}`;
  }

  async open(): Promise<void> {
    for (const deadline = performance.now() + FIRST_CONNECTION_MS; ; await setTimeout(RECONNECT_MS)) {
      try {
        await this.#connect(true);
        break;
      } catch (error) {
        const isFormat = error instanceof FormatError;
        if (!isFormat && !WILL_NOT_PASS.test(messageOf(error)) && performance.now() < deadline) continue;
        const advice = isDenial(error)
          ? denialRemedy(error, this.prefix)
          : 'check the URL, and that Redis is running';
        const remedy = isFormat ? '' : `; ${advice}`;
        throw new Refusal(
          'invalid',
          `--redis: cannot use ${this.address.shown}: ${messageOf(error)}${remedy}`,
        );
      }
    }
    void this.#stayConnected();
  }

  close(): void {
    this.#closing.abort();
    this.outage = 'this replica is stopping';
    this.#disconnect();
  }

  async run<T>(command: (redis: Redis) => Promise<T>): Promise<T> {
    const connection = this.#commands;
    if (!connection || this.outage !== undefined) throw unavailable(this.outage);
    try {
      return await command(connection.client);
    } catch (error) {
      if (isDenial(error))
        throw new Refusal(
          'unavailable',
          `Redis refused a command (${messageOf(error)}); ${denialRemedy(error, this.prefix)}`,
        );
      // After a failover, the address leads to the new primary and the old socket does not.
      if (/READONLY/.test(messageOf(error))) connection.end(new Error('it has become read-only'));
      throw unavailable(briefly(connection.explain(error)));
    }
  }

  evaluate<T>({ lua, sha }: Script, keys: readonly string[], values: readonly Argument[] = []): Promise<T> {
    const rest = [keys.length, ...keys.map((name) => this.key(name)), ...values];
    return this.run((redis) =>
      redis.call('evalsha', [sha, ...rest]).catch((error: unknown) => {
        if (!messageOf(error).startsWith('NOSCRIPT')) throw error;
        return redis.call('eval', [lua, ...rest]);
      }),
    ) as Promise<T>;
  }

  async listen(name: string, hear: (message: Buffer) => void): Promise<void> {
    this.#channels.set(this.channel(name), hear);
    this.#subscribed.add(this.channel(name));
    await this.#messages?.client.subscribe(this.channel(name)).catch(() => undefined);
  }

  async stopListening(name: string): Promise<void> {
    const channel = this.channel(name);
    this.#subscribed.delete(channel);
    await this.#messages?.client.unsubscribe(channel).catch(() => undefined);
    if (!this.#subscribed.has(channel)) this.#channels.delete(channel);
  }

  onBeat(work: () => Promise<unknown>): () => void {
    let isBusy = false;
    const beat = (): void => {
      if (isBusy) return;
      isBusy = true;
      void work()
        .catch(ignoreOutage)
        .catch((error: unknown) => this.log.error(`keeping up with Redis failed: ${messageOf(error)}`))
        .finally(() => (isBusy = false));
    };
    this.#beats.add(beat);
    return () => this.#beats.delete(beat);
  }

  onChange(listener: () => void): () => void {
    this.#changes.add(listener);
    return () => this.#changes.delete(listener);
  }

  async #connect(isFirst = false): Promise<void> {
    const commands = (this.#commands = new Connection(this.address));
    const messages = (this.#messages = new Connection(this.address));
    messages.client.on('messageBuffer', (channel: Buffer, message: Buffer) => {
      try {
        this.#channels.get(channel.toString())?.(message);
      } catch (error) {
        this.log.warn(`ignored a message on Redis channel ${channel.toString()}: ${messageOf(error)}`);
      }
    });
    try {
      await commands.open();
      await checkFormat(commands.client, this.key('format'));
      if (isFirst) await checkPermissions(commands.client, this.prefix, this.channel('changed'));
      await messages.open();
      await Promise.all([...this.#subscribed].map((channel) => messages.client.subscribe(channel)));
      this.#closing.signal.throwIfAborted();
      this.outage = undefined;
    } catch (error) {
      const cause = commands.explain(messages.explain(error));
      this.#disconnect();
      throw cause;
    }
  }

  async #stayConnected(): Promise<void> {
    const { signal } = this.#closing;
    while (!signal.aborted) {
      const cause = await this.#beatUntilLost();
      this.#disconnect(cause);
      if (signal.aborted) return;
      this.outage = briefly(cause);
      this.log.error(`lost Redis at ${this.address.shown} (${this.outage}); plain mocks keep answering`);
      for (const listener of this.#changes) listener();
      while (this.outage !== undefined) {
        await setTimeout(RECONNECT_MS);
        if (signal.aborted) return;
        await this.#connect().catch((error: unknown) => (this.outage = briefly(error)));
      }
      this.log.info(`Redis at ${this.address.shown} is back`);
      for (const listener of [...this.#changes, ...this.#beats]) listener();
    }
  }

  async #beatUntilLost(): Promise<Error> {
    const [commands, messages] = [this.#commands, this.#messages] as [Connection, Connection];
    const timer = setInterval(() => {
      checkFormat(commands.client, this.key('format')).then(
        ({ isFull }) => {
          this.isFull = isFull;
          for (const beat of this.#beats) beat();
        },
        (error: Error) => commands.end(error),
      );
    }, BEAT_MS).unref();
    const cause = await Promise.race([commands.ended, messages.ended]);
    clearInterval(timer);
    return cause;
  }

  #disconnect(cause?: Error): void {
    this.#commands?.end(cause);
    this.#messages?.end(cause);
  }
}
