import type { ScriptId } from '../model/compile-context.js';
import { messageOf } from '../model/errors.js';
import type { Limits } from '../model/limits.js';
import type { MockRequest, PathParams } from '../model/request.js';
import { ScriptError, type ScriptRunner } from '../model/script-output.js';
import type { CrossingOutput, PredicateResult } from './isolate/crossing.js';
import { readResult } from './isolate/result-text.js';
import { fromCrossing, toCrossing } from './request-crossing.js';
import type { Sandbox } from './sandbox.js';
import type { ScriptCall, ScriptedMock } from './script-call.js';
import type { ScriptIsolate } from './script-isolate.js';
import { ScriptList } from './script-list.js';
import { scriptTimeFor } from './script-time.js';

export interface SessionOptions {
  readonly limits: Limits;
  readonly seed: number;
  /** The port's state as JSON, where the call holds its lock. */
  readonly state: string | undefined;
  /** Set on a second try: scripts then run one at a time, each announced, so that a crash has a culprit. */
  readonly announce?: (mockId: number) => void;
  /** Set when the call's first scripts have just run at the end of a series, for this long. */
  readonly begunMs?: number;
}

export class ScriptFailure extends ScriptError {
  constructor(
    readonly mockId: number,
    message: string,
  ) {
    super(message);
  }
}

/** The script calls of one request, in a worker. They share one parse of it, one state and one time limit. */
export class ScriptSession {
  logs?: string[];
  xmlProblem?: string;
  /** The state after the scripts, if they looked at it. */
  state?: string;
  /** The call must run again with state, because this mock wants it. */
  stateWantedBy?: number;
  /** The call must run again in a fresh isolate, because another mock may have used up the memory. */
  wantsSecondTry = false;
  #holder?: ScriptIsolate;
  /** What a response script gave that ran straight after its predicate, which saves a crossing. */
  #ahead?: string;
  #msLeft: number;

  constructor(
    private readonly sandbox: Sandbox,
    private readonly request: MockRequest,
    private readonly options: SessionOptions,
  ) {
    this.#msLeft = scriptTimeFor(options.limits, request.data.body.length);
  }

  /** @throws ScriptFailure when a predicate breaks a limit. One that only throws is a result. */
  predicates(list: ScriptList): PredicateResult[] {
    if (!this.options.announce) return this.#run(list) as PredicateResult[];
    const results: PredicateResult[] = [];
    for (const call of list.calls) {
      results.push(
        ...(this.#run(new ScriptList('predicates', [{ ...call, next: undefined }])) as PredicateResult[]),
      );
      if (results.at(-1) === true && call.decisive) break;
    }
    return results;
  }

  runnerFor(mock: ScriptedMock, params: PathParams): ScriptRunner {
    return {
      response: (script) => fromCrossing(this.#respond({ mock, script, params }) as CrossingOutput),
      headers: (script) => this.#run(new ScriptList('headers', [{ mock, script, params }])) as string[],
    };
  }

  #respond(call: ScriptCall): unknown {
    if (this.#ahead === undefined) return this.#run(new ScriptList('response', [call]));
    return this.#take(this.#ahead, (what) => failureOf(call.mock, call.script, what));
  }

  #run(list: ScriptList): unknown {
    const isolate = this.sandbox.isolate;
    return this.#take(this.#cross(isolate, list), (what) => this.#failure(isolate, list, what));
  }

  #take(written: unknown, failure: (what: string) => ScriptFailure): unknown {
    const { limits } = this.options;
    if (typeof written !== 'string') throw failure('timed out: it returned a promise that never settles');
    if (written.length > limits.scriptOutputBytes) {
      throw failure(
        `gave more than ${limits.scriptOutputBytes} bytes, the limit on script output; raise it with --max-script-output`,
      );
    }
    const result = readResult(written);
    this.#ahead = result.next;
    if (result.logs) (this.logs ??= []).push(...result.logs);
    this.xmlProblem = result.xmlProblem;
    this.stateWantedBy ??= result.stateWantedBy;
    if (result.error !== undefined) throw failure(result.error);
    if (result.state !== undefined && Buffer.byteLength(result.state) > limits.stateBytes) {
      throw failure(
        `made the state larger than ${limits.stateBytes} bytes, the limit on state; raise it with --max-state-size`,
      );
    }
    this.state = result.state ?? this.state;
    return result.value;
  }

  #cross(isolate: ScriptIsolate, list: ScriptList): unknown {
    const { calls } = list;
    const { limits, announce } = this.options;
    const begunMs = this.#holder ? undefined : this.options.begunMs;
    const isHeld = this.#holder === isolate || begunMs !== undefined;
    const request = isHeld ? undefined : toCrossing(this.request, limits.depth);
    this.#holder = isolate;
    let started = Infinity;
    try {
      const timed = !list.loadInto(isolate) || announce !== undefined;
      if (calls[0]) announce?.(calls[0].mock.id);
      started = performance.now() - (begunMs ?? 0);
      const timeout = timed ? Math.max(1, Math.ceil(this.#msLeft)) : undefined;
      const written =
        begunMs === undefined
          ? isolate.run(list.json, request, this.options, timeout)
          : isolate.call('result', []);
      const elapsedMs = performance.now() - started;
      if (elapsedMs > this.#msLeft) {
        // Only the timer can tell which of several scripts was the slow one.
        this.wantsSecondTry = !timed && list.mayRunSeveral;
        throw new Error('timed out');
      }
      this.#msLeft -= elapsedMs;
      return written;
    } catch (error) {
      return this.#recover(isolate, list, error, performance.now() - started);
    }
  }

  #recover(isolate: ScriptIsolate, list: ScriptList, error: unknown, elapsedMs: number): unknown {
    const { limits, announce } = this.options;
    if (isolate.isGone) {
      this.wantsSecondTry = !announce;
      throw this.#failure(
        isolate,
        list,
        `ran out of memory (the limit is ${limits.scriptMemoryBytes / 2 ** 20} MB; raise it with --max-script-memory)`,
      );
    }
    this.#msLeft -= Math.max(0, elapsedMs);
    if (messageOf(error).includes('timed out') && this.#msLeft < 5) {
      const failure = this.#failure(
        isolate,
        list,
        `timed out after ${scriptTimeFor(limits, this.request.data.body.length)} ms; raise the limit with --script-timeout`,
      );
      // Its queued promise callbacks would otherwise run during someone else's call.
      this.sandbox.discard();
      throw failure;
    }
    // isolated-vm reports a rejection that nobody handled by throwing it here; the script's result stands.
    (this.logs ??= []).push(`unhandled rejection: ${messageOf(error).slice(0, 2000)}`);
    return isolate.call('result', []);
  }

  #failure(isolate: ScriptIsolate, list: ScriptList, what: string): ScriptFailure {
    const { calls } = list;
    const [first] = calls as [ScriptCall];
    const isInDoubt = list.mayRunSeveral && !isolate.isGone;
    const running = isInDoubt ? String(isolate.call('runningScript', [], 1000)) : '';
    const [mockId, script = first.script] = running ? running.split(' ').map(Number) : [];
    const mock = calls.find((call) => call.mock.id === mockId)?.mock;
    return mock ? failureOf(mock, script, what) : failureOf(first.mock, first.script, what);
  }
}

function failureOf(mock: ScriptedMock, script: ScriptId, what: string): ScriptFailure {
  return new ScriptFailure(mock.id, `mock "${mock.name}": ${mock.bundle.scripts[script]?.field} ${what}`);
}
