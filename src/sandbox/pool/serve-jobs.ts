import { writeSync } from 'node:fs';
import { messageOf } from '../../base/errors.js';
import { type Field, type Frame, FrameReader, FrameWriter, type Payload } from './frames.js';
import { startGuardThread } from './guard-thread.js';
import { FROM_WORKER, TO_WORKER } from './messages.js';

/** Results leave in batches, but none waits longer than this for the jobs behind it. */
const FLUSH_EVERY_MS = 0.5;

export type JobOutcome = Payload | 'try again';

export interface JobHandler<Job> {
  define(id: number, value: unknown, body: Buffer): void;
  forget(id: number): void;
  read(payload: Payload): Job;
  /** Compiles whatever the job needs and has not been compiled yet. This time is not counted against the job. */
  prepare(job: Job): Promise<unknown> | undefined;
  /** On a second try, `announce` must be called before each piece of work that could kill the process. */
  run(job: Job, announce?: (resourceId: number) => void): JobOutcome;
}

/** A worker's life: reads messages from standard input, and answers jobs in order on standard output. */
export async function serveJobs<Job>(createHandler: (settings: unknown) => JobHandler<Job>): Promise<void> {
  // Standard output carries frames, so a library must not print to it.
  console.log = console.info = console.debug = console.error;
  const reader = new FrameReader();
  const server = new JobServer(createHandler);
  // While a job is being prepared, nothing more is read.
  for await (const chunk of process.stdin) await server.take(reader.read(chunk as Buffer));
  // The server has gone. An orderly exit could hang on a damaged isolate.
  process.kill(process.pid, 'SIGKILL');
}

class JobServer<Job> {
  readonly #writer = new FrameWriter();
  #flushedAt = 0;
  #handler!: JobHandler<Job>;

  constructor(private readonly createHandler: (settings: unknown) => JobHandler<Job>) {}

  async take(frames: readonly Frame[]): Promise<void> {
    this.#flushedAt = performance.now();
    for (const frame of frames) {
      if (frame.type === TO_WORKER.job || frame.type === TO_WORKER.secondTry) await this.#answer(frame);
      else this.#takeOrder(frame);
      if (performance.now() - this.#flushedAt > FLUSH_EVERY_MS) this.#flush();
    }
    this.#flush();
  }

  #takeOrder({ type, fields, body }: Frame): void {
    if (type === TO_WORKER.define)
      this.#handler.define(fields[0] as number, JSON.parse(fields[1] as string), body);
    else if (type === TO_WORKER.forget) this.#handler.forget(fields[0] as number);
    else {
      this.#handler = this.createHandler(JSON.parse(fields[0] as string));
      this.#sendNow(FROM_WORKER.ready);
      startGuardThread(fields[1] as number);
    }
  }

  async #answer(frame: Frame): Promise<void> {
    const isSecondTry = frame.type === TO_WORKER.secondTry;
    if (isSecondTry) this.#sendNow(FROM_WORKER.began);
    try {
      const job = this.#handler.read(frame);
      const preparation = this.#handler.prepare(job);
      if (preparation) {
        this.#sendNow(FROM_WORKER.preparing);
        await preparation.finally(() => this.#sendNow(FROM_WORKER.prepared));
      }
      const outcome = this.#handler.run(job, isSecondTry ? this.#announce : undefined);
      if (outcome === 'try again') this.#writer.add(FROM_WORKER.tryAgain, []);
      else this.#writer.add(FROM_WORKER.result, outcome.fields, outcome.body);
    } catch (error) {
      this.#writer.add(FROM_WORKER.error, [messageOf(error)]);
    }
  }

  readonly #announce = (resource: number): void => this.#sendNow(FROM_WORKER.running, resource);

  #sendNow(type: number, ...fields: Field[]): void {
    this.#writer.add(type, fields);
    this.#flush();
  }

  #flush(): void {
    const batch = this.#writer.take();
    for (let at = 0; at < batch.length;) at += writeSync(1, batch, at);
    this.#writer.rewind();
    this.#flushedAt = performance.now();
  }
}
