import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { atOnce, tally } from '../support/at-once.js';
import { eventually } from '../support/cli.js';
import { workersOf } from '../support/processes.js';
import { serve } from '../support/server.js';

const policyOf = (pid) =>
  execFileSync('ps', ['-o', 'class=', '-p', String(pid)], { encoding: 'utf8' }).trim();

test.runIf(process.platform === 'linux')(
  'a worker under load gets the batch policy, and the main process keeps its own',
  async () => {
    const server = await serve({ response: '() => "hi"' });
    expect((await server.call('/')).text).toBe('hi');
    const [worker] = workersOf(process.pid);
    expect(policyOf(worker)).toBe('TS');

    const replies = await atOnce(5000, (_, agent) => server.call('/', { agent }));
    expect(tally(replies.map(({ text }) => text))).toEqual({ hi: 5000 });
    await eventually(() => expect(workersOf(process.pid).map(policyOf)).toContain('B'));
    expect(policyOf(process.pid)).toBe('TS');
  },
);
