import type { Verdict } from '../engine/verification/verification.js';
import { formatProblem, type Problem } from '../base/errors.js';

/** A call that the server or the client turned down, or that never reached the server. */
export class MockwrightError extends Error {
  override name = 'MockwrightError';
  /** The HTTP status, if a server answered. */
  readonly status: number | undefined;
  /** Each fault, with its mock and field. */
  readonly problems: readonly Problem[];

  constructor(
    message: string,
    details: { status?: number; problems?: readonly Problem[]; cause?: unknown } = {},
  ) {
    super(message, 'cause' in details ? { cause: details.cause } : {});
    this.status = details.status;
    this.problems = details.problems ?? [{ message }];
  }

  static of(problems: readonly Problem[]): MockwrightError {
    return new MockwrightError(problems.map(formatProblem).join('\n'), { problems });
  }
}

/** The calls were not as expected, or too many had been dropped to tell. */
export class VerificationError extends MockwrightError {
  override name = 'VerificationError';

  constructor(readonly verdict: Verdict) {
    super(verdict.message, { status: 409 });
  }
}
