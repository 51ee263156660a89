import { once } from 'node:events';
import { Agent } from 'node:http';
import { createServer } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { freePort } from '../../bench/process.js';
import { eventually } from '../../support/cli.js';
import { folderWith } from '../../support/folder.js';
import { expectHealth, faultyRoute, startCluster, startReplica, textsOf } from './replicas.js';

const MOST_CALLS_PER_LOOP = 20_000;

const PLAIN = { name: 'plain', path: '/plain', body: 'plain' };
const COUNTER = { path: '/next', response: '(req, { state }) => String((state.n = (state.n ?? 0) + 1))' };
const namesOn = async (replica) => (await replica.get('/api/mocks')).map(({ name }) => name);

/** Two loops of calls for each replica and path, until `stop`. `replies` grows by path. */
function load(replicas, paths) {
  const agent = new Agent({ keepAlive: true });
  const replies = Object.fromEntries(paths.map((path) => [path, []]));
  let isStopped = false;
  const loop = async (replica, path) => {
    for (let sent = 0; !isStopped && sent < MOST_CALLS_PER_LOOP; sent++) {
      const { status, text } = await replica.call(path, { agent }).catch(() => ({ status: 'broken' }));
      replies[path].push({ status, text, replica });
      if (status === 'broken') return;
    }
  };
  const loops = [...replicas, ...replicas].flatMap((replica) => paths.map((path) => loop(replica, path)));
  const stop = async () => {
    isStopped = true;
    await Promise.all(loops);
    agent.destroy();
  };
  onTestFinished(stop);
  /** Waits for 30 more replies with this status. */
  const more = (path, status) => {
    const from = replies[path].length;
    return eventually(() =>
      expect(replies[path].slice(from).filter((reply) => reply.status === status).length).toBeGreaterThan(30),
    );
  };
  return { replies, stop, more };
}

const statusesOf = (replies) => [...new Set(replies.map(({ status }) => status))].sort((a, b) => a - b);

test('a replica is killed under load: the others go on, nothing is given twice, and its successor catches up', async () => {
  const { replicas, join } = await startCluster();
  const [a, b, doomed] = replicas;
  await doomed.add([PLAIN, COUNTER, { name: 'limited', path: '/limited', maxUses: 1_000_000 }]);
  const { replies, stop, more } = load(replicas, ['/plain', '/next', '/limited']);
  await eventually(() =>
    expect(replies['/next'].filter(({ replica }) => replica === doomed).length).toBeGreaterThan(10),
  );
  await doomed.stop('SIGKILL');
  await more('/next', 200);
  await a.add({ name: 'later', path: '/later', body: 'later' });
  await stop();

  expect(
    statusesOf(
      Object.values(replies)
        .flat()
        .filter(({ replica }) => replica !== doomed),
    ),
  ).toEqual([200]);
  const answered = (path) => replies[path].filter(({ status }) => status === 200);
  expect(new Set(answered('/next').map(({ text }) => text)).size).toBe(answered('/next').length);
  // Each of the killed replica's two loops may have taken a use that it never answered with.
  const spent = 1_000_000 - (await b.get('/api/mocks/limited/status')).usesLeft;
  expect([0, 1, 2]).toContain(spent - answered('/limited').length);
  expect(await textsOf([a, b, await join(3)], '/later')).toEqual(['later', 'later', 'later']);
});

