import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { expect, onTestFinished } from 'vitest';
import { freePort } from '../../bench/process.js';
import { eventually, serveCli } from '../../support/cli.js';
import { startRedis } from '../../support/redis-server.js';
import { send } from '../../support/server.js';

/** A Redis that ends with the running test. */
export async function testRedis(options) {
  const redis = await startRedis(options);
  onTestFinished(() => redis.close());
  return redis;
}

/** The built command line on 127.0.0.`number`. To what `serveCli` gives it adds ways to call it. */
export async function startReplica({ url, port }, number, args = [], options = {}) {
  const host = `127.0.0.${number}`;
  const cli = await serveCli(['--redis', url, '--host', host, '--port', String(port), ...args], options);
  const control = (path, request) => send(cli.controlUrl + path, request);
  return Object.assign(cli, {
    host,
    control,
    call: (path, { port: other = port, ...request } = {}) => send(`http://${host}:${other}${path}`, request),
    get: async (path) => (await control(path)).json,
    remove: (name) => control(`/api/mocks/${name}`, { method: 'DELETE' }),
    edit: (name, json) => control(`/api/mocks/${name}`, { method: 'PUT', json }),
    async add(json) {
      const reply = await control('/api/mocks', { json });
      if (reply.status !== 201) throw new Error(`${reply.status}: ${reply.json.detail}`);
      return reply.json;
    },
  });
}

/** A Redis and replicas that start at the same time. `join` starts one more. */
export async function startCluster({ count = 3, args = [], cwd } = {}) {
  const redis = await testRedis();
  const shared = { url: redis.url, port: await freePort() };
  const join = (number, more = args, options = { cwd }) => startReplica(shared, number, more, options);
  const replicas = await Promise.all(Array.from({ length: count }, (_, at) => join(at + 1)));
  return { redis, replicas, join, ...shared };
}

export const textsOf = (replicas, path, request) =>
  Promise.all(replicas.map(async (replica) => (await replica.call(path, request)).text));

export const expectHealth = (replicas, health) =>
  eventually(async () => {
    for (const replica of replicas) expect(await replica.get('/health')).toMatchObject(health);
  });

/** A way to `redis` that can be cut. `loseReplyTo` lets the next command that holds a text through, and cuts its reply. */
export async function faultyRoute(redis) {
  const sockets = new Set();
  const route = { isCut: false, loseReplyTo: undefined };
  const server = createServer((client) => {
    if (route.isCut) return void client.destroy();
    const upstream = connect(redis.port, '127.0.0.1');
    let isDoomed = false;
    for (const socket of [client, upstream]) {
      sockets.add(socket);
      socket.on('error', () => {}).on('close', () => [client, upstream].forEach((each) => each.destroy()));
    }
    client.on('data', (bytes) => {
      if (route.loseReplyTo && bytes.includes(route.loseReplyTo))
        [isDoomed, route.loseReplyTo] = [true, undefined];
      upstream.write(bytes);
    });
    upstream.on('data', (bytes) => (isDoomed ? client.destroy() : client.write(bytes)));
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  route.url = `redis://127.0.0.1:${server.address().port}`;
  route.cut = () => {
    route.isCut = true;
    for (const socket of sockets) socket.destroy();
  };
  onTestFinished(() => {
    route.cut();
    server.close();
  });
  return route;
}
