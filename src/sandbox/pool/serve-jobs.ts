import { messageOf } from '../../base/errors.js';
import { type Frame, FrameReader, FrameWriter, type Payload } from './frames.js';
import { GuardedOutput } from './guarded-output.js';
import { FROM_WORKER, TO_WORKER } from './messages.js';

/** Results leave in batches, but none waits longer than this for the jobs behind it. */
const FLUSH_EVERY_MS = 0.5;

export type JobOutcome = Payload | 'try again';

export interface JobHandler<Job> {
  define(id: number, value: unknown, body: Buffer): void;
  forget(id: number): void;
  read(payload: Payload): Job;
  /** Whether all that the job needs has been compiled and loaded. */
  isPrepared(job: Job): boolean;
  /** This time is not counted against the job. */
  prepare(job: Job): Promise<void>;
  /** On a second try, `announce` must be called before each piece of work that could kill the process. */
  run(job: Job, announce?: (resourceId: number) => void): JobOutcome;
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
  #flushedAt = 0;
  #handler!: JobHandler<Job>;
  /** After a notice that it is stuck, the main process takes back every other job, and then says `resume`. */
  #resumesDue = 0;

  constructor(private readonly createHandler: (settings: unknown) => JobHandler<Job>) {}

  async take(frames: readonly Frame[]): Promise<void> {
    this.#flushedAt = performance.now();
    for (const frame of frames) {
      if (frame.type !== TO_WORKER.job && frame.type !== TO_WORKER.secondTry) this.#takeOrder(frame);
      else if (this.#resumesDue === 0) await this.#answer(frame);
      if (performance.now() - this.#flushedAt > FLUSH_EVERY_MS) this.#flush();
    }
    this.#flush();
  }

  #takeOrder({ type, text, body }: Frame): void {
    if (type === TO_WORKER.define) this.#handler.define(...(JSON.parse(text) as [number, unknown]), body);
    else if (type === TO_WORKER.forget) this.#handler.forget(Number(text));
    else if (type === TO_WORKER.resume) this.#resumesDue--;
    else {
      const [settings, memoryCapBytes] = JSON.parse(text) as [unknown, number];
      this.#handler = this.createHandler(settings);
      this.#sendNow(FROM_WORKER.ready);
      this.#output.startGuard(memoryCapBytes, Uint8Array.from(this.#frame(FROM_WORKER.stuck, '')));
    }
  }

  async #answer(frame: Frame): Promise<void> {
    const isSecondTry = frame.type === TO_WORKER.secondTry;
    if (isSecondTry) this.#sendNow(FROM_WORKER.began);
    try {
      const job = this.#handler.read(frame);
      if (!this.#handler.isPrepared(job)) await this.#prepare(job);
      // A second try runs alone, so it holds up no other job.
      const outcome = isSecondTry ? this.#handler.run(job, this.#announce) : this.#runWatched(job);
      if (outcome === 'try again') this.#send(FROM_WORKER.tryAgain, '');
      else this.#send(FROM_WORKER.result, outcome.text, outcome.body);
    } catch (error) {
      this.#send(FROM_WORKER.error, messageOf(error));
    }
  }

  async #prepare(job: Job): Promise<void> {
    this.#sendNow(FROM_WORKER.preparing);
    this.#output.beginTask();
    try {
      await this.#handler.prepare(job);
    } finally {
      if (this.#output.endTask()) this.#resumesDue++;
      this.#sendNow(FROM_WORKER.prepared);
    }
  }

  #runWatched(job: Job): JobOutcome {
    this.#output.beginTask();
    try {
      return this.#handler.run(job);
    } finally {
      if (this.#output.endTask()) this.#resumesDue++;
    }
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
