import type { Socket } from 'node:net';
import type { Limits } from '../../base/limits.js';
import type { Log } from '../../base/log.js';
import type { Connections } from '../connections.js';
import { KEEP_ALIVE_MS } from '../keep-alive.js';
import type { PortHandler } from '../port-handler.js';
import { type ConnectionHost, QuickConnection } from './quick-connection.js';

const MOST_HEAD_BYTES = 8192;
const MOST_BODY_BYTES = 65_536;
const SWEEP_MS = 5000;

/** Reads connections ahead of node:http, whose two stream objects cost a small call as much as all the rest. */
export class QuickConnections implements Connections {
  readonly #open = new Set<QuickConnection>();
  readonly #host: ConnectionHost;
  // One sweep is cheaper than a timer that every call would have to restart.
  readonly #sweep = setInterval(() => this.#closeForgotten(), SWEEP_MS).unref();

  constructor(
    private readonly node: Connections,
    quick: NonNullable<PortHandler['quick']>,
    { limits, log }: { limits: Limits; log: Log },
  ) {
    this.#host = {
      ...quick,
      limits: {
        headBytes: Math.min(MOST_HEAD_BYTES, limits.headerBytes),
        bodyBytes: Math.min(MOST_BODY_BYTES, limits.bodyBytes),
      },
      // Node's clock for a slow upload starts at the hand-over, so this is a small part of the limit.
      patienceMs: Math.min(1000, limits.uploadMs / 10),
      log,
      handOver: (...handed) => node.adopt(...handed),
      forget: (connection) => this.#open.delete(connection),
    };
  }

  adopt(socket: Socket): void {
    this.#open.add(new QuickConnection(socket, this.#host));
  }

  closeAfterCalls(): void {
    for (const connection of this.#open) connection.closeAfterCall();
    this.node.closeAfterCalls();
  }

  closeIdle(): void {
    for (const connection of this.#open) if (connection.isIdle) connection.cut();
    this.node.closeIdle();
  }

  closeAll(): void {
    clearInterval(this.#sweep);
    for (const connection of this.#open) connection.cut();
    this.node.closeAll();
  }

  #closeForgotten(): void {
    for (const connection of this.#open) {
      if (connection.isIdle && connection.quietSweeps++ * SWEEP_MS > KEEP_ALIVE_MS) connection.cut();
    }
  }
}
