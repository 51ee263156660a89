import type { CallNotes } from '../model/call.js';
import type { Mismatch } from '../model/mismatch.js';
import type { MockInput } from '../model/mock-input.js';
import type { MockRequest } from '../http/request.js';
import type { Answer } from '../respond/answer.js';
import type { Engine } from './engine.js';
import { matchesInWorker, type Mock } from './mock.js';
import { withCaptures } from './mock-logic.js';
import { type Choice, MockFailure, type MockSteps } from './mock-steps.js';
import { paramsOf, splitPath } from './routing/path-pattern.js';
import { requestMismatches } from './selection/local-mismatches.js';
import type { Workers } from './workers/workers.js';

export interface DraftMatch {
  /** Empty when the request matches. */
  mismatches: Mismatch[];
  /** What the predicate logged. `errors` is set when it threw or broke a limit, so that nothing is known. */
  notes?: CallNotes;
  /** A check broke a limit or crashed its worker, which is more than a predicate that threw. */
  broken?: true;
}

/**
 * A mock that is compiled but not served. It takes no use, and its scripts see the port's state but cannot
 * change it. Verification uses one as a filter, and the dashboard to try an edit.
 */
export class Draft {
  private constructor(
    private readonly engine: Engine,
    readonly mock: Mock,
    private readonly workers: Workers,
  ) {}

  /** Call `dispose` afterwards. @throws Refusal */
  static async compile(engine: Engine, input: MockInput, workers = engine.workers): Promise<Draft> {
    return new Draft(engine, await engine.mocks.compileDraft(input), workers);
  }

  /** Checks method, path, `match` and `predicate`. */
  async match(request: MockRequest): Promise<DraftMatch> {
    const mismatches = requestMismatches(this.mock, request, splitPath(request.rawPath));
    if (mismatches.length > 0 || !matchesInWorker(this.mock, request)) return { mismatches };
    const steps = this.#stepsFor(request);
    try {
      await steps.match([this.#choice(request)]);
      return { mismatches: steps.rejected?.get(this.mock) ?? [], notes: steps.notes };
    } catch (error) {
      if (!(error instanceof MockFailure)) throw error;
      return {
        mismatches: [{ check: 'predicate', expected: 'true', actual: `an error: ${error.message}` }],
        notes: { ...steps.notes, errors: [error.message] },
        broken: true,
      };
    }
  }

  /** Whether a served mock matches the request too. Its scripts run as the draft's do. */
  async alsoMatches(served: Mock, request: MockRequest): Promise<boolean> {
    try {
      return (await new Draft(this.engine, served, this.workers).match(request)).mismatches.length === 0;
    } finally {
      if (this.workers !== this.engine.workers) this.workers.release(served.resource);
    }
  }

  /** The answer's `delivery` (delay, chaos, proxy, callbacks) is described, and not carried out. */
  async answer(request: MockRequest): Promise<Answer> {
    const [steps, choice] = [this.#stepsFor(request), this.#choice(request)];
    return (await steps.validate(choice)) ?? steps.respond(choice);
  }

  /** What its `message` script answers, if it has one. */
  async answerMessage(message: MockRequest): Promise<Answer | undefined> {
    if (!this.mock.logic.message) return undefined;
    return this.#stepsFor(message).respond({ ...this.#choice(message), answerer: 'message' });
  }

  dispose(): void {
    this.engine.workers.release(this.mock.resource);
    this.workers.release(this.mock.resource);
  }

  #stepsFor(request: MockRequest): MockSteps {
    const { engine } = this;
    return this.workers.stepsFor({
      request,
      seed: engine.seed,
      scope: engine,
      dryRun: true,
      initialState: this.mock.initialState,
    });
  }

  #choice(request: MockRequest): Choice {
    const { mock } = this;
    return {
      mock,
      use: 0,
      answerer: 'answerer',
      params: withCaptures(mock.logic, request, paramsOf(mock.pattern, splitPath(request.rawPath))),
    };
  }
}
