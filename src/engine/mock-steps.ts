import type { CallNotes } from '../model/call.js';
import type { Mismatch } from '../model/mismatch.js';
import type { PathParams } from '../http/request.js';
import type { Answer } from '../respond/answer.js';
import type { Mock } from './mock.js';
import type { AnswererName } from './mock-logic.js';

/** A mock that may take a call, with what its path and patterns took from the request. */
export interface Candidate {
  readonly mock: Mock;
  readonly params: PathParams;
}

/** The mock that takes a call. */
export interface Choice extends Candidate {
  /** How many times it was used before. */
  readonly use: number;
  readonly answerer: AnswererName;
}

/** The steps of one call that mocks define. Whether each runs in this process or in a worker is hidden here. */
export interface MockSteps {
  /** The candidates whose conditions and predicate hold, up to the first that needs no turn. @throws MockFailure */
  match(candidates: readonly Candidate[]): Promise<readonly Candidate[]>;
  /** The refusal, if the request breaks the mock's schema or requirements. */
  validate(choice: Choice): Promise<Answer | undefined>;
  respond(choice: Choice): Promise<Answer>;
  /** Why candidates did not match, where only a worker could tell. */
  readonly rejected: ReadonlyMap<Mock, Mismatch[]> | undefined;
  /** What predicates logged and threw. The answers of `validate` and `respond` include it. */
  readonly notes: CallNotes | undefined;
}

/** A mock's conditions broke a limit or crashed a worker, so nobody knows whether it matches. */
export class MockFailure extends Error {
  constructor(
    readonly mock: Mock,
    readonly answer: Answer,
  ) {
    super(answer.notes?.errors?.at(-1));
  }
}
