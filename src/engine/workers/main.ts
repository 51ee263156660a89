// The entry point of a sandbox worker.
import { NO_BYTES } from '../../sandbox/pool/frames.js';
import { type JobHandler, type JobOutcome, serveJobs } from '../../sandbox/pool/serve-jobs.js';
import { Sandbox } from '../../sandbox/sandbox.js';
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

  run(job: Job, announce?: (mockId: number) => void): JobOutcome {
    if (job.step === 'check')
      return { fields: [JSON.stringify(this.#mocks.checkResult(job.mocks[0]))], body: NO_BYTES };
    const mocks = job.mocks.map((id) => this.#mocks.get(id));
    const call = new WorkerCall(job, mocks, {
      sandbox: this.#sandbox,
      limits: this.settings.limits,
      announce,
    });
    const result = call.run();
    return call.session.wantsSecondTry ? 'try again' : packResult(result);
  }
}

await serveJobs((settings) => new EngineJobs(settings as WorkerSettings));
