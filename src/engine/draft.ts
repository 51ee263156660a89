import type { CallNotes } from '../model/call.js';
import type { Mismatch } from '../model/mismatch.js';
import type { MockInput } from '../model/mock-input.js';
import type { MockRequest } from '../model/request.js';
import type { Answer } from '../respond/answer.js';
import type { Engine } from './engine.js';
import type { Mock } from './mock.js';
import { withCaptures } from './mock-logic.js';
import { type Candidate, Roster } from './roster.js';
import { paramsOf, splitPath } from './routing/path-pattern.js';
import { answerOf } from './selection/answer-of.js';
import { requestMismatches } from './selection/light-mismatches.js';
import type { Workers } from './workers.js';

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
    if (mismatches.length > 0 || !this.mock.matchesInWorker) return { mismatches };
    const call = { request, seed: this.engine.seed, dryRun: true };
    const { answer, rejected, notes } = await this.workers.ask(
      { kind: 'match', thenAnswer: false },
      new Roster([this.#candidate(request)]),
      call,
    );
    if (!answer) return { mismatches: rejected?.[0]?.[1] ?? [], notes };
    const errors = answer.notes?.errors ?? [];
    return {
      mismatches: [{ check: 'predicate', expected: 'true', actual: `an error: ${errors.join('; ')}` }],
      notes: { ...notes, errors },
      broken: true,
    };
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
    const call = { request, seed: this.engine.seed, dryRun: true };
    return answerOf(this.workers, { ...this.#candidate(request), use: 0 }, call);
  }

  dispose(): void {
    this.engine.workers.release(this.mock.resource);
    this.workers.release(this.mock.resource);
  }

  #candidate(request: MockRequest): Candidate {
    const { mock } = this;
    return {
      mock,
      params: withCaptures(mock.logic, request, paramsOf(mock.pattern, splitPath(request.rawPath))),
    };
  }
}
