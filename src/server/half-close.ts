import type { ServerResponse } from 'node:http';
import type { Socket } from 'node:net';

const PROBE_MS = 100;

/**
 * A client has ended its half of the connection. It may be waiting for its reply, as netcat does, or it may have
 * gone, and only a write tells which. So a reply that is slow to come sends its first byte ahead: a client that
 * has gone answers that with a reset, which closes the socket and ends the call's waits.
 */
export function watchHalfClosed(socket: Socket, outgoing: ServerResponse, callAgeMs: number): void {
  if (outgoing.writableEnded) return;
  // A client that waits ends its half with its request, and not in the middle of the reply.
  if (outgoing.headersSent && callAgeMs > PROBE_MS) return void socket.destroy();
  const write = socket.write.bind(socket) as (...values: unknown[]) => boolean;
  const writtenBefore = socket.bytesWritten;
  const probing = setInterval(() => {
    if (outgoing.writableEnded || !socket.writable) return clearInterval(probing);
    // Node learns of the reset from the next write, even an empty one.
    if (outgoing.headersSent || socket.bytesWritten > writtenBefore) return void write('');
    write('H');
    socket.write = (chunk: string | Uint8Array, ...rest: unknown[]) => {
      socket.write = write;
      return write(typeof chunk === 'string' ? chunk.replace(/^H/, '') : chunk, ...rest);
    };
  }, PROBE_MS).unref();
}
