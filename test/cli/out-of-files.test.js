import { expect, test } from 'vitest';
import { eventually, serveCli } from '../support/cli.js';
import { folderWith } from '../support/folder.js';
import { isRunning, workersOf } from '../support/processes.js';
import { rawClient } from '../support/raw-client.js';

test('a server that is out of file descriptors says so, and recovers', async () => {
  const cwd = folderWith({ 'm.json': JSON.stringify({ mocks: [{ response: '() => "<s>"' }] }) });
  const cli = await serveCli(['m.json'], { cwd, wrapper: ['sh', '-c', 'ulimit -n 128; exec "$@"', 'sh'] });
  const port = Number(new URL(cli.url).port);
  const client = await rawClient(port);
  const call = () => (client.send('GET / HTTP/1.1\r\nhost: x\r\n\r\n'), client.read(/(<s>|}\n)$/));
  expect(await call()).toContain('<s>');
  const [worker] = workersOf(cli.child.pid);
  process.kill(worker, 'SIGKILL');
  await eventually(() => expect(isRunning(worker)).toBe(false));

  const idle = [];
  for (let count = 0; count < 150; count++) idle.push(await rawClient(port));
  await idle.at(-1).read();
  expect(await call()).toMatch(/^HTTP\/1.1 503 .*too many open files.*ulimit -n/s);
  for (const { socket } of idle) socket.destroy();
  await eventually(async () => expect(await call()).toContain('<s>'));
});
