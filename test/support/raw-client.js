import { once } from 'node:events';
import { connect } from 'node:net';
import { onTestFinished } from 'vitest';

/** A connection that sends bytes as they are given. Text is Latin-1 both ways. */
export async function rawClient(port) {
  const socket = connect({ port, host: '127.0.0.1', noDelay: true, allowHalfOpen: true });
  onTestFinished(() => void socket.destroy());
  await once(socket, 'connect');
  let text = '';
  let isOver = false;
  let wake = () => {};
  const finish = () => {
    isOver = true;
    wake();
  };
  socket.on('end', finish).on('close', finish).on('error', finish);
  socket.on('data', (chunk) => {
    text += chunk.toString('latin1');
    wake();
  });
  return {
    socket,
    send: (bytes) => socket.write(bytes, 'latin1'),
    /** Gives what has come since the last read, once that fits `pattern` or the server has ended the connection. */
    async read(pattern) {
      const isDone = () => isOver || pattern?.test(text);
      while (!isDone()) await new Promise((resolve) => (wake = resolve));
      const whole = text;
      text = '';
      return whole;
    },
  };
}
