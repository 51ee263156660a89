// The entry point of a sandbox worker.
import { type Frame, NO_BYTES } from '../../sandbox/pool/frames.js';
import { type JobHandler, serveJobs } from '../../sandbox/pool/serve-jobs.js';
import { Sandbox } from '../../sandbox/sandbox.js';
import type {
  BodilessAnswer,
  CallJob,
  CallResult,
  CheckJob,
  WorkerResource,
  WorkerSettings,
} from './jobs.js';
import { WorkerCall } from './worker-call.js';
import { WorkerMocks } from './worker-mocks.js';

class EngineJobs implements JobHandler {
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

  run(job: CheckJob | CallJob, body: Buffer, announce?: (mockId: number) => void): Frame | 'try again' {
    if (job.kind === 'check') return { header: this.#mocks.checkResult(job.mocks[0]), body: NO_BYTES };
    const mocks = job.mocks.map((id) => this.#mocks.get(id));
    const call = new WorkerCall(job, body, mocks, {
      sandbox: this.#sandbox,
      limits: this.settings.limits,
      announce,
    });
    const result = call.run();
    if (call.session.wantsSecondTry) return 'try again';
    if (!result.answer) return { header: result, body: NO_BYTES };
    const { body: replyBody, ...reply } = result.answer.reply;
    const header: CallResult<BodilessAnswer> = { ...result, answer: { ...result.answer, reply } };
    return { header, body: replyBody };
  }
}

await serveJobs((settings) => new EngineJobs(settings as WorkerSettings));
