import type { ScriptId } from './compile-context.js';
import type { ClockSetting } from '../base/clock.js';
import { messageOf } from '../base/errors.js';
import type { Limits } from '../base/limits.js';
import type { MockRequest, PathParams } from '../http/request.js';
import { ScriptError, type ScriptRunner } from './script-runner.js';
import type {
  CallStart,
  Invocation,
  OutputMessage,
  PredicateResult,
  Task,
  TaskResult,
} from './isolate/messages.js';
import { packHead, packTask, unpackTaskResult } from './isolate/pack-messages.js';
import { bodyTexts, headOf, outputOf } from './isolate-messages.js';
import type { Sandbox } from './sandbox.js';
import type { ScriptCall, ScriptedMock } from './script-call.js';
import type { ScriptIsolate } from './script-isolate.js';
import { scriptTimeFor } from './script-time.js';
import type { WorkerState } from './worker-state.js';

export interface SessionOptions {
  readonly limits: Limits;
  readonly seed: number;
  readonly clock?: ClockSetting;
  /** Only where a candidate has shown that it uses the state. It has been loaded. */
  readonly state: WorkerState | undefined;
  /** Set on a second try: scripts then run one at a time, each announced, so that a crash has a culprit. */
  readonly announce?: (mockId: number) => void;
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
  hasSeenState = false;
  statePatch?: string;
  /** The call must run again with state, because this mock wants it. */
  stateWantedBy?: number;
  /** The call must run again in a fresh isolate, because another mock may have used up the memory. */
  wantsSecondTry = false;
  /** The call must run again with the server's keys. */
  wantsKeys = false;
  /** The isolate that has been given the request. */
  #holder?: ScriptIsolate;
  #msLeft: number;

  constructor(
    private readonly sandbox: Sandbox,
    private readonly request: MockRequest,
    private readonly options: SessionOptions,
  ) {
    this.#msLeft = scriptTimeFor(options.limits, request.data.body.length);
  }

  get hasRunScripts(): boolean {
    return this.#holder !== undefined;
  }

