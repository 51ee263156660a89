import type { Socket } from 'node:net';

/** Whatever reads requests from a listener's sockets. */
export interface Connections {
  /** `unread` is what has already been taken from the socket. */
  adopt(socket: Socket, unread?: Buffer): void;
  /** Each connection ends after its call under way. */
  closeAfterCalls(): void;
  closeIdle(): void;
  /** Cuts every connection, and ends all timers. */
  closeAll(): void;
}
