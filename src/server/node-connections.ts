import type { IncomingMessage, RequestListener, Server, ServerResponse } from 'node:http';
import type { Socket } from 'node:net';
import type { Connections } from './connections.js';
import { watchHalfClosed } from './half-close.js';
import { toOriginForm, withEscapedUrl } from './request-target.js';
import { UploadPauses } from './upload-pauses.js';

type SocketListener = (...values: unknown[]) => void;

interface Connection {
  /** Takes node:http's parser off the socket. */
  readonly detach: () => void;
  /** Takes the next request in place of the port's handler. */
  serveNext?: RequestListener;
  latest?: { outgoing: ServerResponse; startedAt: number; pauses: UploadPauses };
}

/** The connections that node:http reads, with what it does not do for them by itself. */
export class NodeConnections implements Connections {
  readonly #open = new Map<Socket, Connection>();
  readonly #attach: (socket: Socket) => void;
  #closing = false;

  /** From here on, node:http gets a socket only through `adopt`. `event` is the one that brings sockets. */
  constructor(
    private readonly server: Server,
    event: 'connection' | 'secureConnection',
    serve: RequestListener,
  ) {
    const attachers = server.listeners(event);
    this.#attach = (socket) => attachers.forEach((attach) => void attach.call(server, socket));
    server.removeAllListeners(event);
    // Without this, Node ends a socket as soon as its client has closed the other half.
    Object.assign(server, { httpAllowHalfOpen: true });
    server.on('request', (incoming: IncomingMessage, outgoing: ServerResponse) => {
      const connection = this.#open.get(incoming.socket);
      const serveThis = connection?.serveNext ?? serve;
      if (connection) {
        connection.serveNext = undefined;
        connection.latest = { outgoing, startedAt: performance.now(), pauses: new UploadPauses(incoming) };
      }
      if (this.#closing) closeAfter(outgoing);
      toOriginForm(incoming);
      serveThis(incoming, outgoing);
    });
  }

  adopt(socket: Socket, unread?: Buffer, serveUnread?: RequestListener): void {
    const before = listenersOf(socket);
    socket.allowHalfOpen = true;
    this.#attach(socket.resume());
    socket.on('close', () => this.#open.delete(socket));
    socket.on('end', () => {
      const { latest } = connection;
      if (latest && this.#open.get(socket) === connection)
        watchHalfClosed(socket, latest.outgoing, performance.now() - latest.startedAt);
    });
    const added = listenersOf(socket).filter(([, one]) => !before.some(([, other]) => other === one));
    const detach = (): void => {
      for (const [event, listener] of added) {
        socket.off(event, listener);
        if (event === 'close') listener.call(socket);
      }
    };
    const connection: Connection = { detach, serveNext: serveUnread };
    this.#open.set(socket, connection);
    // What Node has missed is told again. `unshift` would be refused after the end.
    if (unread) socket.emit('data', unread);
    if (socket.readableEnded) socket.emit('end');
    // Where that has filled the request's buffer, Node has paused the socket. The read that is still under way
    // then starts it again, and with no second `pause` event the whole body would be read into memory.
    if (socket.isPaused()) setImmediate(() => socket.isPaused() && socket.emit('pause'));
  }

  /** Node refuses a URL with bytes beyond ASCII, which curl sends as typed. A new parser gets them escaped. */
  readAgain(
    socket: Socket,
    { rawPacket, bytesParsed }: { rawPacket?: Buffer; bytesParsed?: number },
  ): boolean {
    const escaped = rawPacket && withEscapedUrl(rawPacket, bytesParsed ?? 0);
    return escaped !== undefined && this.giveUp(socket, () => this.adopt(socket, escaped));
  }

  /** Takes the parser off a socket on which it has failed, and then calls `next`. False during a call. */
  giveUp(socket: Socket, next: () => void): boolean {
    const connection = this.#open.get(socket);
    if (!connection || this.isAnswering(socket)) return false;
    connection.detach();
    // The old parser is still running, so the bytes wait for the new one.
    socket.on('data', ignore).pause().off('data', ignore);
    process.nextTick(() => socket.destroyed || next());
    return true;
  }

  /** Node's timeout also counts the time for which we paused the body. Calls `expire` if the client is slow without it. */
  confirmTimeout(socket: Socket, expire: () => void): void {
    const latest = this.#open.get(socket)?.latest;
    // After a whole request, it is the next one's headers that are late.
    if (!latest || latest.outgoing.req.complete) return expire();
    latest.pauses.makeUp(() => latest.outgoing.req.complete || socket.destroyed || expire());
  }

  /** For a socket that node:http has let go of, as it does at a CONNECT. */
  forget(socket: Socket): void {
    this.#open.delete(socket);
  }

  isAnswering(socket: Socket): boolean {
    return this.#open.get(socket)?.latest?.outgoing.writableFinished === false;
  }

  isMidResponse(socket: Socket): boolean {
    return this.isAnswering(socket) && this.#open.get(socket)?.latest?.outgoing.headersSent === true;
  }

  closeAfterCalls(): void {
    this.#closing = true;
    for (const { latest } of this.#open.values()) if (latest) closeAfter(latest.outgoing);
  }

  closeIdle(): void {
    this.server.closeIdleConnections();
    // Node does not count a connection as idle before its first request.
    for (const socket of this.#open.keys()) if (socket.bytesRead === 0) socket.destroy();
  }

  closeAll(): void {
    for (const socket of this.#open.keys()) socket.destroy();
  }
}

function closeAfter(outgoing: ServerResponse): void {
  outgoing.shouldKeepAlive = false;
  // The mock may send a Connection header of its own.
  outgoing.once('finish', () => outgoing.req.socket.destroySoon());
}

const listenersOf = (socket: Socket): [string | symbol, SocketListener][] =>
  socket
    .eventNames()
    .flatMap((event) =>
      socket.listeners(event).map((each): [typeof event, SocketListener] => [event, each as SocketListener]),
    );

function ignore(): void {}
