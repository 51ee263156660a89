import type { Mismatch } from '../model/mismatch.js';
import type { MockRequest, PathParams } from '../http/request.js';

/** Parsing this much takes about ten milliseconds at worst. */
const LARGEST_BODY_READ_IN_MAIN = 64 * 1024;

/** Whatever reads such a body must run in a worker, or it would hold up other calls. */
export const hasLargeBody = ({ data }: MockRequest): boolean => data.body.length > LARGEST_BODY_READ_IN_MAIN;

/** Whether a pass in the main process is not yet a match, for this request. */
export const needsWorkerFor = ({ needsWorker, needsBody }: Matcher, request: MockRequest): boolean =>
  needsWorker || (needsBody && hasLargeBody(request));

/** A compiled set of conditions. The main process runs the checks that are sure to be quick, and a worker all of them. */
export interface Matcher {
  /** Some checks need a worker, so passing in the main process is not yet a match. */
  readonly needsWorker: boolean;
  readonly needsBody: boolean;
  test(request: MockRequest, params: PathParams): boolean;
  /** Every failed check; empty exactly when `test` passes. */
  explain(request: MockRequest, params: PathParams): Mismatch[];
  /**
   * What patterns and named groups took from a request that matched, to join its `params`.
   * With `needsWorker`, only a worker gives them all.
   */
  readonly captures?: (request: MockRequest, params?: PathParams) => PathParams;
}
