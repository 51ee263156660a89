import { availableParallelism } from 'node:os';
import { messageOf, Refusal } from '../../base/errors.js';
import type { Log } from '../../base/log.js';
import type { Payload } from './frames.js';
import { type Job, JobCrash, LONG_LOAD_BYTES, type PendingJob } from './job.js';
import { BACKLOG_JOBS, bytesMissing, isLoading, isStalled, pickWorker, stuckOnLike } from './pick-worker.js';
import type { Resource } from './resource.js';
import { type WorkerEnd, type WorkerOptions, WorkerProcess } from './worker-process.js';

const TICK_MS = 50;
/** Busy workers get company once they all have had a backlog for this many ticks in a row. */
const BACKLOG_TICKS = 4;
/** Beyond the usual number, for jobs whose workers are all stalled. */
const SPARE_WORKERS = 6;
/** How many of those may be started for jobs that are like a stuck one. */
const SPARES_FOR_SUSPECTS = 3;
/** Workers other than the first give their memory back after this long without work. */
const IDLE_MS = 30_000;
const MOST_FAILED_STARTS = 3;

/** Supervises the workers: starts them on need, spreads jobs, and runs a dead worker's jobs again. */
export class WorkerPool {
  readonly #workers = new Map<WorkerProcess, { lastUsed: number }>();
  /** One core is left to the main process. */
  readonly #size = Math.min(8, Math.max(1, availableParallelism() - 1));
  #waiting: PendingJob[] = [];
  #watchdog?: NodeJS.Timeout;
  #ticks = 0;
  #backlogTicks = 0;
  #failedStarts = 0;
  #hasHadCalls = false;
  #closed = false;

  constructor(
    private readonly options: WorkerOptions,
    private readonly log: Log,
  ) {}

