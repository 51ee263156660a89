import type { Payload } from './frames.js';
import type { Resource } from './resource.js';

/** A WSDL or a schema of this size takes a worker more than a tenth of a second to compile. */
export const LONG_LOAD_BYTES = 128 * 1024;

/** Work for a worker. It must have no side effect, because it runs again if the worker dies. */
export interface Job {
  readonly payload: Payload;
  /** The first is the one that the job is about. */
  readonly needs: readonly Resource[];
  /** One of `needs` that jobs change, so that they should stay with the worker that has it. */
  readonly staysWith?: Resource;
  /** It only compiles what it needs, and no call waits for it. */
  readonly isLoad?: boolean;
  /** The worker is killed once the job has taken clearly longer than this. */
  readonly timeLimitMs: number;
}

export interface PendingJob extends Job {
  /** Runs alone, with each step announced, so that a second death can be blamed on it. */
  secondTry: boolean;
  /** A load that brings large files to its worker, which then takes no other job. */
  isLong?: boolean;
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
