import type { Server } from 'node:http';
import type { Socket } from 'node:net';
import type { Limits } from '../../model/limits.js';
import { KEEP_ALIVE_MS } from '../keep-alive.js';
import type { NodeConnections } from '../node-connections.js';
import { type ConnectionHost, PlainConnection, type PlainHandler } from './plain-connection.js';
import { withSharedReads } from '../../model/with-shared-reads.js';

const SWEEP_MS = 5000;

/**
 * Gets a server's new connections ahead of Node's HTTP layer, whose two stream objects cost a small call as
 * much as all the rest of it.
 */
export class PlainConnections {
  readonly #open = new Set<PlainConnection>();

  constructor(server: Server, limits: Limits, handle: PlainHandler, node: NodeConnections) {
    const host: ConnectionHost = {
      limits,
      handle,
      handOver: (socket, unread) => node.adopt(socket, unread),
      forget: (connection) => this.#open.delete(connection),
    };
    server.on('connection', (socket: Socket) =>
      this.#open.add(new PlainConnection(withSharedReads(socket), host)),
    );
    // One sweep is cheaper than a timer that every call would have to restart.
    const sweep = setInterval(() => this.#closeForgotten(), SWEEP_MS).unref();
    server.once('close', () => clearInterval(sweep));
  }

  closeAfterCalls(): void {
    for (const connection of this.#open) connection.closeAfterCall();
  }

  closeIdle(): void {
    for (const connection of this.#open) if (connection.isIdle) connection.cut();
  }

  closeAll(): void {
    for (const connection of this.#open) connection.cut();
  }

  #closeForgotten(): void {
    for (const connection of this.#open) {
      if (connection.isIdle && connection.quietSweeps++ * SWEEP_MS > KEEP_ALIVE_MS) connection.cut();
    }
  }
}
