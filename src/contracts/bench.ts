import type { ContractDefinition } from './format/contract-definition.js';
import type { Suite } from './format/read-suite.js';
import type { Engine } from '../engine/engine.js';
import { type Duration, parseDuration } from '../model/duration.js';
import { Judge } from './checks/judge.js';
import { type ContractResult, failsTheRun } from './contract-result.js';
import { Journey } from './journey.js';
import { Provider } from './provider.js';
import { type RunOptions, upToContract } from './run-suites.js';
import { type BenchFigures, Tally } from './tally.js';

const USUAL_RUNS = 100;

export interface BenchOptions extends RunOptions {
  /** No run begins after this long. Without it, `runs` is 100 by default. */
  duration?: Duration;
  /** How many runs are under way at a time. The default is 1. */
  concurrency?: number;
  /** Ends the benchmark early. */
  signal?: AbortSignal;
}

export interface BenchReport {
  /** The results of the first, fully checked run. If one of them fails the run, nothing is measured. */
  trial: ContractResult[];
  runs: number;
  elapsedMs: number;
  contracts: BenchFigures[];
  /** The calls of one run, added up. */
  journey: BenchFigures;
}

interface Plan {
  suite: Suite;
  steps: { contract: ContractDefinition; tally: Tally }[];
  values: Record<string, unknown>;
}

/** Tests the contracts once, and then repeats them with only the status and the captures checked. */
export async function bench(
  engine: Engine,
  given: readonly Suite[],
  options: BenchOptions,
): Promise<BenchReport> {
  const { run: first = 1, duration, concurrency = 1, contract: alone, signal } = options;
  const { runs: most = duration === undefined ? USUAL_RUNS : Infinity } = options;
  const suites = upToContract(given, alone);
  const provider = new Provider(options, engine.options.limits.bodyBytes, true);
  const trial: ContractResult[] = [];
  const plans: Plan[] = [];
  for (const suite of suites) {
    const journey = new Journey(provider, new Judge(engine), options, first);
    await journey.enter(suite);
    const repeated = alone === undefined ? suite.contracts : suite.contracts.slice(-1);
    for (const contract of suite.contracts) trial.push(await journey.test(suite, contract));
    const captures = suite.contracts
      .slice(0, -repeated.length)
      .flatMap(({ capture = {} }) => Object.keys(capture));
    const kept = Object.entries(journey.values.context.values).filter(([name]) => captures.includes(name));
    const steps = repeated.map((contract) => ({ contract, tally: new Tally(contract.name) }));
    plans.push({ suite, steps, values: { ...options.values, ...Object.fromEntries(kept) } });
  }

  const whole = new Tally('whole journey');
  const started = performance.now();
  const deadline = started + (duration === undefined ? Infinity : parseDuration(duration));
  let runs = 0;
  const repeat = async (): Promise<void> => {
    while (runs < most && performance.now() < deadline && !signal?.aborted) {
      const run = first + ++runs;
      const results: ContractResult[] = [];
      for (const { suite, steps, values } of plans) {
        const journey = new Journey(provider, undefined, { ...options, values }, run);
        await journey.enter(suite);
        for (const { contract, tally } of steps)
          results.push(tally.addResult(await journey.test(suite, contract)));
      }
      whole.addJourney(results);
      // A run in which nothing was sent has not let timers and signals through.
      if (results.every(({ request }) => request === undefined)) await new Promise(setImmediate);
    }
  };
  if (!trial.some(failsTheRun)) await Promise.all(Array.from({ length: concurrency }, repeat));
  provider.close();
  const contracts = plans.flatMap(({ steps }) => steps.map(({ tally }) => tally.figures()));
  return { trial, runs, elapsedMs: performance.now() - started, contracts, journey: whole.figures() };
}
