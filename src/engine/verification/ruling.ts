import type { Findings, JudgedCall } from './survey.js';
import type { Verdict } from './verification.js';

/** The decision at one moment, before it is put into words. */
export interface Ruling extends Pick<Verdict, 'outcome' | 'count' | 'unchecked'> {
  /** Waiting for more calls is of no use. */
  readonly final: boolean;
  readonly headline: string;
  /** The filter for which calls are lacking. */
  readonly lacking?: Findings;
  /** Matching calls that show what went wrong: too many, or out of order. */
  readonly shown?: { title: string; calls: readonly JudgedCall[] };
}
