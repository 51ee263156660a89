import type { Payload } from './frames.js';
import type { Resource } from './resource.js';

/** Work for a worker. It must have no side effect, because it runs again if the worker dies. */
export interface Job {
  readonly payload: Payload;
  /** The first is the one that the job is about. */
  readonly needs: readonly Resource[];
  /** One of `needs` that jobs change, so that they should stay with the worker that has it. */
  readonly staysWith?: Resource;
  /** The worker is killed once the job has taken clearly longer than this. */
  readonly timeLimitMs: number;
}

export interface PendingJob extends Job {
  /** Runs alone, with each step announced, so that a second death can be blamed on it. */
  secondTry: boolean;
  resolve(result: Payload): void;
  reject(error: Error): void;
}

/** A job killed its worker twice. */
export class JobCrash extends Error {
  constructor(
    readonly overran: boolean,
    /** The resource that the worker said it was running. */
    readonly resourceId: number | undefined,
  ) {
    super(overran ? 'the worker took too long and was stopped' : 'the worker crashed');
  }
}
