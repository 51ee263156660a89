import type { Mismatch } from '../model/mismatch.js';
import type { MockRequest, PathParams } from '../http/request.js';

/** A compiled set of conditions. In the main process it runs its light checks; in a worker, all of them. */
export interface Matcher {
  /** Some checks need a worker, so passing in the main process is not yet a match. */
  readonly heavy: boolean;
  readonly needsBody: boolean;
  test(request: MockRequest, params: PathParams): boolean;
  /** Every failed check; empty exactly when `test` passes. */
  explain(request: MockRequest, params: PathParams): Mismatch[];
  /**
   * What patterns and named groups took from a request that matched, to join its `params`.
   * Of a heavy matcher, only a worker gives them all.
   */
  readonly captures?: (request: MockRequest, params?: PathParams) => PathParams;
}
