import type { Duration } from '../../model/duration.js';
import type { MatchDefinition } from '../../model/match-definition.js';
import type { Mismatch } from '../../model/mismatch.js';

/** Picks calls, answered by a mock or not. All that is given must hold. */
export interface CallFilter<Predicate = string> {
  /** The name of the mock that answered. */
  mock?: string;
  port?: number;
  /** `false`: the calls that no mock matched, also those that a default mock answered. */
  matched?: boolean;
  /** The operation's name in the service description. For other SOAP calls, the first element in the Body. */
  operation?: string;
  /** The id of a call. Only later calls count. */
  after?: number;
  method?: string | string[];
  /** Exact, with `:param` segments and a final `*rest`. */
  path?: string;
  match?: MatchDefinition;
  /** A TypeScript function `(req, context) => boolean`. */
  predicate?: Predicate;
  /** JSON that the predicate reads as `context.vars`. */
  vars?: object;
}

/** Exactly so many, or a range that includes its ends. */
export type Times = number | { atLeast?: number; atMost?: number };

export interface CountVerification<Predicate = string> extends CallFilter<Predicate> {
  /** Absent: at least once. */
  times?: Times;
  /** How long to wait for calls on their way. Where `times` has only an upper bound, all of it is waited. */
  timeout?: Duration;
}

export interface SequenceVerification<Predicate = string> {
  /** Calls that must have arrived in this order. Others may lie between them. */
  sequence: CallFilter<Predicate>[];
  /** For every step, under the step's own. */
  vars?: object;
  /** How long to wait for calls on their way. */
  timeout?: Duration;
}

export type Verification<Predicate = string> = CountVerification<Predicate> | SequenceVerification<Predicate>;

/** A call of the journal, and how it differs from what was asked for. */
export interface ComparedCall {
  id: number;
  method: string;
  url: string;
  mock: string | null;
  mismatches: Mismatch[];
}

export interface Verdict {
  /** True only when `outcome` is `passed`. */
  ok: boolean;
  /** `inconclusive`: the answer depends on calls that could not be checked. */
  outcome: 'passed' | 'failed' | 'inconclusive';
  /** Says all of the below, for a test report. */
  message: string;
  /** The calls that are known to match; of a sequence, the steps that were found in order. */
  count: number;
  /** Calls that the journal dropped or cut short, or on which a check broke down. */
  unchecked: number;
  /** Where calls are lacking: those that came closest. */
  closest: ComparedCall[];
  /** What predicates threw. */
  errors: string[];
}