  /** Starts the first worker ahead of its first job. */
  warmUp(): void {
    if (this.#workers.size === 0 && !this.#closed) this.#start();
  }

  /** @throws JobCrash when the job is what kills workers. */
  run({ payload, needs, staysWith, isLoad, timeLimitMs }: Job): Promise<Payload> {
    return new Promise((resolve, reject) => {
      if (this.#closed) throw new Error('the server is stopping');
      this.#hasHadCalls ||= !isLoad;
      const job = { payload, needs, staysWith, isLoad, timeLimitMs, secondTry: false, resolve, reject };
      if (this.#waiting.length === 0 && this.#assign(job)) return;
      this.#waiting.push(job);
      this.#dispatch();
    });
  }

  release(resource: Resource): void {
    resource.released = true;
    for (const worker of this.#workers.keys()) worker.forget(resource);
  }

  async close(): Promise<void> {
    this.#closed = true;
    const workers = [...this.#workers.keys()];
    for (const worker of workers) worker.kill();
    await Promise.all(workers.map((worker) => worker.ended));
    clearInterval(this.#watchdog);
    this.#failWaiting(new Error('the server is stopping'));
  }

  #dispatch(): void {
    if (this.#waiting.length === 0 || this.#closed) return;
    this.warmUp();
    // Jobs go in order, except that loads, and those which wait for a stuck worker, hold up no other.
    const passedOver: PendingJob[] = [];
    let looked = 0;
    for (const job of this.#waiting) {
      if (!this.#assign(job)) {
        if (!job.isLoad && !stuckOnLike(this.#workers, job)) break;
        passedOver.push(job);
      }
      looked++;
    }
    this.#waiting = passedOver.concat(this.#waiting.slice(looked));
    if (this.#needsSpare()) this.#start();
  }

  #needsSpare(): boolean {
    const workers = [...this.#workers.keys()];
    if (this.#waiting.length === 0 || !workers.some(isStalled) || workers.some(({ ready }) => !ready))
      return false;
    const spares = workers.length - this.#size;
    return this.#waiting.some((job) => {
      if (job.isLong) return false;
      const stuck = stuckOnLike(this.#workers, job);
      if (stuck) return stuck === 'running' && spares < SPARES_FOR_SUSPECTS;
      return spares < SPARE_WORKERS && workers.every(isStalled);
    });
  }

  #assign(job: PendingJob): boolean {
    const worker = pickWorker(this.#workers, this.#size, job);
    if (job.isLoad && !this.#admitsLoad(job, worker)) return false;
    worker?.assign(job);
    return worker !== undefined;
  }

  /** Long loads go one at a time, and each only once another worker is ready to take the calls meanwhile. */
  #admitsLoad(job: PendingJob, worker: WorkerProcess | undefined): boolean {
    const others = [...this.#workers.keys()].filter((each) => each !== worker);
    const isLong = bytesMissing(job, worker) > LONG_LOAD_BYTES;
    const isNextInLine = others.some(isLoading);
    // One that lacks a worker for any other reason may need a spare, as any job does.
    job.isLong = isLong && (isNextInLine || worker !== undefined);
    if (!job.isLong) return true;
    if (isNextInLine) return false;
    if (!this.#hasHadCalls) return true;
    const standIns = others.filter((each) => !isStalled(each));
    if (standIns.length > 0) return standIns.some(({ ready }) => ready);
    const count = this.#workers.size;
    if (this.#failedStarts === 0 && count < this.#size + SPARE_WORKERS) this.#start();
    // Where no spare can be had, the load goes ahead without one.
    return this.#workers.size === count;
  }

  #start(): void {
    try {
      this.#spawn();
    } catch (error) {
      // Workers that run can still take the jobs. The next job tries again.
      if (this.#workers.size === 0) this.#failToStart(messageOf(error));
    }
  }

  #spawn(): void {
    const usage = { lastUsed: this.#ticks };
    const worker = new WorkerProcess(this.options, {
      onProgress: () => {
        usage.lastUsed = this.#ticks;
        this.#dispatch();
      },
      onReturn: (jobs) => this.#waiting.unshift(...jobs),
    });
    this.#workers.set(worker, usage);
    void worker.ended.then((end) => this.#onEnd(worker, end));
    this.#watchdog ??= setInterval(() => this.#tick(), TICK_MS).unref();
  }

  #tick(): void {
    this.#ticks++;
    const workers = [...this.#workers.keys()];
    for (const [worker, { lastUsed }] of this.#workers) {
      worker.tick(TICK_MS);
      if (worker !== workers[0] && worker.jobs.length === 0 && (this.#ticks - lastUsed) * TICK_MS > IDLE_MS)
        worker.kill();
    }
    // A worker that has just stalled leaves its place to a spare, and says nothing that would prompt this.
    this.#dispatch();
    if (this.#closed || workers.length === 0 || workers.some((worker) => !worker.ready)) return;
    this.#backlogTicks = workers.every((worker) => worker.jobs.length >= BACKLOG_JOBS)
      ? this.#backlogTicks + 1
      : 0;
    if (this.#backlogTicks >= BACKLOG_TICKS && workers.length < this.#size) this.#start();
  }

  #onEnd(worker: WorkerProcess, end: WorkerEnd): void {
    const { unfinished, wasReady, overran, beganSecondTry, runningResource, stderr } = end;
    this.#workers.delete(worker);
    if (unfinished.length > 0 && !this.#closed) {
      this.log.warn(
        `a sandbox worker ${overran ? 'overran its time' : 'died'}; its calls run again in another`,
      );
      if (stderr) this.log.debug(stderr);
    }
    // A death may have any cause, but an overrun with one job for one mock leaves no doubt.
    const soleSuspect = overran && unfinished.length === 1 && unfinished[0]?.needs.length === 1;
    const culprit = wasReady && (soleSuspect || beganSecondTry) ? unfinished.shift() : undefined;
    culprit?.reject(new JobCrash(overran, runningResource));
    if (wasReady) for (const job of unfinished) job.secondTry = true;
    this.#waiting = [...unfinished, ...this.#waiting];
    this.#failedStarts = wasReady ? 0 : this.#failedStarts + 1;
    if (this.#failedStarts >= MOST_FAILED_STARTS) this.#failToStart(stderr.trim());
    this.#dispatch();
  }

  #failToStart(why: string): void {
    this.#failWaiting(new Refusal('unavailable', `a sandbox worker cannot start: ${why}`));
  }

  #failWaiting(error: Error): void {
    for (const job of this.#waiting.splice(0)) job.reject(error);
  }
}
