// The entry point inside the isolate. The worker holds the functions exported here; scripts cannot reach them.
import { type ClockSetting, timeOn } from '../../base/clock.js';
import { TextSyntaxError } from '../../base/errors.js';
import { XmlNode } from '../../xml/xml-node.js';
import type { ScriptBundle } from '../script-bundle.js';
import { CurrentCall, currentCall, setCurrentCall, warn } from './current-call.js';
import { connectHost } from './host.js';
import { forgetInput, loadInput, shareInput } from './input-reader.js';
import { LoadedMock, loadLibrary } from './loaded-mock.js';
import { harden, lockdown } from './lockdown.js';
import { withLongTexts } from './long-text.js';
import type { Invocation, PredicateResult, TaskResult } from './messages.js';
import { packTaskResult, unpackTask } from './pack-messages.js';
import { ScriptFault, ScriptReply } from './reply.js';
import { RequestViews } from './request-views.js';
import { installClock } from './script-clock.js';
import { installGlobals, ScriptContext, show } from './script-context.js';
import { toHeaderList, toOutput } from './script-output.js';
import { ScriptRequest } from './script-request.js';
import { StateCopy, StateTooLarge } from './state-copy.js';
import { XmlFragment } from './xml-tag.js';

const LONGEST_ERROR = 2000;

const mocks = new Map<number, LoadedMock>();
const states = new Map<number, StateCopy>();
/** Counts tasks, so that a promise left over from an earlier one cannot finish this one. */
let taskNumber = 0;
let finished: string | undefined;
let maxDepth: number;
let clock: ClockSetting | undefined;

installGlobals();
installClock(() => timeOn(clock));
lockdown();
harden([ScriptRequest, ScriptContext, ScriptReply, ScriptFault, XmlFragment, XmlNode, TextSyntaxError]);

export const entryPoints = withLongTexts({
  connectHost,
  limitDepth,
  define,
  forget,
  loadInput,
  shareInput,
  loadLibrary,
  loadState,
  run,
  result,
  runningScript,
});

function limitDepth(depth: number): void {
  maxDepth = depth;
}

function define(id: number, bundleJson: string): void {
  mocks.set(id, new LoadedMock(JSON.parse(bundleJson) as ScriptBundle));
}

function loadState(id: number, json: string, bytes: number, mostBytes: number): void {
  states.set(id, new StateCopy(json, bytes, mostBytes));
}

function forget(id: number): void {
  mocks.delete(id);
  forgetInput(id);
  states.delete(id);
}

/**
 * Runs one task and gives its `TaskResult` as text, or nothing while a promise is pending.
 * A request comes with its first task and stays, parsed, for the next ones.
 */
function run(packedTask: string, text = '', latin1Bytes?: string, xmlText?: string): string | undefined {
  const { kind, invocations, start } = unpackTask(packedTask);
  if (start) {
    const state = start.stateId === undefined ? undefined : states.get(start.stateId);
    const views = new RequestViews(start.packedHead, { text, latin1Bytes, xmlText }, maxDepth);
    setCurrentCall(new CurrentCall(start, views, state));
    ({ clock } = start);
  }
  taskNumber++;
  finished = undefined;
  if (kind === 'predicates') void runPredicates(invocations);
  else void runProducer(invocations[0] as Invocation, kind);
  return finished;
}

/** There are no timers in here, so once `run` has returned, every promise that can settle has settled. */
function result(): string | undefined {
  return finished;
}

/** The mock's id and the script's, with a space between them. */
function runningScript(): string {
  const { mockId, scriptId } = currentCall();
  return `${mockId} ${scriptId}`;
}

// These two run to their end synchronously unless a script returns a promise.
async function runPredicates(invocations: readonly Invocation[]): Promise<void> {
  const task = taskNumber;
  const results: PredicateResult[] = [];
  // With the built-ins frozen, V8 does not optimise an array's iterator away.
  for (let at = 0; at < invocations.length; at++) {
    const invocation = invocations[at] as Invocation;
    let matched: PredicateResult;
    try {
      const returned = invoke(invocation, true);
      matched = Boolean(returned instanceof Promise ? await returned : returned);
    } catch (error) {
      matched = describeError(error);
    }
    if (task !== taskNumber) return;
    results.push(matched);
    if (matched === true && invocation.decisive) break;
  }
  finish({ predicates: results });
}

async function runProducer(invocation: Invocation, kind: 'response' | 'headers'): Promise<void> {
  const task = taskNumber;
  let outcome: TaskResult;
  try {
    let returned: unknown;
    try {
      returned = invoke(invocation, false);
      if (returned instanceof Promise) returned = await returned;
    } catch (thrown) {
      if (kind !== 'response' || !(thrown instanceof ScriptFault || thrown instanceof ScriptReply))
        throw thrown;
      returned = thrown;
    }
    outcome = kind === 'response' ? { response: toOutput(returned) } : { headers: toHeaderList(returned) };
  } catch (error) {
    outcome = { error: describeError(error) };
  }
  if (task === taskNumber) finish(outcome);
}

function invoke(invocation: Invocation, sharedRequest: boolean): unknown {
  const { mockId, scriptId } = invocation;
  const call = currentCall();
  call.enter(mockId, scriptId);
  const mock = mocks.get(mockId);
  if (!mock) throw new Error('the mock is not loaded');
  return mock.script(scriptId)(
    new ScriptRequest(call.views, sharedRequest, invocation),
    new ScriptContext(mock),
  );
}

function finish(outcome: TaskResult): void {
  const call = currentCall();
  try {
    outcome.statePatch = call.stateCopy?.patchJson(warn);
  } catch (error) {
    outcome.error ??=
      error instanceof StateTooLarge ? error.message : `left a state that cannot be kept: ${show(error)}`;
  }
  outcome.hasSeenState = call.hasSeenState;
  outcome.stateWantedBy = call.stateWantedBy;
  outcome.logs = call.takeLogs();
  outcome.xmlProblem = call.views.xmlProblem;
  finished = packTaskResult(outcome);
}

function describeError(error: unknown): string {
  try {
    const where = mocks.get(currentCall().mockId)?.whereThrown(error);
    return `threw${where ? ` at ${where}` : ''}: ${show(error).slice(0, LONGEST_ERROR)}${hintFor(error)}`;
  } catch {
    return 'threw something that cannot be shown';
  }
}

function hintFor(error: unknown): string {
  const { xmlProblem } = currentCall().views;
  if (error instanceof TypeError && xmlProblem) return ` (the body cannot be read as XML: ${xmlProblem})`;
  const isUndefinedName = error instanceof ReferenceError && error.message.endsWith('is not defined');
  return isUndefinedName ? ' (a script sees only its arguments, the helpers and its imports)' : '';
}
