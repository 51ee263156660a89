import type { Mismatch } from '../model/mismatch.js';

export interface ContractResult {
  name: string;
  file?: string;
  line?: number;
  run: number;
  /** A contract is `blocked`, and is not sent, when a value that it needs is missing. */
  outcome: 'passed' | 'failed' | 'blocked';
  optional: boolean;
  durationMs: number;
  /** The method and URL. */
  request?: string;
  status?: number;
  differences: Mismatch[];
  /** Why there is no response to check. */
  error?: string;
  /** The beginning of the response's body, where the contract failed. */
  received?: string;
  /** What its script wrote to `console`. */
  logs?: string[];
}

export const failsTheRun = ({ outcome, optional }: ContractResult): boolean =>
  outcome !== 'passed' && !optional;
