import type { Limits } from '../../base/limits.js';
import type { Mismatch } from '../../model/mismatch.js';
import { MockRequest, type PathParams } from '../../http/request.js';
import { needsWorkerFor } from '../../match/matcher.js';
import type { Answerer } from '../../respond/answer.js';
import type { Stages } from '../../sandbox/pool/job-batch.js';
import type { Sandbox } from '../../sandbox/sandbox.js';
import type { ScriptCall } from '../../sandbox/script-call.js';
import { ScriptFailure, ScriptSession } from '../../sandbox/script-session.js';
import type { WorkerState } from '../../sandbox/worker-state.js';
import { answersInWorker, brokenAnswer, withCaptures } from '../mock-logic.js';
import type { CallJob, CallResult } from './jobs.js';
import type { WorkerMock } from './worker-mocks.js';

/** Explaining costs more than testing, and a report names only a few mocks. */
const MOST_EXPLAINED = 50;

export interface CallSetting {
  sandbox: Sandbox;
  limits: Limits;
  state: WorkerState | undefined;
  announce: ((mockId: number) => void) | undefined;
}

/**
 * One job about one request, in a worker. Mocks are named by their index in the job. Other jobs may run at each
 * `yield`, so there is none between two scripts: the isolate holds one request at a time.
 */
export class WorkerCall {
  readonly session: ScriptSession;
  readonly #request: MockRequest;
  /** What predicates threw. */
  #thrown?: Map<number, string>;

  constructor(
    private readonly job: CallJob,
    private readonly mocks: readonly WorkerMock[],
    private readonly setting: CallSetting,
  ) {
    const { sandbox, limits, announce, state } = setting;
    this.#request = new MockRequest(job.request);
    this.session = new ScriptSession(sandbox, this.#request, {
      limits,
      announce,
      seed: job.seed,
      clock: job.clock,
      state,
    });
  }

  *run(): Stages<CallResult> {
    const result = yield* this.job.step === 'match' ? this.#match() : this.#answer([0]);
    const { stateWantedBy, logs } = this.session;
    if (stateWantedBy !== undefined)
      return { matched: [], stateWantedBy: this.job.mocks.indexOf(stateWantedBy) };
    const errors =
      this.#thrown &&
      [...this.#thrown].map(([index, error]) => `mock "${this.#mock(index).name}": predicate ${error}`);
    if (logs || errors) result.notes = { logs, errors: errors?.slice(0, MOST_EXPLAINED) };
    result.seenState = this.#settleState(result.answer?.failed === true);
    return result;
  }

  #settleState(hasFailed: boolean): CallResult['seenState'] {
    const { state } = this.setting;
    if (!state || !this.session.hasSeenState) return undefined;
    const seen = { version: state.version, patch: hasFailed ? undefined : this.session.statePatch };
    if (seen.patch !== undefined && this.job.newVersion !== undefined) state.commit(this.job.newVersion);
    return seen;
  }

  *#match(): Stages<CallResult> {
    const passed = this.#passMatchers();
    yield;
    let matched: number[];
    try {
      matched = this.#passPredicates(passed);
    } catch (error) {
      if (!(error instanceof ScriptFailure)) throw error;
      const culprit = this.job.mocks.indexOf(error.mockId);
      const { logic, speaksSoap } = this.#mock(culprit);
      const answer = brokenAnswer(logic, speaksSoap, this.#request, error.message);
      return { matched: [culprit], answeredIn: 'match', answer };
    }
    if (matched.every((index) => this.#mock(index).takesTurns))
      return { matched, rejected: this.#explain(passed, matched) };
    const { takesTurns, logic } = this.#mock(matched[0] ?? 0);
    const isCertain = !takesTurns && this.session.stateWantedBy === undefined;
    const goesOn = this.job.runsAhead && isCertain && answersInWorker(logic, logic.answerer, this.#request);
    return goesOn ? yield* this.#answer(matched) : { matched };
  }

  /** Validates and responds for the first of `matched`, or does the one of those that the job asks for. */
  *#answer(matched: number[]): Stages<CallResult> {
    const { step, runsAhead, use, seed, clock } = this.job;
    const [index = 0] = matched;
    const mock = this.#mock(index);
    this.setting.announce?.(mock.id);
    const answerer = mock.logic[this.job.answerer] as Answerer;
    const params = this.#capturedParams(index);
    const input = {
      request: this.#request,
      params,
      use,
      seed,
      clock,
      scripts: this.session.runnerFor(mock, params),
    };
    const refusal = step === 'respond' ? undefined : answerer.validate(input);
    if (refusal) return { matched, answeredIn: 'validate', answer: refusal };
    if (step === 'validate' && !runsAhead) return { matched };
    if (!this.session.hasRunScripts) yield;
    const script = answerer.soleScript?.(this.#request);
    if (script !== undefined) {
      input.scripts = this.session.runEarly({ mock, script, params });
      yield;
    }
    return { matched, answeredIn: 'respond', answer: answerer.respond(input) };
  }

  /** The main process has run the matchers that need no worker. */
  #passMatchers(): number[] {
    const passed: number[] = [];
    for (let index = 0; index < this.mocks.length; index++) {
      const { id, logic, takesTurns } = this.#mock(index);
      if (logic.matchers.length > 0) this.setting.announce?.(id);
      const params = this.#params(index);
      if (
        logic.matchers.some(
          (matcher) => needsWorkerFor(matcher, this.#request) && !matcher.test(this.#request, params),
        )
      )
        continue;
      passed.push(index);
      if (logic.predicate === undefined && !takesTurns) break;
    }
    return passed;
  }

  #passPredicates(passed: readonly number[]): number[] {
    const calls: ScriptCall[] = [];
    for (const index of passed) {
      const mock = this.#mock(index);
      const script = mock.logic.predicate;
      if (script !== undefined)
        calls.push({ mock, script, params: this.#capturedParams(index), decisive: !mock.takesTurns });
    }
    const results = calls.length > 0 ? this.session.predicates(calls) : [];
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
    const closestFirst = new Set([...(this.#thrown?.keys() ?? []), ...passed, ...this.mocks.keys()]);
    const rejected = [...closestFirst].filter((index) => !isMatched.has(index)).slice(0, MOST_EXPLAINED);
    return rejected.map((index) => [
      index,
      isPassed.has(index) ? this.#predicateMismatches(index) : this.#matcherMismatches(index),
    ]);
  }

  #predicateMismatches(index: number): Mismatch[] {
    const { xmlProblem } = this.session;
    const thrown = this.#thrown?.get(index);
    const wasFalse = xmlProblem ? `false (the body cannot be read as XML: ${xmlProblem})` : 'false';
    return [{ check: 'predicate', expected: 'true', actual: thrown ? `an error: it ${thrown}` : wasFalse }];
  }

  #matcherMismatches(index: number): Mismatch[] {
    const { id, logic } = this.#mock(index);
    this.setting.announce?.(id);
    return logic.matchers.flatMap((matcher) => matcher.explain(this.#request, this.#params(index)));
  }

  #mock(index: number): WorkerMock {
    return this.mocks[index] as WorkerMock;
  }

  #capturedParams(index: number): PathParams {
    return withCaptures(this.#mock(index).logic, this.#request, this.#params(index));
  }

  #params(index: number): PathParams {
    return this.job.params[index] as PathParams;
  }
}
