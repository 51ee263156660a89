import { createServer, type IncomingMessage, type Server, type ServerOptions } from 'node:http';
import { type AddressInfo, Server as NetServer, type Socket } from 'node:net';
import { messageOf } from '../base/errors.js';
import type { Limits } from '../base/limits.js';
import type { Log } from '../base/log.js';
import type { PortTls } from '../engine/registry/ports.js';
import type { Connections } from './connections.js';
import { isFastPathOn } from '../base/fast-paths.js';
import { KEEP_ALIVE_MS } from './keep-alive.js';
import { NodeConnections } from './node-connections.js';
import type { PortHandler, TunnelOpener } from './port-handler.js';
import { QuickConnections } from './quick-http/quick-connections.js';
import { type ConnectionRefusal, type ReadError, refusalFor, writeRefusal } from './refuse-connection.js';
import { TlsDetector } from './tls-detector.js';

const IDLE_SWEEP_MS = 20;
const BACKLOG = 4096;

export interface ListenOptions {
  host: string;
  port: number;
  /** The port speaks only TLS. */
  tls?: PortTls;
  /** The port speaks plain HTTP, and TLS to the clients that begin with it. */
  optionalTls?: () => Promise<PortTls>;
  limits: Limits;
  log: Log;
}

/** One listening socket, and the connections that it has accepted. */
export class Listener {
  readonly port: number;
  /** Resolves once it has been released and its last connection has ended. */
  readonly drained: Promise<void>;
  readonly #node: NodeConnections;
  readonly #connections: Connections;
  readonly #detector: TlsDetector;
  #closed = false;

  private constructor(
    private readonly server: Server,
    private readonly options: ListenOptions,
    handlerFor: (listener: Listener) => PortHandler,
  ) {
    this.port = (server.address() as AddressInfo).port;
    this.drained = new Promise<void>((resolve) => server.once('close', resolve)).then(() => {
      // Nothing is open any more, but timers still run.
      server.close();
      this.cutConnections();
    });
    const { serve, quick, openTunnel = refuseTunnel } = handlerFor(this);
    const event = options.tls ? 'secureConnection' : 'connection';
    const node = (this.#node = new NodeConnections(server, event, serve));
    this.#connections =
      quick && isFastPathOn('quick-http') ? new QuickConnections(node, quick, options) : node;
    const adopt = (socket: Socket): void => this.#connections.adopt(socket);
    const detector = (this.#detector = new TlsDetector({
      patienceMs: options.limits.uploadMs,
      adopt,
      refuse: (error, socket) => this.#refuse(socket, refusalFor(error, options.limits)),
    }));
    const { optionalTls } = options;
    server.on(event, optionalTls ? (socket: Socket) => detector.accept(socket, optionalTls) : adopt);
    server.on('connect', (incoming: IncomingMessage, socket: Socket, early: Buffer) => {
      node.forget(socket.on('error', () => socket.destroy()));
      const tunnel = this.#closed ? undefined : openTunnel(incoming, socket);
      if (typeof tunnel !== 'function') return this.#refuse(socket, tunnel);
      if (early.length > 0) socket.unshift(early);
      detector.accept(socket, tunnel);
    });
    server.on('clientError', (error: ReadError, socket: Socket) => {
      if (!node.readAgain(socket, error)) this.#refuse(socket, refusalFor(error, options.limits));
    });
    server.on('checkExpectation', ({ socket }) =>
      this.#refuse(socket, { status: 417, detail: 'the only Expect that can be met is 100-continue' }),
    );
  }

  static async open(
    options: ListenOptions,
    handlerFor: (listener: Listener) => PortHandler,
  ): Promise<Listener> {
    const { host, port, tls, limits } = options;
    const settings: ServerOptions = {
      maxHeaderSize: limits.headerBytes,
      requestTimeout: limits.uploadMs,
      headersTimeout: limits.uploadMs,
      connectionsCheckingInterval: Math.min(5000, Math.ceil(limits.uploadMs / 4)),
      keepAliveTimeout: KEEP_ALIVE_MS,
      requireHostHeader: false,
    };
    const server = tls
      ? (await import('node:https')).createServer({ ...settings, ...tls })
      : createServer(settings);
    await new Promise<void>((resolve, reject) => {
      // The handler stays, so that a later failure to accept a connection does not end the process.
      server.on('error', (error) => reject(new Error(whyNotListening(error, host, port))));
      server.listen({ host, port, backlog: BACKLOG }, resolve);
    });
    return new Listener(server, options, handlerFor);
  }

  /** Frees the port at once. Open connections stay, since a client's pool would fail on one that was cut. */
  release(): void {
    // node:http's own `close` would cut the idle ones.
    if (this.server.listening) NetServer.prototype.close.call(this.server);
  }

  /** Frees the port at once. Calls under way finish, and then their connections end. */
  close(): void {
    if (this.#closed) return;
    this.#closed = true;
    this.release();
    this.#detector.closeSilent();
    this.#connections.closeAfterCalls();
    this.#connections.closeIdle();
    const sweep = setInterval(() => this.#connections.closeIdle(), IDLE_SWEEP_MS).unref();
    void this.drained.then(() => clearInterval(sweep));
  }

  cutConnections(): void {
    this.#detector.closeAll();
    this.#connections.closeAll();
  }

  #refuse(socket: Socket, refusal: ConnectionRefusal | undefined): void {
    // Our text must not land in the middle of a response to an earlier request.
    if (refusal && !this.#node.isMidResponse(socket)) writeRefusal(socket, refusal);
    // Browsers open connections that they never use.
    const level = refusal?.status === 408 && socket.bytesRead === 0 ? 'debug' : 'warn';
    if (refusal)
      this.options.log[level](
        `port ${this.port} refused a request${refusal.status ? ` with ${refusal.status}` : ''}: ${refusal.detail}`,
      );
    socket.destroy();
  }
}

const refuseTunnel: TunnelOpener = () => ({
  status: 501,
  detail:
    'a CONNECT is for a proxy, and this port is none; start the server with --forward-proxy PORT, and give the client that port as its proxy',
});

function whyNotListening(error: NodeJS.ErrnoException, host: string, port: number): string {
  if (error.code === 'EADDRINUSE')
    return `port ${port} is already in use on ${host}; stop what uses it, or choose another port`;
  if (error.code === 'EACCES') return `this user may not listen on port ${port}; choose a port above 1023`;
  if (error.code === 'EADDRNOTAVAIL' || error.code === 'ENOTFOUND')
    return `${host} is not an address of this machine; check --host`;
  return `cannot listen on ${host}, port ${port}: ${messageOf(error)}`;
}
