import type { Limits } from '../../model/limits.js';
import type { Mismatch } from '../../model/mismatch.js';
import { MockRequest, NO_PARAMS, type PathParams } from '../../model/request.js';
import type { Answer } from '../../respond/answer.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import { ScriptFailure, ScriptSession } from '../../sandbox/script-session.js';
import { type AnswererName, brokenAnswer, withCaptures } from '../mock-logic.js';
import type { CallJob, CallResult } from './jobs.js';
import type { Lineup } from './lineup.js';
import type { WorkerMock } from './worker-mocks.js';

/** Explaining costs more than testing, and a report names only a few mocks. */
const MOST_EXPLAINED = 50;

export interface CallSetting {
  sandbox: Sandbox;
  limits: Limits;
  announce: ((mockId: number) => void) | undefined;
}

/** One job about one request, in a worker. */
export class WorkerCall {
  readonly session: ScriptSession;
  readonly #request: MockRequest;
  /** Index → what its predicate threw. */
  #thrown?: Map<number, string>;

  constructor(
    private readonly job: CallJob,
    private readonly lineup: Lineup,
    private readonly setting: CallSetting,
    begunMs?: number,
  ) {
    const { sandbox, limits, announce } = setting;
    this.#request = new MockRequest(job.request);
    this.session = new ScriptSession(sandbox, this.#request, {
      limits,
      announce,
      seed: job.seed,
      state: job.state,
      begunMs,
    });
  }

  run(): CallResult {
    const { question } = this.job;
    const result =
      question.kind === 'match'
        ? this.#match(question.thenAnswer)
        : { matched: [0], answer: this.#answer(0, question.answerer, question.use) };
    const { stateWantedBy, state, logs } = this.session;
    if (stateWantedBy !== undefined) return { matched: [], stateWantedBy: this.#indexOf(stateWantedBy) };
    const errors =
      this.#thrown &&
      [...this.#thrown].map(([index, error]) => `mock "${this.#mock(index).name}": predicate ${error}`);
    if (logs || errors) result.notes = { logs, errors: errors?.slice(0, MOST_EXPLAINED) };
    if (!result.answer?.failed && state !== this.job.state) result.state = state;
    return result;
  }

  #match(thenAnswer: boolean): CallResult {
    const passed = this.#passMatchers();
    let matched: number[];
    try {
      matched = this.#passPredicates(passed, thenAnswer);
    } catch (error) {
      if (!(error instanceof ScriptFailure)) throw error;
      const culprit = this.#indexOf(error.mockId);
      const { logic, speaksSoap } = this.#mock(culprit);
      return { matched: [culprit], answer: brokenAnswer(logic, speaksSoap, this.#request, error.message) };
    }
    if (matched.every((index) => this.#mock(index).takesTurns))
      return { matched, rejected: this.#explain(passed, matched) };
    const first = matched[0] ?? 0;
    const { takesTurns, logic } = this.#mock(first);
    const answersNow =
      thenAnswer && !takesTurns && logic.answerer.heavy && this.session.stateWantedBy === undefined;
    return { matched, answer: answersNow ? this.#answer(first, 'answerer', 0) : undefined };
  }

  #passMatchers(): readonly number[] {
    if (this.lineup.onlyPredicates) return this.lineup.indexes;
    const passed: number[] = [];
    for (const [index, { id, logic, takesTurns }] of this.lineup.mocks.entries()) {
      if (logic.matchers.length > 0) {
        this.setting.announce?.(id);
        if (
          !logic.matchers.every(
            (matcher) => !matcher.heavy || matcher.test(this.#request, this.#params(index)),
          )
        )
          continue;
      }
      passed.push(index);
      if (logic.predicate === undefined && !takesTurns) break;
    }
    return passed;
  }

  /** All the predicates go into the isolate together. */
  #passPredicates(passed: readonly number[], thenAnswer: boolean): number[] {
    const { lineup } = this;
    const predicates =
      thenAnswer && lineup.onlyPredicates && !this.job.params
        ? lineup.predicatesThenAnswer
        : lineup.predicatesOf(passed, (index) => this.#capturedParams(index), thenAnswer);
    const results = predicates.calls.length > 0 ? this.session.predicates(predicates) : [];
    const matched: number[] = [];
    let next = 0;
    for (const index of passed) {
      const { logic, takesTurns } = this.#mock(index);
      const result = logic.predicate === undefined || results[next++];
      if (typeof result === 'string') (this.#thrown ??= new Map()).set(index, result);
      if (result !== true) continue;
      matched.push(index);
      if (!takesTurns) break;
    }
    return matched;
  }

  #explain(passed: readonly number[], matched: readonly number[]): [number, Mismatch[]][] {
    const isMatched = new Set(matched);
    const isPassed = new Set(passed);
    // The closest come first: a predicate that threw, then one that was false, then failed matchers.
    const closestFirst = new Set([...(this.#thrown?.keys() ?? []), ...passed, ...this.lineup.indexes]);
    const rejected = [...closestFirst].filter((index) => !isMatched.has(index)).slice(0, MOST_EXPLAINED);
    const { xmlProblem } = this.session;
    const wasFalse = xmlProblem ? `false (the body cannot be read as XML: ${xmlProblem})` : 'false';
    return rejected.map((index) => {
      const thrown = this.#thrown?.get(index);
      if (isPassed.has(index))
        return [
          index,
          [{ check: 'predicate', expected: 'true', actual: thrown ? `an error: it ${thrown}` : wasFalse }],
        ];
      this.setting.announce?.(this.#mock(index).id);
      return [
        index,
        this.#mock(index).logic.matchers.flatMap((matcher) =>
          matcher.explain(this.#request, this.#params(index)),
        ),
      ];
    });
  }

  #answer(index: number, answerer: AnswererName, use: number): Answer | undefined {
    const mock = this.#mock(index);
    this.setting.announce?.(mock.id);
    const params = this.#capturedParams(index);
    const scripts = this.session.runnerFor(mock, params);
    return mock.logic[answerer]?.answer({
      request: this.#request,
      params,
      use,
      seed: this.job.seed,
      scripts,
    });
  }

  #mock(index: number): WorkerMock {
    return this.lineup.mocks[index] as WorkerMock;
  }

  #indexOf(mockId: number): number {
    return this.job.mocks.indexOf(mockId);
  }

  #capturedParams(index: number): PathParams {
    return withCaptures(this.#mock(index).logic, this.#request, this.#params(index));
  }

  #params(index: number): PathParams {
    return this.job.params?.[index] ?? NO_PARAMS;
  }
}
