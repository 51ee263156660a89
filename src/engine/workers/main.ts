// The entry point of a sandbox worker.
import { NO_BYTES } from '../../sandbox/pool/frames.js';
import { type JobHandler, type JobOutcome, serveJobs } from '../../sandbox/pool/serve-jobs.js';
import { Sandbox } from '../../sandbox/sandbox.js';
import { answerSeries } from './answer-series.js';
import { packResult, unpackJob } from './job-fields.js';
import type { CallJob, CheckJob, WorkerResource, WorkerSettings } from './jobs.js';
import type { Lineup } from './lineup.js';
import { type CallSetting, WorkerCall } from './worker-call.js';
import { WorkerMocks } from './worker-mocks.js';

type Job = CheckJob | CallJob;

class EngineJobs implements JobHandler<Job> {
  readonly read = unpackJob;
  readonly #mocks: WorkerMocks;
  readonly #sandbox: Sandbox;

  constructor(private readonly settings: WorkerSettings) {
    this.#mocks = new WorkerMocks(settings);
    this.#sandbox = new Sandbox(settings.limits.scriptMemoryBytes);
    this.#sandbox.warmUp();
  }

  define(id: number, resource: WorkerResource, body: Buffer): void {
    this.#mocks.define(id, resource, body);
  }

  forget(id: number): void {
    this.#mocks.forget(id);
    this.#sandbox.forget(id);
  }

  prepare(job: Job): Promise<unknown> | undefined {
    return this.#mocks.compile(job.mocks);
  }

  run(job: Job, next: () => Job | undefined, announce?: (mockId: number) => void): JobOutcome[] {
    if (job.kind === 'check')
      return [{ fields: [JSON.stringify(this.#mocks.checkResult(job.mocks[0]))], body: NO_BYTES }];
    const lineup = this.#mocks.lineup(job.mocks);
    const setting = { sandbox: this.#sandbox, limits: this.settings.limits, announce };
    const outcomes = runSeries(job, next, lineup, setting);
    return outcomes.length > 0 ? outcomes : [outcomeOf(new WorkerCall(job, lineup, setting))];
  }
}

function runSeries(
  first: CallJob,
  next: () => Job | undefined,
  lineup: Lineup,
  setting: CallSetting,
): JobOutcome[] {
  try {
    const { results, begun } = answerSeries(first, next, lineup, setting);
    const outcomes: JobOutcome[] = results.map(packResult);
    if (begun) outcomes.push(outcomeOf(new WorkerCall(begun.job, begun.lineup, setting, begun.ms)));
    return outcomes;
  } catch {
    // Any call of the series may be at fault. A second try runs alone, so only the culprit fails again.
    return ['try again'];
  }
}

function outcomeOf(call: WorkerCall): JobOutcome {
  const result = call.run();
  return call.session.wantsSecondTry ? 'try again' : packResult(result);
}

await serveJobs((settings) => new EngineJobs(settings as WorkerSettings));
