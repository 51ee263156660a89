import { Redis } from 'ioredis';
import type { RedisAddress } from './redis-address.js';

const PROBE_EVERY_MS = 500;
/** Counts unanswered probes, not time, so that a pause of this process is not mistaken for an outage. */
const MOST_SILENT_PROBES = 4;
const CONNECT_MS = 2000;

/**
 * One socket to Redis, which is never reopened. It queues no command and sends none twice: a command whose
 * reply was lost may have taken a use already.
 */
export class Connection {
  readonly client: Redis;
  /** Resolves with the reason why the connection ended. */
  readonly ended: Promise<Error>;
  #cause?: Error;

  constructor(private readonly address: RedisAddress) {
    this.client = new Redis({
      ...address.options,
      family: 0,
      lazyConnect: true,
      connectTimeout: CONNECT_MS,
      disconnectTimeout: 0,
      retryStrategy: null,
      enableOfflineQueue: false,
      enableReadyCheck: false,
      autoResendUnfulfilledCommands: false,
      disableClientInfo: true,
    });
    this.client.on('error', (error: Error) => (this.#cause ??= error));
    this.ended = new Promise((resolve) =>
      this.client.once('end', () => resolve(this.#cause ?? new Error('it closed the connection'))),
    );
  }

  async open(): Promise<void> {
    try {
      await this.client.connect();
      this.#watch();
      // The client's own `db` option carries on in database 0 when Redis refuses the number.
      if (this.address.database !== 0) await this.client.select(this.address.database);
    } catch (error) {
      throw this.#cause ?? error;
    }
  }

  /** Why the connection ended, or else this error. */
  explain(error: unknown): unknown {
    return this.#cause ?? error;
  }

  end(cause?: Error): void {
    this.#cause ??= cause;
    if (this.client.status !== 'end') this.client.disconnect();
  }

  /** A Redis that hangs, or a network that drops packets, closes no socket. */
  #watch(): void {
    const { stream } = this.client;
    let [heard, silent] = [stream.bytesRead, 0];
    const timer = setInterval(() => {
      silent = stream.bytesRead === heard ? silent + 1 : 0;
      heard = stream.bytesRead;
      if (silent === 1) this.client.ping().catch(() => undefined);
      if (silent > MOST_SILENT_PROBES) this.end(new Error('it has stopped answering'));
    }, PROBE_EVERY_MS).unref();
    void this.ended.then(() => clearInterval(timer));
  }
}
