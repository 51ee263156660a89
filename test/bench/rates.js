import { median } from './numbers.js';
import { withServer } from './process.js';
import { checkAnswers } from './workloads.js';
import { wrk } from './wrk.js';

const TURN_SECONDS = 2;

function withServers([first, ...others], measure, started = []) {
  if (!first) return measure(started);
  return withServer(first.server, first.mocks, (running) =>
    withServers(others, measure, [...started, { ...first, ...running }]),
  );
}

/**
 * Calls a second for each contender, `{ server, mocks, workload?, beside? }`, with the answers checked before and after.
 * They take short turns, so that a machine whose speed drifts favours none. `beside` wraps each timed turn.
 */
export function measureRates(contenders, workload, { warmup, seconds }) {
  return withServers(
    contenders.map((each) => ({ workload, ...each })),
    async (running) => {
      for (const { port, until } of running) await until(() => checkAnswers(port, workload), 250);
      for (const each of running) await wrk(each.port, each.workload, warmup);
      const turns = running.map(() => []);
      for (let spent = 0; spent < Number(seconds); spent += TURN_SECONDS) {
        for (const [at, each] of running.entries()) turns[at].push(await timedTurn(each));
      }
      return turns.map(median);
    },
  );
}

async function timedTurn({ server, port, controlPort, workload, beside = (_port, load) => load() }) {
  const { rate, wrong } = await beside(controlPort, () => wrk(port, workload, TURN_SECONDS));
  if (wrong > 0) throw new Error(`${server.name} gave ${wrong} errors on ${workload.title}`);
  // This also waits for the calls that a slow server still holds, which would take time from the next one.
  await checkAnswers(port, workload);
  return rate;
}