  /** @throws ScriptFailure when a predicate breaks a limit. One that only throws is a result. */
  predicates(calls: readonly ScriptCall[]): PredicateResult[] {
    if (!this.options.announce) return this.#run('predicates', calls).predicates ?? [];
    const results: PredicateResult[] = [];
    for (const call of calls) {
      results.push(...(this.#run('predicates', [call]).predicates ?? []));
      if (results.at(-1) === true && call.decisive) break;
    }
    return results;
  }

  runnerFor(mock: ScriptedMock, params: PathParams): ScriptRunner {
    return {
      response: (script) =>
        outputOf(this.#run('response', [{ mock, script, params }]).response as OutputMessage),
      headers: (script) => this.#run('headers', [{ mock, script, params }]).headers ?? [],
    };
  }

  /** Runs a `response` script now, and gives a runner that repeats what came of it. */
  runEarly(call: ScriptCall): ScriptRunner {
    const runner = this.runnerFor(call.mock, call.params);
    try {
      const output = runner.response(call.script);
      runner.response = () => output;
    } catch (error) {
      runner.response = () => {
        throw error;
      };
    }
    return runner;
  }

  #run(kind: Task['kind'], calls: readonly ScriptCall[]): TaskResult {
    const { isolate } = this.sandbox;
    const written = this.#enter(isolate, kind, calls);
    const failure = (what: string): ScriptFailure => this.#failure(isolate, calls, what);
    const { limits } = this.options;
    if (typeof written !== 'string') throw failure('timed out: it returned a promise that never settles');
    const result = unpackTaskResult(written);
    // Changes to the state have a limit of their own.
    if (written.length - (result.statePatch?.length ?? 0) > limits.scriptOutputBytes) {
      throw failure(
        `gave more than ${limits.scriptOutputBytes} bytes, the limit on script output; raise it with --max-script-output`,
      );
    }
    if (result.logs) (this.logs ??= []).push(...result.logs);
    this.xmlProblem = result.xmlProblem;
    this.stateWantedBy ??= result.stateWantedBy;
    this.hasSeenState ||= result.hasSeenState === true;
    if (result.error !== undefined) throw failure(result.error);
    this.statePatch = result.statePatch;
    return result;
  }

  #enter(isolate: ScriptIsolate, kind: Task['kind'], calls: readonly ScriptCall[]): unknown {
    const { announce } = this.options;
    const invocations = calls.map((call) => invocationOf(call, this.request));
    const start = this.#holder === isolate ? undefined : this.#start();
    const body = start && bodyTexts(this.request);
    const values = [
      packTask({ kind, invocations, start }),
      body?.text || undefined,
      body?.latin1Bytes,
      body?.xmlText,
    ];
    this.#holder = isolate;
    let started = Infinity;
    try {
      let isTimed = announce !== undefined;
      for (const { mock } of calls) if (!isolate.load(mock)) isTimed = true;
      if (calls[0]) announce?.(calls[0].mock.id);
      started = performance.now();
      const timeout = isTimed ? Math.max(1, Math.ceil(this.#msLeft)) : undefined;
      const written = isolate.call('run', values, timeout) ?? isolate.call('result', []);
      const elapsedMs = performance.now() - started;
      if (elapsedMs > this.#msLeft) {
        // Only the timer can tell which of several scripts was the slow one.
        this.wantsSecondTry = !isTimed && calls.length > 1;
        throw new Error('timed out');
      }
      this.#msLeft -= elapsedMs;
      return written;
    } catch (error) {
      return this.#recover(isolate, calls, error, performance.now() - started);
    } finally {
      if (this.sandbox.keys.wereMissed()) this.wantsKeys = true;
    }
  }

  #start(): CallStart {
    const { seed, clock, state } = this.options;
    return {
      packedHead: packHead(headOf(this.request)),
      seed,
      clock,
      stateId: state?.id,
      keepsLastChanges: state?.takeCommit() ?? false,
    };
  }

  #recover(isolate: ScriptIsolate, calls: readonly ScriptCall[], error: unknown, elapsedMs: number): unknown {
    const { limits, announce } = this.options;
    if (isolate.isGone) {
      this.wantsSecondTry = !announce;
      throw this.#failure(
        isolate,
        calls,
        `ran out of memory (the limit is ${limits.scriptMemoryBytes / 2 ** 20} MB; raise it with --max-script-memory)`,
      );
    }
    if (elapsedMs < 0) {
      // Nothing has run, so the isolate's result is still that of an earlier call.
      this.#holder = undefined;
      const [{ mock, script }] = calls as [ScriptCall];
      throw failureOf(mock, script, `could not be loaded: ${messageOf(error)}`);
    }
    this.#msLeft -= elapsedMs;
    if (messageOf(error).includes('timed out') && this.#msLeft < 5) {
      const failure = this.#failure(
        isolate,
        calls,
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

  #failure(isolate: ScriptIsolate, calls: readonly ScriptCall[], what: string): ScriptFailure {
    const [first] = calls as [ScriptCall];
    const isInDoubt = calls.length > 1 && !isolate.isGone;
    const running = isInDoubt ? String(isolate.call('runningScript', [], 1000)) : '';
    const [mockId, script = first.script] = running ? running.split(' ').map(Number) : [];
    const mock = calls.find((call) => call.mock.id === mockId)?.mock;
    return mock ? failureOf(mock, script, what) : failureOf(first.mock, first.script, what);
  }
}

function invocationOf(
  { mock, script, decisive = false, params }: ScriptCall,
  request: MockRequest,
): Invocation {
  return {
    mockId: mock.id,
    scriptId: script,
    decisive,
    params,
    inputCall: mock.input?.describe(request, params),
  };
}

function failureOf(mock: ScriptedMock, script: ScriptId, what: string): ScriptFailure {
  return new ScriptFailure(mock.id, `mock "${mock.name}": ${mock.bundle.scripts[script]?.field} ${what}`);
}
