import type { RequestListener } from 'node:http';
import type { Socket } from 'node:net';

/** Whatever reads requests from a listener's sockets. */
export interface Connections {
  /** `unread` is what has already been taken from the socket. With `serveUnread` it is one whole request, for that. */
  adopt(socket: Socket, unread?: Buffer, serveUnread?: RequestListener): void;
  /** Each connection ends after its call under way. */
  closeAfterCalls(): void;
  closeIdle(): void;
  /** Cuts every connection, and ends all timers. */
  closeAll(): void;
}
