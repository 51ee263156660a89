import { median } from './numbers.js';
import { withServer } from './process.js';
import { checkAnswers, portFor } from './workloads.js';
import { wrk } from './wrk.js';

const TURN_SECONDS = 2;
const WARM_UP_STEP_SECONDS = 5;
/** A step of the warm-up has risen when it beats every earlier one by this factor. */
const RISE = 1.03;

/** Starts each server under test, `{ server, mocks, workload, beside?, ...settings }`, and gives `measure` the running ones. */
export function withServers([first, ...others], measure, started = []) {
  if (!first) return measure(started);
  const next = (running) => withServers(others, measure, [...started, { ...first, ...running }]);
  return withServer(first.server, first.mocks, next, first);
}

const check = (running) =>
  running.workload.once?.(running) ?? checkAnswers(portFor(running, running.workload), running.workload);

/** Waits until the server answers its workload rightly. */
export const ready = (running) =>
  running.until(async () => {
    await running.workload.prepare?.(running);
    await check(running);
  }, 250);

async function oneByOne(running, seconds) {
  const started = performance.now();
  let count = 0;
  for (; performance.now() - started < seconds * 1000; count++) await running.workload.once(running);
  return { rate: (count / (performance.now() - started)) * 1000, wrong: 0 };
}

/** Loads the server and gives its rate. Throws if an answer is wrong. */
export async function turn(running, seconds = TURN_SECONDS) {
  const { server, workload } = running;
  const { rate, wrong } = await (workload.once
    ? oneByOne(running, seconds)
    : wrk(portFor(running, workload), workload, seconds));
  if (wrong > 0) throw new Error(`${server.name} gave ${wrong} errors on ${workload.title}`);
  // This also waits for the calls that a slow server still holds, which would take time from the next one.
  await check(running);
  return rate;
}

/**
 * Loads the server until its rate stops rising, for at most `warmup` seconds. A rate can pause and rise again,
 * so it must be flat for three steps, or for two while it is below the rate `farBehind`.
 */
export async function warmUp(running, { warmup }, farBehind = 0) {
  await ready(running);
  const step = Math.min(WARM_UP_STEP_SECONDS, Number(warmup));
  const patience = (rate) => (rate < farBehind ? 2 : 3);
  let [rate, seconds, flatSteps] = [0, 0, 0];
  for (; flatSteps < patience(rate) && seconds < Number(warmup); seconds += step) {
    const latest = await turn(running, step);
    flatSteps = latest > rate * RISE ? 0 : flatSteps + 1;
    rate = Math.max(rate, latest);
  }
  return { rate, seconds, capped: flatSteps < patience(rate) };
}

/** The median rate of each. They take short turns, so that a machine whose speed drifts favours none. `beside` wraps each turn. */
export async function takeTurns(subjects, { seconds }) {
  const turns = subjects.map(() => []);
  for (let spent = 0; spent < Number(seconds); spent += TURN_SECONDS) {
    for (const [at, each] of subjects.entries()) {
      turns[at].push(await (each.beside?.(each.controlPort, () => turn(each)) ?? turn(each)));
    }
  }
  return turns.map(median);
}

/** Calls a second for each server under test, once it is warm. */
export function measureRates(subjects, workload, options) {
  return withServers(
    subjects.map((each) => ({ workload, ...each })),
    async (running) => {
      for (const each of running) await ready(each);
      for (const each of running) await warmUp(each, options);
      return takeTurns(running, options);
    },
  );
}
