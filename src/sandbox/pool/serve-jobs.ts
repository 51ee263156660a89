import { writeSync } from 'node:fs';
import { messageOf } from '../../model/errors.js';
import { type Field, type Frame, FrameReader, FrameWriter, type Payload } from './frames.js';
import { startGuardThread } from './guard-thread.js';
import { FROM_WORKER, TO_WORKER } from './messages.js';
import { readInput } from './read-input.js';

/** Results leave in batches, but none waits longer than this for the jobs behind it. */
const FLUSH_EVERY_MS = 0.5;

export type JobOutcome = Payload | 'try again';

export interface JobHandler<Job> {
  define(id: number, value: unknown, body: Buffer): void;
  forget(id: number): void;
  read(payload: Payload): Job;
  /** Compiles whatever the job needs and has not been compiled yet. This time is not counted against the job. */
  prepare(job: Job): Promise<unknown> | undefined;
  /**
   * Answers `job`, and any number of the jobs behind it, which `next` gives one by one. Those are not prepared.
   * On a second try, `announce` must be called before each piece of work that could kill the process.
   */
  run(job: Job, next: () => Job | undefined, announce?: (resourceId: number) => void): JobOutcome[];
}

/** A worker's life: reads messages from standard input, and answers jobs in order on standard output. */
export async function serveJobs<Job>(createHandler: (settings: unknown) => JobHandler<Job>): Promise<void> {
  // Standard output carries frames, so a library must not print to it.
  console.log = console.info = console.debug = console.error;
  const reader = new FrameReader();
  const server = new JobServer(createHandler);
  await readInput((chunk) => server.take(reader.read(chunk)));
  // The server has gone. An orderly exit could hang on a damaged isolate.
  process.kill(process.pid, 'SIGKILL');
}

class JobServer<Job> {
  readonly #writer = new FrameWriter();
  #flushedAt = 0;
  #frames: readonly Frame[] = [];
  #taken = 0;
  #handler!: JobHandler<Job>;

  constructor(private readonly createHandler: (settings: unknown) => JobHandler<Job>) {}

  /** Gives a promise only when a job must wait to be prepared. */
  take(frames: readonly Frame[]): Promise<void> | undefined {
    this.#frames = frames;
    this.#taken = 0;
    return this.#takeRest();
  }

  #takeRest(): Promise<void> | undefined {
    this.#flushedAt = performance.now();
    while (this.#taken < this.#frames.length) {
      const waiting = this.#takeFrame(this.#frames[this.#taken++] as Frame);
      if (waiting) return this.#resume(waiting);
      if (performance.now() - this.#flushedAt > FLUSH_EVERY_MS) this.#flush();
    }
    this.#frames = [];
    this.#flush();
    return undefined;
  }

  async #resume(waiting: Promise<void>): Promise<void> {
    await waiting;
    this.#flush();
    return this.#takeRest();
  }

  #takeFrame(frame: Frame): Promise<void> | undefined {
    const { type, fields } = frame;
    if (type === TO_WORKER.start) {
      this.#handler = this.createHandler(JSON.parse(fields[0] as string));
      this.#sendNow(FROM_WORKER.ready);
      startGuardThread(fields[1] as number);
    } else if (type === TO_WORKER.define)
      this.#handler.define(fields[0] as number, JSON.parse(fields[1] as string), frame.body);
    else if (type === TO_WORKER.forget) this.#handler.forget(fields[0] as number);
    else return this.#takeJob(frame);
    return undefined;
  }

  #takeJob(frame: Frame): Promise<void> | undefined {
    const isSecondTry = frame.type === TO_WORKER.secondTry;
    if (isSecondTry) this.#sendNow(FROM_WORKER.began);
    try {
      const job = this.#handler.read(frame);
      const preparation = this.#handler.prepare(job);
      if (preparation) return this.#runAfter(preparation, job, isSecondTry);
      this.#run(job, isSecondTry);
    } catch (error) {
      this.#fail(error);
    }
    return undefined;
  }

  async #runAfter(preparation: Promise<unknown>, job: Job, isSecondTry: boolean): Promise<void> {
    this.#sendNow(FROM_WORKER.preparing);
    try {
      await preparation.finally(() => this.#sendNow(FROM_WORKER.prepared));
      this.#run(job, isSecondTry);
    } catch (error) {
      this.#fail(error);
    }
  }

  #run(job: Job, isSecondTry: boolean): void {
    let ahead = this.#taken;
    const next = (): Job | undefined => {
      const frame = this.#frames[ahead++];
      return frame?.type === TO_WORKER.job ? this.#handler.read(frame) : undefined;
    };
    const outcomes = this.#handler.run(job, next, isSecondTry ? this.#announce : undefined);
    this.#taken += outcomes.length - 1;
    for (const outcome of outcomes) {
      if (outcome === 'try again') this.#writer.add(FROM_WORKER.tryAgain, []);
      else this.#writer.add(FROM_WORKER.result, outcome.fields, outcome.body);
    }
  }

  #fail(error: unknown): void {
    this.#writer.add(FROM_WORKER.error, [messageOf(error)]);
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
