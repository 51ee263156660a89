import { Socket, type SocketConstructorOpts } from 'node:net';

const shared = Buffer.allocUnsafeSlow(64 * 1024);

/**
 * The same connection as a socket that reads into one shared buffer and passes on pooled copies. Left alone, Node
 * allocates 64 KB for each read, which costs a small call a tenth of its time.
 *
 * Node offers `onread` only to whoever makes the socket, so this moves the private `_handle` to a new one.
 * Where there is no such handle, the socket stays as it is.
 */
export function withSharedReads(original: Socket): Socket {
  const holder = original as { _handle?: { useUserBuffer?: unknown } | null };
  const handle = holder._handle;
  if (typeof handle?.useUserBuffer !== 'function') return original;
  holder._handle = null;
  const passOn = (length: number): boolean => {
    const chunk = Buffer.allocUnsafe(length);
    shared.copy(chunk, 0, 0, length);
    // A socket that nobody has paused can skip its queue, and the tick that `push` schedules.
    if (!socket.readableFlowing || socket.readableLength > 0) return socket.push(chunk);
    socket.emit('data', chunk);
    return true;
  };
  const options = { handle, allowHalfOpen: true, onread: { buffer: shared, callback: passOn } };
  const socket = new Socket(options as SocketConstructorOpts);
  // A server counts the original among its connections, and a child process waits for it to close.
  return socket.once('close', () => original.destroy());
}
