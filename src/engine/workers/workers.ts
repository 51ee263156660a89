import { FieldError, messageOf, Refusal } from '../../base/errors.js';
import { JobCrash } from '../../sandbox/pool/job.js';
import type { Resource } from '../../sandbox/pool/resource.js';
import { WorkerPool } from '../../sandbox/pool/worker-pool.js';
import { scriptTimeFor } from '../../sandbox/script-time.js';
import type { EngineOptions } from '../engine-options.js';
import { brokenAnswer } from '../mock-logic.js';
import type { Candidate, MockSteps } from '../mock-steps.js';
import type { Scope } from '../stores/scope.js';
import {
  type CallResult,
  type CheckResult,
  packCall,
  packCheck,
  type Question,
  unpackResult,
  type WorkerSettings,
} from './jobs.js';
import type { ServerKeys } from './server-keys.js';
import { StateCalls } from './state-calls.js';
import { type Ask, type CallInput, WorkerSteps } from './worker-steps.js';

/** One that asks for the keys, one that asks for the state, and one that has both. */
const MOST_TRIES = 3;

/** The engine's side of the sandbox workers. */
export class Workers {
  readonly #pool: WorkerPool;
  readonly #stateCalls = new WeakMap<Scope, StateCalls>();

  constructor(
    private readonly options: Pick<EngineOptions, 'limits' | 'xsdEngine' | 'log' | 'runsAhead'>,
    private readonly keys: ServerKeys,
  ) {
    const { limits, xsdEngine, log } = options;
    const settings: WorkerSettings = { limits, xsdEngine };
    this.#pool = new WorkerPool({ settings, scriptMemoryBytes: limits.scriptMemoryBytes }, log);
  }

  stepsFor(call: CallInput): MockSteps {
    return new WorkerSteps(call, this.#ask);
  }

  warmUp(): void {
    this.#pool.warmUp();
  }

  release(resource: Resource): void {
    this.#pool.release(resource);
  }

  /** Frees what the workers hold of a scope that has ended. */
  forget(scope: Scope): void {
    this.#stateCallsIn(scope).close();
  }

  close(): Promise<void> {
    return this.#pool.close();
  }

  /** Compiles a mock in a worker. Gives its warnings, and throws its faults. */
  async check(resource: Resource): Promise<FieldError[]> {
    const { text } = await this.#pool.run({
      payload: packCheck(resource.id),
      needs: [resource],
      isLoad: true,
      timeLimitMs: this.options.limits.scriptMs,
    });
    const { errors, warnings } = JSON.parse(text) as CheckResult;
    if (errors.length === 0) return warnings.map(({ field, message }) => new FieldError(field, message));
    this.release(resource);
    throw new AggregateError(errors.map(({ field, message }) => new FieldError(field, message)));
  }

  /** Most calls need no state and sign nothing, so each is sent only once a candidate has reached for it. */
  readonly #ask: Ask = async (question, candidates, call) => {
    for (let tries = 1; ; tries++) {
      // With state, running ahead is no optimisation: a predicate and its response must use it in one step.
      const result = await (candidates.some(({ mock }) => mock.usesState)
        ? this.#stateCallsIn(call.scope).run(call, (copy, newVersion) =>
            this.#run(question, candidates, call, copy, newVersion),
          )
        : this.#run(this.options.runsAhead ? question : { ...question, runsAhead: false }, candidates, call));
      const { wantsKeys, stateWantedBy } = result;
      if (tries === MOST_TRIES || (!wantsKeys && stateWantedBy === undefined)) return result;
      if (stateWantedBy === undefined) await this.keys.make();
      else (candidates[stateWantedBy] as Candidate).mock.usesState = true;
    }
  };

  #stateCallsIn(scope: Scope): StateCalls {
    let calls = this.#stateCalls.get(scope);
    if (!calls) this.#stateCalls.set(scope, (calls = new StateCalls((copy) => this.release(copy))));
    return calls;
  }

  async #run(
    { step, runsAhead, answerer, use }: Question,
    candidates: readonly Candidate[],
    { request, seed, scope }: CallInput,
    state?: Resource,
    newVersion?: number,
  ): Promise<CallResult> {
    const needs = candidates.map(({ mock }) => mock.resource);
    const mocks = needs.map(({ id }) => id);
    const params = candidates.map((candidate) => candidate.params);
    const payload = packCall({
      step,
      runsAhead,
      answerer,
      use,
      request: request.data,
      seed,
      clock: scope.clock.setting,
      mocks,
      params,
      state: state?.id,
      newVersion,
    });
    if (state) needs.push(state);
    if (this.keys.resource) needs.push(this.keys.resource);
    const timeLimitMs = scriptTimeFor(this.options.limits, payload.body.length);
    try {
      return unpackResult(await this.#pool.run({ payload, needs, staysWith: state, timeLimitMs }));
    } catch (error) {
      if (error instanceof Refusal) throw error;
      const culprit = Math.max(0, mocks.indexOf((error instanceof JobCrash && error.resourceId) || 0));
      const { name, logic, speaksSoap } = (candidates[culprit] as Candidate).mock;
      const answer = brokenAnswer(logic, speaksSoap, request, `mock "${name}": ${describe(error)}`);
      return { matched: [culprit], answeredIn: step, answer };
    }
  }
}

function describe(error: unknown): string {
  if (!(error instanceof JobCrash)) return messageOf(error);
  return error.overran
    ? 'timed out, and its sandbox had to be stopped'
    : 'ran out of memory or crashed its sandbox';
}
