import { createServer, type IncomingMessage, type Server, type ServerOptions } from 'node:http';
import { type AddressInfo, Server as NetServer, type Socket } from 'node:net';
import type { TLSSocket } from 'node:tls';
import { messageOf } from '../base/errors.js';
import type { Limits } from '../base/limits.js';
import type { Log } from '../base/log.js';
import type { PortTls } from '../engine/registry/ports.js';
import type { Connections } from './connections.js';
import { isFastPathOn } from '../base/fast-paths.js';
import { Http2Connections } from './http2/http2-connections.js';
import { KEEP_ALIVE_MS } from './keep-alive.js';
import { NodeConnections } from './node-connections.js';
import type { PortHandler, TunnelOpener } from './port-handler.js';
import { QuickConnections } from './quick-http/quick-connections.js';
import {
  type ConnectionRefusal,
  HTTP2_PREFACE_READ,
  type ReadError,
  refusalFor,
  REQUEST_TIMED_OUT,
  UNKNOWN_EXPECT,
  writeRefusal,
} from './refuse-connection.js';
import { TlsDetector } from './tls-detector.js';

const IDLE_SWEEP_MS = 20;
const BACKLOG = 4096;
const HTTP2_PREFACE = Buffer.from('PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n');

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
  readonly #http2: Http2Connections;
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
    const { serve, quick, onlyHttp1, openTunnel = refuseTunnel } = handlerFor(this);
    const event = options.tls ? 'secureConnection' : 'connection';
    const node = (this.#node = new NodeConnections(server, event, serve));
    this.#connections =
      quick && isFastPathOn('quick-http') ? new QuickConnections(node, quick, options) : node;
    const http2 = (this.#http2 = new Http2Connections({
      serve,
      limits: options.limits,
      refused: (refusal) => this.#logRefusal(refusal, 'warn'),
    }));
    const adopt = (socket: Socket): void =>
      ((socket as Partial<TLSSocket>).alpnProtocol === 'h2' ? http2 : this.#connections).adopt(socket);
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
      const refuse = (): void => this.#refuse(socket, refusalFor(error, options.limits));
      if (error.code === REQUEST_TIMED_OUT) return node.confirmTimeout(socket, refuse);
      // Prior knowledge shows as a fault of HTTP/1.1, so its clients pay nothing for the check.
      const isHttp2 = error.code === HTTP2_PREFACE_READ && !onlyHttp1 && !('encrypted' in socket);
      const isTaken = isHttp2
        ? node.giveUp(socket, () => http2.adopt(socket, fromPreface(error)))
        : node.readAgain(socket, error);
      if (!isTaken) refuse();
    });
    server.on('checkExpectation', ({ socket }) => this.#refuse(socket, UNKNOWN_EXPECT));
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
    this.#http2.closeAfterCalls();
    this.#connections.closeAfterCalls();
    this.#connections.closeIdle();
    const sweep = setInterval(() => this.#connections.closeIdle(), IDLE_SWEEP_MS).unref();
    void this.drained.then(() => clearInterval(sweep));
  }

  cutConnections(): void {
    this.#http2.closeAll();
    this.#detector.closeAll();
    this.#connections.closeAll();
  }

  #refuse(socket: Socket, refusal: ConnectionRefusal | undefined): void {
    // Our text must not land in the middle of a response to an earlier request.
    if (refusal && !this.#node.isMidResponse(socket)) writeRefusal(socket, refusal);
    // Browsers open connections that they never use.
    const level = refusal?.status === 408 && socket.bytesRead === 0 ? 'debug' : 'warn';
    if (refusal) this.#logRefusal(refusal, level);
    socket.destroy();
  }

  #logRefusal({ status, detail }: ConnectionRefusal, level: 'debug' | 'warn'): void {
    this.options.log[level](
      `port ${this.port} refused a request${status ? ` with ${status}` : ''}: ${detail}`,
    );
  }
}

/** The preface may have come in pieces, of which the error has only the last. */
const fromPreface = ({ rawPacket = Buffer.alloc(0), bytesParsed }: ReadError): Buffer =>
  Buffer.concat([HTTP2_PREFACE, rawPacket.subarray(bytesParsed)]);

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
