import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { type Frame, FrameReader, FrameWriter } from './frames.js';
import type { PendingJob } from './job.js';
import { FROM_WORKER, TO_WORKER } from './messages.js';
import type { Resource } from './resource.js';
import { spawnWorker } from './spawn-worker.js';

/** Time for a worker to start, or to compile a large schema that it has not seen yet. */
const SETUP_MS = 60_000;
/** The isolate's own timeout should come first, since that keeps the worker alive. */
const GRACE_MS = 2000;
/** A worker may hold parsed XML and schemas beside its isolate. Past this much more, it is killed. */
const HEADROOM_BYTES = 1536 * 1024 * 1024;

/** Waking a worker costs as much as several calls, but with larger batches the two processes would take turns. */
const BATCH_MESSAGES = 16;

export interface WorkerOptions {
  settings: unknown;
  scriptMemoryBytes: number;
}

export interface WorkerEnd {
  unfinished: PendingJob[];
  wasReady: boolean;
  overran: boolean;
  /** It was seen alive after it got a second try. One that was not may have been dead already. */
  beganSecondTry: boolean;
  runningResource: number | undefined;
  stderr: string;
}

/** The main process's handle on one worker. */
export class WorkerProcess {
  readonly jobs: PendingJob[] = [];
  readonly ended: Promise<WorkerEnd>;
  ready = false;
  /** How long it has had work without a sign of progress. */
  silentMs = 0;
  /** Set while its one job has said that it is taking long, with what it is doing. */
  stuck?: 'preparing' | 'running';
  readonly #child: ChildProcessWithoutNullStreams;
  readonly #writer = new FrameWriter();
  /** What it has been sent → how many other resources depend on that. */
  readonly #resources = new Map<Resource, number>();
  #preparing = false;
  #runningResource?: number;
  #overran = false;
  #heardSinceLastJob = false;

  constructor(
    { settings, scriptMemoryBytes }: WorkerOptions,
    private readonly events: { onProgress(): void; onReturn(jobs: PendingJob[]): void },
  ) {
    this.#child = spawnWorker(scriptMemoryBytes);
    const reader = new FrameReader();
    let stderr = '';
    this.#child.stdout.on('data', (chunk: Buffer) => {
      this.silentMs = 0;
      this.#heardSinceLastJob = true;
      for (const frame of reader.read(chunk)) this.#receive(frame);
      this.events.onProgress();
    });
    this.#child.stderr.on('data', (chunk: Buffer) => (stderr = (stderr + chunk.toString()).slice(0, 4000)));
    // A write to a dead worker fails, and 'close' reports the death.
    this.#child.stdin.on('error', () => undefined);
    this.#child.on('error', (error) => (stderr += error.message));
    this.ended = new Promise((resolve) => {
      this.#child.on('close', () => {
        const unfinished = this.jobs.splice(0);
        resolve({
          unfinished,
          wasReady: this.ready,
          overran: this.#overran,
          beganSecondTry: this.#heardSinceLastJob && unfinished[0]?.secondTry === true,
          runningResource: this.#runningResource,
          stderr,
        });
      });
    });
    // Sent at once, so that the worker gets ready while this process is busy loading mocks.
    this.#writer.add(TO_WORKER.start, JSON.stringify([settings, scriptMemoryBytes + HEADROOM_BYTES]));
    this.#flush();
  }

  has(resource: Resource): boolean {
    return this.#resources.has(resource);
  }

  assign(job: PendingJob): void {
    const { needs } = job;
    for (const resource of needs) if (!this.#resources.has(resource)) this.#define(resource);
    this.jobs.push(job);
    this.#heardSinceLastJob = false;
    this.#send(job.secondTry ? TO_WORKER.secondTry : TO_WORKER.job, job.payload.text, job.payload.body);
    for (const resource of needs) if (resource.released) this.forget(resource);
  }

  /** The worker handles messages in order, so jobs that were sent earlier still find the resource. */
  forget(resource: Resource): void {
    if (!this.#resources.delete(resource)) return;
    this.#send(TO_WORKER.forget, String(resource.id));
    for (const dependency of resource.dependencies) {
      const users = (this.#resources.get(dependency) ?? 1) - 1;
      if (users > 0) this.#resources.set(dependency, users);
      else this.forget(dependency);
    }
  }

  /** Counts the watchdog's ticks, not the clock, so that a stall of the main process blames no worker. */
  tick(ms: number): void {
    if (this.jobs.length === 0) return;
    this.silentMs += ms;
    const allowed =
      !this.ready || this.#preparing
        ? SETUP_MS
        : GRACE_MS + Math.max(...this.jobs.map((job) => job.timeLimitMs));
    if (this.silentMs <= allowed) return;
    this.#overran = true;
    this.kill();
  }

  kill(): void {
    this.#child.kill('SIGKILL');
  }

  #define(resource: Resource): void {
    for (const dependency of resource.dependencies) {
      if (!this.#resources.has(dependency)) this.#define(dependency);
      this.#resources.set(dependency, (this.#resources.get(dependency) ?? 0) + 1);
    }
    const { header, body } = resource.describe();
    this.#send(TO_WORKER.define, JSON.stringify([resource.id, header]), body);
    this.#resources.set(resource, 0);
  }

  #send(type: number, text: string, body?: Buffer): void {
    // Whatever else the event loop has read joins the batch.
    if (this.#writer.count === 0) setImmediate(() => this.#flush());
    this.#writer.add(type, text, body);
    if (this.#writer.count >= BATCH_MESSAGES) this.#flush();
  }

  #flush(): void {
    if (this.#writer.count === 0) return;
    const { stdin } = this.#child;
    stdin.write(this.#writer.take());
    if (stdin.writableLength === 0) this.#writer.rewind();
  }

  #receive(frame: Frame): void {
    const { type, text } = frame;
    if (type === FROM_WORKER.began) return;
    if (type === FROM_WORKER.ready) this.ready = true;
    else if (type === FROM_WORKER.preparing) this.#preparing = true;
    else if (type === FROM_WORKER.prepared) this.#preparing = false;
    else if (type === FROM_WORKER.running) this.#runningResource = Number(text);
    else if (type === FROM_WORKER.stuck) {
      this.stuck = this.#preparing ? 'preparing' : 'running';
      const others = this.jobs.splice(0);
      this.jobs.push(...others.splice(frame.body[0] as number, 1));
      this.events.onReturn(others);
      this.#send(TO_WORKER.resume, '');
    } else {
      this.stuck = this.#runningResource = undefined;
      const job = this.jobs.shift();
      if (type === FROM_WORKER.result) job?.resolve(frame);
      else if (type === FROM_WORKER.error) job?.reject(new Error(text));
      else if (job) this.events.onReturn([{ ...job, secondTry: true }]);
    }
  }
}
