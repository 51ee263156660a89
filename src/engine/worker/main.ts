// The entry point of a sandbox worker.
import { NO_BYTES, type Payload } from '../../sandbox/pool/frames.js';
import { type JobHandler, serveJobs } from '../../sandbox/pool/serve-jobs.js';
import { Sandbox } from '../../sandbox/sandbox.js';
import { packResult, unpackJob } from './job-fields.js';
import type { CallJob, CheckJob, WorkerResource, WorkerSettings } from './jobs.js';
import { WorkerCall } from './worker-call.js';
import { WorkerMocks } from './worker-mocks.js';

class EngineJobs implements JobHandler<CheckJob | CallJob> {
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

  prepare(job: CheckJob | CallJob): Promise<unknown> | undefined {
    return this.#mocks.compile(job.mocks);
  }

  run(job: CheckJob | CallJob, announce?: (mockId: number) => void): Payload | 'try again' {
    if (job.kind === 'check')
      return { fields: [JSON.stringify(this.#mocks.checkResult(job.mocks[0]))], body: NO_BYTES };
    const call = new WorkerCall(job, this.#mocks.lineup(job.mocks), {
      sandbox: this.#sandbox,
      limits: this.settings.limits,
      announce,
    });
    const result = call.run();
    return call.session.wantsSecondTry ? 'try again' : packResult(result);
  }
}

await serveJobs((settings) => new EngineJobs(settings as WorkerSettings));
