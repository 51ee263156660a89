// The entry point of a sandbox worker.
import { NO_BYTES } from '../../sandbox/pool/frames.js';
import { type Stages, withoutPause } from '../../sandbox/pool/job-batch.js';
import { type JobHandler, type JobOutcome, serveJobs } from '../../sandbox/pool/serve-jobs.js';
import { Sandbox } from '../../sandbox/sandbox.js';
import { WorkerState } from '../../sandbox/worker-state.js';
import {
  type CallJob,
  type CheckJob,
  packResult,
  unpackJob,
  type WorkerResource,
  type WorkerSettings,
} from './jobs.js';
import { WorkerCall } from './worker-call.js';
import { WorkerMocks } from './worker-mocks.js';

type Job = CheckJob | CallJob;

class EngineJobs implements JobHandler<Job> {
  readonly read = unpackJob;
  readonly #mocks: WorkerMocks;
  readonly #states = new Map<number, WorkerState>();
  readonly #sandbox: Sandbox;

  constructor(private readonly settings: WorkerSettings) {
    this.#mocks = new WorkerMocks(settings);
    this.#sandbox = new Sandbox(settings.limits);
    this.#sandbox.warmUp();
  }

  define(id: number, resource: WorkerResource, body: Buffer): void {
    if (resource.kind === 'state') this.#states.set(id, new WorkerState(id, resource.version, body));
    else if (resource.kind === 'keys') this.#sandbox.keys.define(id, body);
    else this.#mocks.define(id, resource, body);
  }

  forget(id: number): void {
    this.#mocks.forget(id);
    this.#states.delete(id);
    this.#sandbox.forget(id);
  }

  isPrepared(job: Job): boolean {
    return this.#mocks.areCompiled(job.mocks) && this.#stateOf(job)?.isIn(this.#sandbox.isolate) !== false;
  }

  async prepare(job: Job): Promise<void> {
    await this.#mocks.compile(job.mocks);
    this.#stateOf(job)?.loadInto(this.#sandbox.isolate, this.settings.limits.stateBytes);
  }

  *run(job: Job, announce?: (mockId: number) => void): Stages<JobOutcome> {
    if (job.step === 'check')
      return { text: JSON.stringify(this.#mocks.checkResult(job.mocks[0])), body: NO_BYTES };
    const state = this.#stateOf(job);
    if (state?.isIn(this.#sandbox.isolate) === false) return packResult({ matched: [], seenState: {} });
    const mocks = job.mocks.map((id) => this.#mocks.get(id));
    const call = new WorkerCall(job, mocks, {
      sandbox: this.#sandbox,
      limits: this.settings.limits,
      state,
      announce,
    });
    // Calls change the state one after another, each only if it ends well.
    const result = state ? withoutPause(call.run()) : yield* call.run();
    yield;
    if (call.session.wantsKeys) return packResult({ matched: [], wantsKeys: true });
    return call.session.wantsSecondTry ? 'try again' : packResult(result);
  }

  #stateOf(job: Job): WorkerState | undefined {
    return job.step === 'check' || job.state === undefined ? undefined : this.#states.get(job.state);
  }
}

await serveJobs((settings) => new EngineJobs(settings as WorkerSettings));