test('Redis is killed under load and comes back empty: plain mocks never fail, and all recovers', async () => {
  const cwd = folderWith({ 'body.txt': 'from a file' });
  const { redis, replicas, join, port } = await startCluster({ cwd });
  const scenario = { name: 'door', path: '/plains', scenario: { name: 'door', requiredState: 'open' } };
  await replicas[0].add([
    PLAIN,
    COUNTER,
    scenario,
    { path: '/limited', maxUses: 1_000_000 },
    { path: '/file', bodyFile: 'body.txt' },
  ]);
  const names = await namesOn(replicas[0]);
  const { replies, stop, more } = load(replicas, ['/plain', '/next', '/limited']);
  await more('/next', 200);

  await redis.kill();
  await more('/limited', 503);
  await more('/plain', 200);
  await expectHealth(replicas, {
    status: 'degraded',
    redis: 'down',
    problems: [expect.stringContaining('ECONNREFUSED')],
  });
  const [a] = replicas;
  expect([(await a.control('/health')).status, (await a.control('/health?strict')).status]).toEqual([
    200, 503,
  ]);
  const refused = [
    a.call('/limited'),
    a.call('/next'),
    a.control('/api/calls'),
    a.control('/api/mocks', { json: {} }),
    a.remove('plain'),
  ];
  for (const { status, json } of await Promise.all(refused))
    expect([status, json.detail]).toEqual([
      503,
      expect.stringContaining('Redis is unavailable (ECONNREFUSED)'),
    ]);
  const missed = await a.call('/plainx');
  expect([missed.status, missed.json.nearMisses.map(({ mock }) => mock)]).toEqual([
    404,
    expect.arrayContaining(['door']),
  ]);

  await redis.start();
  await expectHealth(replicas, { status: 'ok', redis: 'up' });
  await more('/next', 200);
  await stop();
  expect(statusesOf(replies['/plain'])).toEqual([200]);
  expect(statusesOf([...replies['/next'], ...replies['/limited']])).toEqual([200, 503]);
  const all = [...replicas, await join(4, [], { cwd: folderWith() })];
  for (const replica of all) expect(await namesOn(replica)).toEqual(names);
  expect(await textsOf(all, '/file')).toEqual(Array(4).fill('from a file'));
  await a.control(`/api/state/${port}`, { method: 'DELETE' });
  expect(new Set(await textsOf(all, '/next'))).toEqual(new Set(['1', '2', '3', '4']));
});

test('a Redis that hangs is given up, and taken back with all its data', async () => {
  const { redis, replicas } = await startCluster({ count: 1 });
  const [a] = replicas;
  await a.add([PLAIN, COUNTER]);
  expect((await a.call('/next')).text).toBe('1');
  redis.signal('SIGSTOP');
  const [plain, next] = await Promise.all([a.call('/plain'), a.call('/next')]);
  expect([plain.status, next.status, next.json.detail]).toEqual([
    200,
    503,
    expect.stringContaining('stopped answering'),
  ]);
  redis.signal('SIGCONT');
  await expectHealth(replicas, { status: 'ok' });
  expect((await a.call('/next')).text).toBe('2');
  expect((await a.get('/api/calls')).total).toBe(4);
});

test('a Redis that is full is reported, and no call is lost once it has room', async () => {
  const { redis, replicas } = await startCluster({ count: 1 });
  const [a] = replicas;
  await a.add([PLAIN, { path: '/once', maxUses: 1 }]);
  await redis.command('config', 'set', 'maxmemory', '1');
  await expectHealth(replicas, { status: 'degraded', problems: [expect.stringContaining('out of memory')] });
  const [plain, once] = [await a.call('/plain'), await a.call('/once')];
  expect([plain.status, once.status, once.json.detail]).toEqual([
    200,
    503,
    expect.stringContaining('maxmemory'),
  ]);
  await redis.command('config', 'set', 'maxmemory', '0');
  await expectHealth(replicas, { status: 'ok' });
  expect([(await a.call('/once')).status, (await a.get('/api/calls')).total]).toEqual([200, 3]);
});

test('a replica that hangs delays a change for a bounded time, and catches up when it wakes', async () => {
  const { replicas } = await startCluster({ count: 2 });
  const [a, b] = replicas;
  await a.add(PLAIN);
  b.child.kill('SIGSTOP');
  await a.edit('plain', { ...PLAIN, body: 'new' });
  expect((await a.get('/api/calls')).total).toBe(0);
  await eventually(() => expect(a.stdout + a.stderr).toContain('went on without 1 of the other replicas'));
  b.child.kill('SIGCONT');
  await eventually(async () => expect((await b.call('/plain')).text).toBe('new'));
});

test('a looping script holds the state no longer than its time limit', async () => {
  const { replicas } = await startCluster({ count: 2 });
  await replicas[0].add([
    COUNTER,
    { path: '/loop', response: '(req, { state }) => { state.n = -9; for (;;); }' },
  ]);
  const looping = replicas[0].call('/loop');
  let last = 0;
  for (let isOver = false; !isOver && last < 20_000;) {
    expect((await replicas[1].call('/next')).text).toBe(String(++last));
    isOver = (await Promise.race([looping, Promise.resolve(false)])) !== false;
  }
  expect([(await looping).status, (await replicas[0].call('/next')).text]).toEqual([500, String(last + 1)]);
});

