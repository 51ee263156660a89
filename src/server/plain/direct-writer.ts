import { writeSync } from 'node:fs';
import type { Socket } from 'node:net';

/**
 * Writes to a socket with one system call. Going through its stream costs a small reply a third as much again.
 *
 * Node shows a socket's file descriptor only on the private `_handle`. Where it has none, as on Windows, every
 * byte goes through the stream.
 */
export function directWriter(socket: Socket): (bytes: Buffer) => void {
  const descriptor = (socket as { _handle?: { fd?: number } | null })._handle?.fd ?? -1;
  const writeNow = (bytes: Buffer): number => {
    // The descriptor of a closed socket may belong to another file by now.
    if (descriptor < 0 || !socket.writable || socket.writableLength > 0) return 0;
    try {
      return writeSync(descriptor, bytes, 0, bytes.length);
    } catch {
      // The stream waits for a socket that is full, and closes one that is broken.
      return 0;
    }
  };
  return (bytes) => {
    const written = writeNow(bytes);
    if (written < bytes.length) socket.write(bytes.subarray(written));
  };
}
