import type { Server } from 'node:http';
import type { Socket } from 'node:net';
import type { Limits } from '../../model/limits.js';
import { KEEP_ALIVE_MS } from '../keep-alive.js';
import { type ConnectionHost, PlainConnection, type PlainHandler } from './plain-connection.js';
import { withSharedReads } from '../../model/with-shared-reads.js';

const SWEEP_MS = 5000;

/**
 * Gets a server's new connections ahead of Node's HTTP layer, whose two stream objects cost a small call as
 * much as all the rest of it.
 */
export class PlainConnections {
  readonly #open = new Set<PlainConnection>();

  constructor(server: Server, limits: Limits, handle: PlainHandler) {
    const nodeListeners = server.listeners('connection');
    const host: ConnectionHost = {
      limits,
      handle,
      handOver: (socket) => nodeListeners.forEach((listener) => void listener.call(server, socket)),
      forget: (connection) => this.#open.delete(connection),
    };
    server.removeAllListeners('connection');
    server.on('connection', (socket: Socket) =>
      this.#open.add(new PlainConnection(withSharedReads(socket), host)),
    );
    // One sweep is cheaper than a timer that every call would have to restart.
    const sweep = setInterval(() => this.#closeForgotten(), SWEEP_MS).unref();
    server.once('close', () => clearInterval(sweep));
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