/** A cluster of one, and a second replica whose way to Redis can be cut. */
async function withRemoteReplica(options) {
  const cluster = await startCluster({ count: 1, ...options });
  const route = await faultyRoute(cluster.redis);
  const remote = await startReplica({ url: route.url, port: cluster.port }, 2, options?.args, options);
  return { ...cluster, local: cluster.replicas[0], remote, route };
}

test('a replica that was cut off catches up, and keeps trying a port that was taken meanwhile', async () => {
  const { local, remote, route } = await withRemoteReplica();
  await local.add([PLAIN, { name: 'gone', path: '/gone' }]);
  route.cut();
  await expectHealth([remote], { redis: 'down' });
  const port = await freePort();
  const squatter = createServer().listen(port, remote.host);
  await once(squatter, 'listening');
  await local.remove('gone');
  for (let at = 0; at < 70; at++) await local.edit('plain', { ...PLAIN, body: `edit ${at}` });
  await local.add({ name: 'other', port, body: 'other' });

  route.isCut = false;
  await expectHealth([remote], {
    status: 'degraded',
    redis: 'up',
    problems: [expect.stringContaining(`port ${port} is already in use`)],
  });
  expect([await namesOn(remote), (await remote.call('/plain')).text]).toEqual([
    ['plain', 'other'],
    'edit 69',
  ]);
  await expect(local.add({ port })).rejects.toThrow(/^503.*was stored, but not every replica serves it/);
  squatter.close();
  await expectHealth([remote], { status: 'ok' });
  expect((await remote.call('/', { port })).text).toBe('other');
});

test('an old snapshot is brought forward, and a change made on top of it is kept', async () => {
  const { redis, local, remote, route, join } = await withRemoteReplica();
  await local.add([PLAIN, { name: 'gone', path: '/gone' }]);
  await redis.command('save');
  await local.remove('gone');
  await local.edit('plain', { ...PLAIN, body: 'edited' });
  await local.add({ name: 'after', path: '/after', maxUses: 1 });
  route.cut();
  await Promise.all([local.stop(), redis.kill()]);
  await redis.start();
  const fresh = await join(3);
  await fresh.add({ name: 'on-top', path: '/on-top', maxUses: 1 });

  route.isCut = false;
  await eventually(async () => {
    for (const replica of [remote, fresh])
      expect(await namesOn(replica)).toEqual(['plain', 'on-top', 'after']);
  });
  expect(await textsOf([remote, fresh], '/plain')).toEqual(['edited', 'edited']);
  await Promise.all([remote.call('/after'), fresh.call('/on-top')]);
  expect((await fresh.get('/api/status')).mocks.map(({ hits }) => hits)).toEqual([2, 1, 1]);
});

test("a new replica that is first on an empty Redis does not cost the others' mocks or edits", async () => {
  const cwd = folderWith({ 'm.json': JSON.stringify({ version: 1, mocks: [PLAIN, { path: '/same' }] }) });
  const { redis, local, remote, route, join } = await withRemoteReplica({ cwd, args: ['m.json'] });
  await local.edit('plain', { ...PLAIN, body: 'edited' });
  await local.add({ name: 'added', path: '/added' });
  route.cut();
  await local.stop();
  await redis.command('flushall');
  const fresh = await join(3);

  route.isCut = false;
  await eventually(async () => {
    for (const replica of [remote, fresh]) expect(await namesOn(replica)).toEqual(['plain', 'same', 'added']);
  });
  expect(await textsOf([remote, fresh], '/plain')).toEqual(['edited', 'edited']);
});

test('a shared mock that does not compile here is reported, and does not stop the others', async () => {
  const { redis, replicas, join } = await startCluster({ count: 1 });
  await replicas[0].add([PLAIN, { name: 'newer', path: '/newer' }]);
  const entry = JSON.parse(await redis.command('hget', 'mockwright:mocks', '"newer"'));
  entry.definition = entry.definition.replace('{', '{"futureField":1,');
  await redis.command('hset', 'mockwright:mocks', '"newer"', JSON.stringify(entry));
  const late = await join(2);
  await expectHealth([late], {
    status: 'degraded',
    problems: [expect.stringContaining('1 of the shared mocks')],
  });
  expect(late.stderr + late.stdout).toContain('futureField');
  expect((await late.call('/plain')).text).toBe('plain');
  await replicas[0].remove('newer');
  expect(await late.get('/health')).toEqual({ status: 'ok', redis: 'up' });
});
