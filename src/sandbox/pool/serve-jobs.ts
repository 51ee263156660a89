import { messageOf } from '../../base/errors.js';
import { isFastPathOn } from '../../base/fast-paths.js';
import { type Frame, FrameReader, FrameWriter, type Payload } from './frames.js';
import { GuardedOutput } from './guarded-output.js';
import { JobBatch, type Stages, withoutPause } from './job-batch.js';
import { FROM_WORKER, TO_WORKER } from './messages.js';

/** Results leave together, but do not wait for another job once this long has passed since the last left. */
const FLUSH_EVERY_MS = 0.5;
const MOST_BATCHED_JOBS = isFastPathOn('job-batches') ? 16 : 1;
/** A job with a larger body runs alone, so that the worker holds no more than one parsed. */
const MOST_BATCHED_BYTES = 64 * 1024;

export type JobOutcome = Payload | 'try again' | Error;

export interface JobHandler<Job> {
  define(id: number, value: unknown, body: Buffer): void;
  forget(id: number): void;
  read(payload: Payload): Job;
  /** Whether all that the job needs has been compiled and loaded. */
  isPrepared(job: Job): boolean;
  /** This time is not counted against the job. */
  prepare(job: Job): Promise<void>;
  /** On a second try, `announce` must be called before each piece of work that could kill the process. */
  run(job: Job, announce?: (resourceId: number) => void): Stages<JobOutcome>;
}

/** A worker's life: reads messages from standard input, and answers jobs in order on standard output. */
export async function serveJobs<Job>(createHandler: (settings: unknown) => JobHandler<Job>): Promise<void> {
  // Standard output carries frames, so a library must not print to it.
  console.log = console.info = console.debug = console.error;
  const reader = new FrameReader();
  const server = new JobServer(createHandler);
  for await (const chunk of process.stdin) await server.take(reader.read(chunk as Buffer));
  // The server has gone. An orderly exit could hang on a damaged isolate.
  process.kill(process.pid, 'SIGKILL');
}

class JobServer<Job> {
  readonly #writer = new FrameWriter();
  readonly #output = new GuardedOutput();
  readonly #batch = new JobBatch<JobOutcome>(this.#output, {
    add: (outcome) => this.#answer(outcome),
    flushIfDue: () => this.#flushIfDue(),
  });
  #flushedAt = 0;
  #handler!: JobHandler<Job>;
  /** After each notice that it is stuck, the main process takes back every other job, and then says `resume`. */
  #resumes = 0;

  constructor(private readonly createHandler: (settings: unknown) => JobHandler<Job>) {}

  async take(frames: readonly Frame[]): Promise<void> {
    for (const frame of frames) {
      if (frame.type === TO_WORKER.job && this.#takesJobs && this.#joinBatch(frame)) continue;
      this.#runBatch();
      if (frame.type !== TO_WORKER.job && frame.type !== TO_WORKER.secondTry) this.#takeOrder(frame);
      else if (this.#takesJobs) await this.#runAlone(frame);
    }
    this.#runBatch();
    this.#flush();
  }

  get #takesJobs(): boolean {
    return this.#resumes === this.#output.notices;
  }

  #takeOrder({ type, text, body }: Frame): void {
    if (type === TO_WORKER.define) this.#handler.define(...(JSON.parse(text) as [number, unknown]), body);
    else if (type === TO_WORKER.forget) this.#handler.forget(Number(text));
    else if (type === TO_WORKER.resume) this.#resumes++;
    else {
      const [settings, memoryCapBytes] = JSON.parse(text) as [unknown, number];
      this.#handler = this.createHandler(settings);
      this.#sendNow(FROM_WORKER.ready);
      this.#output.startGuard(
        memoryCapBytes,
        Uint8Array.from(this.#frame(FROM_WORKER.stuck, '', Buffer.alloc(1))),
      );
    }
  }

  #joinBatch(frame: Frame): boolean {
    if (frame.body.length > MOST_BATCHED_BYTES) return false;
    try {
      const job = this.#handler.read(frame);
      if (!this.#handler.isPrepared(job)) return false;
      if (this.#batch.add(this.#stagesOf(job)) === MOST_BATCHED_JOBS) this.#runBatch();
      return true;
    } catch {
      return false; // It fails again alone, and is answered then.
    }
  }

  #runBatch(): void {
    this.#batch.run();
    this.#flushIfDue();
  }

  #flushIfDue(): void {
    if (performance.now() - this.#flushedAt > FLUSH_EVERY_MS) this.#flush();
  }

  async #runAlone(frame: Frame): Promise<void> {
    const isSecondTry = frame.type === TO_WORKER.secondTry;
    if (isSecondTry) this.#sendNow(FROM_WORKER.began);
    try {
      const job = this.#handler.read(frame);
      if (!this.#handler.isPrepared(job)) await this.#prepare(job);
      // Nothing waits behind a second try, so it needs no guard.
      if (isSecondTry) this.#answer(withoutPause(this.#stagesOf(job, this.#announce)));
      else this.#batch.add(this.#stagesOf(job));
    } catch (error) {
      this.#answer(new Error(messageOf(error)));
    }
    this.#runBatch();
  }

  async #prepare(job: Job): Promise<void> {
    this.#sendNow(FROM_WORKER.preparing);
    this.#output.beginTask(0);
    try {
      await this.#handler.prepare(job);
    } finally {
      this.#output.endTask();
      this.#sendNow(FROM_WORKER.prepared);
    }
  }

  *#stagesOf(job: Job, announce?: (resourceId: number) => void): Stages<JobOutcome> {
    try {
      return yield* this.#handler.run(job, announce);
    } catch (error) {
      return new Error(messageOf(error));
    }
  }

  #answer(outcome: JobOutcome): void {
    if (outcome === 'try again') this.#send(FROM_WORKER.tryAgain, '');
    else if (outcome instanceof Error) this.#send(FROM_WORKER.error, outcome.message);
    else this.#send(FROM_WORKER.result, outcome.text, outcome.body);
  }

  readonly #announce = (resource: number): void => this.#sendNow(FROM_WORKER.running, String(resource));

  #sendNow(type: number, text = ''): void {
    this.#send(type, text);
    this.#flush();
  }

  #send(type: number, text: string, body?: Buffer): void {
    this.#output.write(this.#frame(type, text, body));
  }

  /** The bytes last until the next frame is made. */
  #frame(type: number, text: string, body?: Buffer): Buffer {
    this.#writer.add(type, text, body);
    const bytes = this.#writer.take();
    this.#writer.rewind();
    return bytes;
  }

  #flush(): void {
    this.#output.flush();
    this.#flushedAt = performance.now();
  }
}
