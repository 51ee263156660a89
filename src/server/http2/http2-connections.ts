import type { Http2Server, ServerHttp2Session } from 'node:http2';
import type { Socket } from 'node:net';
import { messageOf } from '../../base/errors.js';
import { KEEP_ALIVE_MS } from '../keep-alive.js';
import type { Http2Host } from './http2-server.js';

/** How long a client that has been told to go may take to close its half. */
const LINGER_MS = 500;

/** The connections that node:http2 reads. It is loaded for the first of them. */
export class Http2Connections {
  readonly #sockets = new Set<Socket>();
  readonly #sessions = new Set<ServerHttp2Session>();
  #server?: Promise<Http2Server>;
  #closing = false;

  constructor(private readonly host: Http2Host) {}

  adopt(socket: Socket, unread?: Buffer): void {
    const cut = (): void => void socket.destroy();
    this.#sockets.add(socket);
    socket.allowHalfOpen = false;
    socket.pause().on('error', cut);
    socket.once('close', () => this.#sockets.delete(socket));
    socket.once('finish', () => setTimeout(cut, LINGER_MS).unref());
    if (socket.readableEnded) return cut();
    if (unread) socket.unshift(unread);
    (this.#server ??= this.#create()).then(
      (server) => socket.destroyed || server.emit('connection', socket),
      cut,
    );
  }

  /** Sends GOAWAY, after which each connection ends with its last call. */
  closeAfterCalls(): void {
    this.#closing = true;
    for (const session of this.#sessions) session.close();
  }

  closeAll(): void {
    for (const session of this.#sessions) session.destroy();
    for (const socket of this.#sockets) socket.destroy();
  }

  async #create(): Promise<Http2Server> {
    const { http2Server } = await import('./http2-server.js');
    return http2Server(this.host)
      .on('session', (session) => {
        this.#sessions.add(session.once('close', () => this.#sessions.delete(session)));
        session.setTimeout(KEEP_ALIVE_MS, () => session.close());
        if (this.#closing) session.close();
      })
      .on('sessionError', (error: NodeJS.ErrnoException) => {
        if (error.code === 'ERR_HTTP2_ERROR')
          this.host.refused({ detail: `the request is not valid HTTP/2 (${messageOf(error)})` });
      });
  }
}
