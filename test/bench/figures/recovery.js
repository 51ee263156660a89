import { setTimeout } from 'node:timers/promises';
import { workersOf } from '../../support/processes.js';
import { whole } from '../numbers.js';
import { withServer } from '../process.js';
import { mockwright } from '../servers/mockwright.js';
import { checkAnswers, workloads } from '../workloads.js';
import { wrk } from '../wrk.js';
import { MOST_MB } from './memory.js';
import { validating } from './validation.js';

const KILLS = 3;
const SECONDS_PER_KILL = 4;
/** Longer than a spare worker stays without work. */
const SECONDS_TO_SETTLE = 40;

/** A new worker is silent while it compiles the schema, which starts spare ones. They must end under load. */
export async function recovery(_options, report) {
  await withServer(mockwright, validating, async ({ port, pid, until, memoryMb }) => {
    await until(() => checkAnswers(port, workloads.soap));
    const load = wrk(port, workloads.soap, KILLS * SECONDS_PER_KILL + SECONDS_TO_SETTLE + 1);
    const samples = [];
    const watch = async (seconds) => {
      for (let second = 0; second < seconds; second++) {
        await setTimeout(1000);
        samples.push(memoryMb());
      }
    };
    for (let kill = 0; kill < KILLS; kill++) {
      await watch(SECONDS_PER_KILL);
      for (const worker of workersOf(pid)) process.kill(worker, 'SIGKILL');
    }
    await watch(SECONDS_TO_SETTLE);
    const { requests, wrong, timeouts } = await load;
    const failed = wrong + timeouts;
    await checkAnswers(port, workloads.soap);
    report(
      `workers killed ${KILLS} times under load: failed calls`,
      `${failed} of ${whole(requests)}`,
      'none',
      failed === 0,
    );
    report(
      `the same: peak memory → ${SECONDS_TO_SETTLE} s after the last kill`,
      `${whole(Math.max(...samples))} → ${whole(samples.at(-1))} MB`,
      `back under ${MOST_MB} MB`,
      samples.at(-1) < MOST_MB,
    );
  });
}
