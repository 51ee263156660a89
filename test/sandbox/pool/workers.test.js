import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { atOnce } from '../../support/at-once.js';
import { eventually, serveCli } from '../../support/cli.js';
import { isRunning, workersOf } from '../../support/processes.js';
import { folderWith, send } from '../../support/server.js';

const counter = { path: '/count', response: '(req, { state }) => (state.count = (state.count ?? 0) + 1)' };

const serveFile = (mocks, ...flags) =>
  serveCli([
    join(folderWith({ 'mocks.json': JSON.stringify({ version: 1, mocks }) }), 'mocks.json'),
    ...flags,
  ]);

describe('workers', () => {
  test('are not started for static mocks', async () => {
    const cli = await serveFile([{ body: 'static' }]);
    await send(cli.url);
    expect(workersOf(cli.child.pid)).toEqual([]);
  });

  test('can be killed under load without a failed call or a lost update', async () => {
    const cli = await serveFile([counter, { path: '/echo', response: 'req => req.query.n' }]);
    const killed = [];
    const replies = await atOnce(900, async (index, agent) => {
      const reply = await send(`${cli.url}${index % 3 ? `/echo?n=${index}` : '/count'}`, { agent });
      if (index === 100 || index === 700) {
        for (const pid of workersOf(cli.child.pid)) killed.push(process.kill(pid, 'SIGKILL'));
      }
      return reply;
    });
    expect(killed.length).toBeGreaterThan(0);
    expect(
      replies.filter((reply, index) => reply.status !== 200 || (index % 3 && reply.json !== index)),
    ).toEqual([]);
    expect((await send(`${cli.url}/count`)).json).toBe(301);
  });

  test.each(['SIGTERM', 'SIGKILL'])('do not outlive a server that gets %s', async (signal) => {
    const cli = await serveFile([counter]);
    await send(`${cli.url}/count`);
    const workers = workersOf(cli.child.pid);
    expect(workers).toHaveLength(1);
    await cli.stop(signal);
    await eventually(() => expect(workers.filter(isRunning)).toEqual([]));
  });

  test('do not outlive a killed server while they are stuck in a script', async () => {
    const cli = await serveFile(
      [
        { path: '/quick', response: '() => 1' },
        { path: '/loop', response: '() => { for (;;); }' },
      ],
      '--script-timeout',
      '10m',
    );
    await send(`${cli.url}/quick`);
    const stuck = send(`${cli.url}/loop`).catch(() => 'cut');
    // A spare worker appears only once the first is stuck, and then it serves the other calls.
    await eventually(async () => {
      void send(`${cli.url}/quick`).catch(() => 'cut');
      expect(workersOf(cli.child.pid).length).toBeGreaterThan(1);
    });
    const workers = workersOf(cli.child.pid);
    await cli.stop('SIGKILL');
    expect(await stuck).toBe('cut');
    await eventually(() => expect(workers.filter(isRunning)).toEqual([]));
  });
});

describe('a spare worker', () => {
  function freeze(pid) {
    process.kill(pid, 'SIGSTOP');
    onTestFinished(() => {
      if (isRunning(pid)) process.kill(pid, 'SIGCONT');
    });
  }

  /** A server whose first worker is frozen with a call in `held`, and whose second is idle. */
  async function serveWithSpare() {
    const cli = await serveFile([{ response: 'req => req.query.n' }], '--script-timeout', '10m');
    const echo = async (n, agent) => (await send(`${cli.url}/?n=${n}`, { agent })).text;
    await echo('warm');
    const [first] = workersOf(cli.child.pid);
    freeze(first);
    const held = [];
    let answered = 0;
    await eventually(() => {
      if (workersOf(cli.child.pid).length === 1) held.push(echo('held').finally(() => answered++));
      expect(answered).toBeGreaterThan(0);
    });
    await echo('idle');
    return { cli, echo, held, first, spare: workersOf(cli.child.pid).find((pid) => pid !== first) };
  }

  test('that dies with the first one gets no call blamed for it', async () => {
    const { cli, held, first, spare } = await serveWithSpare();
    freeze(spare);
    process.kill(first, 'SIGKILL');
    await eventually(() => expect(cli.stderr).toContain('a sandbox worker died'));
    process.kill(spare, 'SIGKILL');
    expect(new Set(await Promise.all(held))).toEqual(new Set(['held']));
  });

  test('takes the waiting calls when the first one stalls again', async () => {
    const { echo, held, first } = await serveWithSpare();
    process.kill(first, 'SIGCONT');
    await Promise.all(held);
    freeze(first);
    const answers = [];
    const calls = atOnce(100, async (index, agent) => answers.push(await echo(index, agent)));
    await eventually(() => expect(answers).not.toEqual([]));
    process.kill(first, 'SIGCONT');
    await calls;
    expect(new Set(answers).size).toBe(100);
  });
});
