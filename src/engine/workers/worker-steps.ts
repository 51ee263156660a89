import type { CallNotes } from '../../model/call.js';
import type { Mismatch } from '../../model/mismatch.js';
import type { MockRequest } from '../../http/request.js';
import type { ScriptRunner } from '../../sandbox/script-runner.js';
import { type Answer, type Answerer, type AnswerInput, joinNotes, withNotes } from '../../respond/answer.js';
import { matchesInWorker, type Mock } from '../mock.js';
import { answersInWorker } from '../mock-logic.js';
import { type Candidate, type Choice, MockFailure, type MockSteps } from '../mock-steps.js';
import type { InitialState } from '../stores/initial-state.js';
import type { Scope } from '../stores/scope.js';
import type { CallResult, Question } from './jobs.js';

export interface CallInput {
  readonly request: MockRequest;
  readonly seed: number;
  readonly scope: Scope;
  /** Scripts see the port's state, but their changes are not kept. */
  readonly dryRun?: boolean;
  /** In a dry run: that of a mock which is not served, so that the store does not know it. */
  readonly initialState?: InitialState;
}

export type Ask = (
  question: Question,
  candidates: readonly Candidate[],
  call: CallInput,
) => Promise<CallResult>;

function noScripts(): never {
  throw new Error('scripts run only in workers');
}
const NO_SCRIPTS: ScriptRunner = { response: noScripts, headers: noScripts };

/**
 * Runs each step here if it is quick, and otherwise in a worker. A trip to a worker costs more than most steps, so
 * the worker runs ahead through the following ones, and their answer waits here until it is asked for.
 */
export class WorkerSteps implements MockSteps {
  rejected: Map<Mock, Mismatch[]> | undefined;
  notes: CallNotes | undefined;
  #ahead?: CallResult;

  constructor(
    private readonly call: CallInput,
    private readonly ask: Ask,
  ) {}

  async match(candidates: readonly Candidate[]): Promise<readonly Candidate[]> {
    const { request } = this.call;
    const asked = candidates.filter(({ mock }) => matchesInWorker(mock, request));
    if (asked.length === 0) return candidates;
    // A candidate that the worker does not see may have the turn.
    const isCertain = !candidates.some(({ mock }) => mock.takesTurns && !matchesInWorker(mock, request));
    const runsAhead = isCertain && !this.call.dryRun;
    const result = await this.#ask({ step: 'match', runsAhead, answerer: 'answerer', use: 0 }, asked);
    const at = (index: number): Candidate => asked[index] as Candidate;
    const matches = result.matched.map(at);
    if (result.answeredIn === 'match')
      throw new MockFailure(at(result.matched[0] ?? 0).mock, this.#noted(result.answer as Answer));
    if (result.rejected)
      this.rejected = new Map(result.rejected.map(([index, why]) => [at(index).mock, why]));
    if (result.answer) return matches;
    const passed = new Set(matches);
    return candidates.filter((each) => !matchesInWorker(each.mock, request) || passed.has(each));
  }

  async validate(choice: Choice): Promise<Answer | undefined> {
    const local = localAnswerer(choice, this.call.request);
    if (local) return this.#noted(local.validate(this.#input(choice)));
    const { answeredIn, answer } = this.#ahead ?? (await this.#askAbout(choice, 'validate'));
    return answeredIn === 'validate' ? this.#noted(answer) : undefined;
  }

  async respond(choice: Choice): Promise<Answer> {
    const local = localAnswerer(choice, this.call.request);
    if (local) return this.#noted(local.respond(this.#input(choice)));
    const { answer } = this.#ahead ?? (await this.#askAbout(choice, 'respond'));
    return this.#noted(answer as Answer);
  }

  #askAbout(choice: Choice, step: Question['step']): Promise<CallResult> {
    return this.#ask({ step, runsAhead: true, answerer: choice.answerer, use: choice.use }, [choice]);
  }

  async #ask(question: Question, candidates: readonly Candidate[]): Promise<CallResult> {
    const result = await this.ask(question, candidates, this.call);
    this.notes = joinNotes(this.notes, result.notes);
    this.#ahead = result.answer && result;
    return result;
  }

  #input({ params, use }: Choice): AnswerInput {
    const { request, seed, scope } = this.call;
    return { request, params, use, seed, clock: scope.clock.setting, scripts: NO_SCRIPTS };
  }

  #noted<T extends Answer | undefined>(answer: T): T {
    return (answer && withNotes(answer, this.notes)) as T;
  }
}

function localAnswerer({ mock, answerer }: Choice, request: MockRequest): Answerer | undefined {
  const own = mock.logic[answerer] as Answerer;
  return answersInWorker(mock.logic, own, request) ? undefined : own;
}
