import { createServer, type Server, type ServerOptions } from 'node:http';
import type { ServerOptions as TlsOptions } from 'node:https';
import type { AddressInfo } from 'node:net';
import { messageOf } from '../model/errors.js';
import type { Limits } from '../model/limits.js';
import { KEEP_ALIVE_MS } from './keep-alive.js';
import { PlainConnections } from './plain/plain-connections.js';
import type { PortHandler } from './port-handler.js';
import { refuseConnection } from './refuse-connection.js';

const IDLE_SWEEP_MS = 20;
const BACKLOG = 4096;

export interface ListenOptions {
  host: string;
  port: number;
  tls?: TlsOptions;
  limits: Limits;
}

/** One listening socket. */
export class Listener {
  readonly port: number;
  /** Resolves once it has been closed and its last connection has ended. */
  readonly drained: Promise<void>;
  #plain?: PlainConnections;

  private constructor(
    private readonly server: Server,
    readonly secure: boolean,
  ) {
    this.port = (server.address() as AddressInfo).port;
    this.drained = new Promise((resolve) => server.once('close', resolve));
  }

  static async open(
    { host, port, tls, limits }: ListenOptions,
    handlerFor: (listener: Listener) => PortHandler,
  ): Promise<Listener> {
    const options: ServerOptions = {
      maxHeaderSize: limits.headerBytes,
      requestTimeout: limits.uploadMs,
      headersTimeout: limits.uploadMs,
      connectionsCheckingInterval: Math.min(5000, Math.ceil(limits.uploadMs / 4)),
      keepAliveTimeout: KEEP_ALIVE_MS,
      requireHostHeader: false,
    };
    const server = tls
      ? (await import('node:https')).createServer({ ...options, ...tls })
      : createServer(options);
    server.on('clientError', (error, socket) => refuseConnection(error, socket, limits));
    await new Promise<void>((resolve, reject) => {
      // The handler stays, so that a later failure to accept a connection does not end the process.
      server.on('error', (error) => reject(new Error(whyNotListening(error, host, port))));
      server.listen({ host, port, backlog: BACKLOG }, resolve);
    });
    const listener = new Listener(server, tls !== undefined);
    const { serve, servePlain } = handlerFor(listener);
    server.on('request', serve);
    if (servePlain && !tls) listener.#plain = new PlainConnections(server, limits, servePlain);
    return listener;
  }

  /** Frees the port at once. Calls under way finish, and then their connections end. */
  close(): void {
    if (!this.server.listening) return;
    this.server.close();
    const closeIdle = (): void => {
      this.server.closeIdleConnections();
      this.#plain?.closeIdle();
    };
    closeIdle();
    const sweep = setInterval(closeIdle, IDLE_SWEEP_MS).unref();
    void this.drained.then(() => clearInterval(sweep));
  }

  cutConnections(): void {
    this.server.closeAllConnections();
    this.#plain?.closeAll();
  }
}

function whyNotListening(error: NodeJS.ErrnoException, host: string, port: number): string {
  if (error.code === 'EADDRINUSE')
    return `port ${port} is already in use on ${host}; stop what uses it, or choose another port`;
  if (error.code === 'EACCES') return `this user may not listen on port ${port}; choose a port above 1023`;
  if (error.code === 'EADDRNOTAVAIL' || error.code === 'ENOTFOUND')
    return `${host} is not an address of this machine; check --host`;
  return `cannot listen on ${host}, port ${port}: ${messageOf(error)}`;
}
