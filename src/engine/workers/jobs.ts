// What the engine asks of a worker, and what it gets back.
import type { CallNotes } from '../../model/call.js';
import type { XsdEngineName } from '../../model/compile-context.js';
import type { FieldPath } from '../../model/errors.js';
import type { Limits } from '../../model/limits.js';
import type { Mismatch } from '../../model/mismatch.js';
import type { PathParams, RequestData } from '../../model/request.js';
import type { Answer } from '../../respond/answer.js';
import type { ScriptBundle } from '../../sandbox/script-bundle.js';
import type { AnswererName } from '../mock-logic.js';

export interface WorkerSettings {
  limits: Limits;
  xsdEngine: XsdEngineName;
}

export interface MockResource {
  kind: 'mock';
  /** As text, so that its numbers keep their digits. */
  definitionJson: string;
  bundle: ScriptBundle;
  /** Its batch, then its files. */
  dependencies: number[];
}

export type WorkerResource = MockResource | { kind: 'batch' } | { kind: 'file'; path: string };

export interface CheckJob {
  kind: 'check';
  mocks: [number];
}

export type CheckResult = Record<'errors' | 'warnings', { field: FieldPath; message: string }[]>;

/** Either question about a request. */
export type Question =
  /** Which of `mocks` match? With `thenAnswer`, a first match that needs no turn is answered at once. */
  { kind: 'match'; thenAnswer: boolean } | { kind: 'answer'; answerer: AnswererName; use: number };

export interface CallJob {
  kind: 'call';
  question: Question;
  request: RequestData;
  /** Resource ids, in order of precedence. */
  mocks: readonly number[];
  /** For each of `mocks`, unless none has any. */
  params: PathParams[] | undefined;
  seed: number;
  state: string | undefined;
}

export interface CallResult {
  /** Indexes into the job's mocks. The search ends at the first match that needs no turn. */
  matched: number[];
  /** Why the others did not match. Only given when the call may turn out unmatched. */
  rejected?: [number, Mismatch[]][];
  /** The answer of the first of `matched`. */
  answer?: Answer;
  /** What the predicates logged and threw, and what the answering scripts logged. */
  notes?: CallNotes;
  state?: string;
  /** The index of a mock that needs `state`. Nothing else in the result counts. */
  stateWantedBy?: number;
}
