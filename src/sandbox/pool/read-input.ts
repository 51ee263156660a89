import { Socket, type SocketConstructorOpts } from 'node:net';

/**
 * Gives `take` each chunk of standard input, and resolves at its end. While a promise from `take` is pending,
 * nothing more is read. `process.stdin` would allocate 64 KB for each chunk, and pass it through several ticks.
 */
export function readInput(take: (chunk: Buffer) => Promise<void> | undefined): Promise<void> {
  const buffer = Buffer.allocUnsafeSlow(256 * 1024);
  const callback = (length: number): boolean => {
    const waiting = take(Buffer.from(buffer.subarray(0, length)));
    void waiting?.then(() => input.resume());
    return !waiting;
  };
  const input = new Socket({ fd: 0, writable: false, onread: { buffer, callback } } as SocketConstructorOpts);
  // A socket that fails also closes.
  return new Promise((resolve) =>
    input
      .on('error', () => undefined)
      .once('close', () => resolve())
      .resume(),
  );
}
