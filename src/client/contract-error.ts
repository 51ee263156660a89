import { type ContractResult, failsTheRun } from '../contracts/contract-result.js';
import { explainResult } from '../contracts/report/explain-result.js';
import { MockwrightError } from './mockwright-error.js';

/** The provider broke a contract, or could not be reached. */
export class ContractError extends MockwrightError {
  override name = 'ContractError';
  declare readonly results: readonly ContractResult[];

  /** @param results Of every contract that ran, passed or not. */
  constructor(results: readonly ContractResult[]) {
    const failures = results.filter(failsTheRun);
    const explained = failures.map((result) =>
      [
        `contract "${result.name}" ${result.outcome === 'blocked' ? 'was not sent' : 'failed'}`,
        ...explainResult(result),
      ].join('\n  '),
    );
    const heading =
      results.length > 1 ? [`${failures.length} of ${results.length} contracts did not pass`] : [];
    super([...heading, ...explained].join('\n\n'));
    // A test runner would print them all below the message.
    Object.defineProperties(this, { results: { value: results }, problems: { enumerable: false } });
  }
}
