import { FieldError, messageOf, Refusal } from '../model/errors.js';
import type { MockRequest } from '../model/request.js';
import { JobCrash } from '../sandbox/pool/job.js';
import type { Resource } from '../sandbox/pool/resource.js';
import { WorkerPool } from '../sandbox/pool/worker-pool.js';
import { scriptTimeFor } from '../sandbox/script-time.js';
import type { EngineOptions } from './engine-options.js';
import { brokenAnswer } from './mock-logic.js';
import type { Candidate, Roster } from './roster.js';
import type { StateStore } from './stores/state-store.js';
import { packCall, packCheck, unpackResult } from './worker/job-fields.js';
import type { CallResult, CheckResult, Question, WorkerSettings } from './worker/jobs.js';

export interface CallInput {
  readonly request: MockRequest;
  readonly seed: number;
  /** Scripts see the port's state, but their changes are not kept. */
  readonly dryRun?: boolean;
}

/** The engine's side of the sandbox workers. */
export class Workers {
  readonly #pool: WorkerPool;

  constructor(
    private readonly options: Pick<EngineOptions, 'limits' | 'xsdEngine' | 'log'>,
    private readonly state: StateStore,
  ) {
    const { limits, xsdEngine, log } = options;
    const settings: WorkerSettings = { limits, xsdEngine };
    this.#pool = new WorkerPool({ settings, scriptMemoryBytes: limits.scriptMemoryBytes }, log);
  }

  warmUp(): void {
    this.#pool.warmUp();
  }

  release(resource: Resource): void {
    this.#pool.release(resource);
  }

  close(): Promise<void> {
    return this.#pool.close();
  }

  /** Compiles a mock in a worker. Gives its warnings, and throws its faults. */
  async check(resource: Resource): Promise<FieldError[]> {
    const { fields } = await this.#pool.run({
      payload: packCheck(resource.id),
      needs: [resource],
      timeLimitMs: this.options.limits.scriptMs,
    });
    const { errors, warnings } = JSON.parse(fields[0] as string) as CheckResult;
    if (errors.length === 0) return warnings.map(({ field, message }) => new FieldError(field, message));
    this.release(resource);
    throw new AggregateError(errors.map(({ field, message }) => new FieldError(field, message)));
  }

  /** Runs the heavy part of a call, holding the port's state where a candidate has shown that it uses it. */
  ask(question: Question, roster: Roster, input: CallInput): Promise<CallResult> {
    for (const { mock } of roster.candidates)
      if (mock.usesState) return this.#runWithState(question, roster, input);
    return this.#run(question, roster, input, undefined);
  }

  async #runWithState(question: Question, roster: Roster, input: CallInput): Promise<CallResult> {
    const { port } = input.request.data;
    if (input.dryRun) return this.#run(question, roster, input, await this.state.read(port));
    return this.state.update(port, (state) => this.#run(question, roster, input, state));
  }

  #run(question: Question, roster: Roster, input: CallInput, state: string | undefined): Promise<CallResult> {
    const { request, seed } = input;
    const { candidates, resources: needs } = roster;
    const payload = packCall(question, request.data, roster, seed, state);
    const timeLimitMs = scriptTimeFor(this.options.limits, payload.body.length);
    return this.#pool.run({ payload, needs, timeLimitMs }).then(
      (answered) => {
        const result = unpackResult(answered);
        if (result.stateWantedBy === undefined || state !== undefined) return result;
        const wanting = candidates[result.stateWantedBy];
        if (wanting) wanting.mock.usesState = true;
        return this.#runWithState(question, roster, input);
      },
      (error: unknown) => {
        if (error instanceof Refusal) throw error;
        const suspect = error instanceof JobCrash ? error.resourceId : undefined;
        const culprit = Math.max(
          0,
          needs.findIndex(({ id }) => id === suspect),
        );
        const { name, logic, speaksSoap } = (candidates[culprit] as Candidate).mock;
        const answer = brokenAnswer(logic, speaksSoap, request, `mock "${name}": ${describe(error)}`);
        return { matched: [culprit], answer };
      },
    );
  }
}

function describe(error: unknown): string {
  if (!(error instanceof JobCrash)) return messageOf(error);
  return error.overran
    ? 'timed out, and its sandbox had to be stopped'
    : 'ran out of memory or crashed its sandbox';
}
