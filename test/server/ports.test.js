import { once } from 'node:events';
import { Agent } from 'node:http';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { eventually } from '../support/cli.js';
import { send, serve } from '../support/server.js';

async function occupy(port = 0) {
  const other = createServer().listen(port, '127.0.0.1');
  await once(other, 'listening');
  onTestFinished(() => other.close());
  return other.address().port;
}

const remove = (server, name) => server.control(`/api/mocks/${name}`, { method: 'DELETE' });
const names = (server) => server.engine.mocks.definitions().map(({ name }) => name);

test('a port opens with its first mock and is released with its last', async () => {
  const server = await serve();
  const { port } = await server.add({ name: 'a', port: 0, path: '/a' });
  await server.add({ name: 'b', port, path: '/b' });
  const agent = new Agent({ keepAlive: true });
  await remove(server, 'a');
  expect((await server.call('/b', { port, agent })).status).toBe(200);
  await remove(server, 'b');
  expect((await server.call('/b', { port, agent })).status).toBe(404);
  await expect(server.call('/b', { port })).rejects.toThrow('ECONNREFUSED');
  expect(await occupy(port)).toBe(port);
});

test('a taken port refuses the whole batch, and leaves no port open', async () => {
  const server = await serve();
  const { port: free } = await server.add({ name: 'probe', port: 0 });
  await remove(server, 'probe');
  const taken = await occupy();
  expect(await server.refusal([{ port: free }, { name: 'late', port: taken }])).toContain(
    `mock "late": port: port ${taken} is already in use`,
  );
  expect(names(server)).toEqual([]);
  expect(await occupy(free)).toBe(free);
});

test('the control port is refused for a mock, and a taken one stops the start', async () => {
  const server = await serve();
  expect(await server.refusal({ port: server.controlPort })).toContain('is the control port');
  await expect(serve([], { controlPort: server.controlPort })).rejects.toThrow(
    /--control-port: port \d+ is already in use/,
  );
});

test('a port serves HTTP or HTTPS, and an edit can switch it', async () => {
  const server = await serve();
  const { port } = await server.add({ name: 'a', port: 0, body: 'plain' });
  expect(await server.refusal({ port, https: true })).toContain('serves plain HTTP for mock "a"');
  await server.control('/api/mocks/a', { method: 'PUT', json: { https: true, body: 'secure' } });
  expect((await send(`https://127.0.0.1:${port}/`, { rejectUnauthorized: false })).text).toBe('secure');
});

test('of concurrent additions of one name, exactly one succeeds', async () => {
  const server = await serve();
  const replies = await Promise.all(
    [1, 2, 3, 4].map(() =>
      server.control('/api/mocks', { json: { name: 'a', port: 0, response: '() => 1' } }),
    ),
  );
  expect(replies.map(({ status }) => status).sort((a, b) => a - b)).toEqual([201, 409, 409, 409]);
});

test('every fault of a batch is reported at once', async () => {
  const server = await serve();
  const detail = await server.refusal([
    { name: 'a', statusCod: 1, response: '() =>' },
    { name: 'b', path: '/x?y', bodyFile: 'missing.txt' },
  ]);
  expect(detail.split('\n')).toEqual([
    expect.stringMatching(/"a".*statusCode/),
    expect.stringMatching(/"a": response/),
    expect.stringMatching(/"b": bodyFile/),
    expect.stringMatching(/"b": path/),
  ]);
});

test('unnamed mocks get readable, distinct names', async () => {
  const server = await serve([
    { method: 'POST', path: '/orders/:id' },
    { name: 'post-orders-id-2' },
    { method: 'POST', path: '/orders/:id' },
    {},
  ]);
  expect(names(server)).toEqual(['post-orders-id', 'post-orders-id-2', 'post-orders-id-3', 'mock']);
});

test('a call under way finishes when its mock is removed', async () => {
  const server = await serve();
  const { port } = await server.add({
    name: 'slow',
    port: 0,
    delay: 500,
    response: '(req, { state }) => (state.seen = "late")',
  });
  const call = server.call('/', { port });
  await eventually(async () => expect((await server.control(`/api/state/${port}`)).text).toContain('late'));
  await remove(server, 'slow');
  expect((await call).text).toBe('late');
});
