// The entry point inside the isolate. The worker holds the functions exported here; scripts cannot reach them.
import { TextSyntaxError } from '../../model/errors.js';
import { rememberRecent } from '../../model/remember-recent.js';
import { XmlNode } from '../../xml/xml-node.js';
import type { ScriptBundle } from '../script-bundle.js';
import type { Invocation, PredicateResult, TaskOrder, TaskResult } from './crossing.js';
import { CurrentCall, currentCall, setCurrentCall } from './current-call.js';
import { LoadedMock, loadLibrary } from './loaded-mock.js';
import { harden, lockdown } from './lockdown.js';
import { withLongTexts } from './long-text.js';
import { numberPiece, PieceReader, textPiece } from './pieces.js';
import { ScriptFault, ScriptReply } from './reply.js';
import { RequestSource } from './request-source.js';
import { isBare, withVerdicts, writeResult } from './result-text.js';
import { installGlobals, ScriptContext, show } from './script-context.js';
import { toHeaderList, toOutput } from './script-output.js';
import { ScriptRequest } from './script-request.js';
import { XmlFragment } from './xml-tag.js';

const LONGEST_ERROR = 2000;
/** Every call of a series waits for its end. */
const SERIES_MS = 2;

const mocks = new Map<number, LoadedMock>();
/** Counts tasks, so that a promise left over from an earlier one cannot finish this one. */
let taskNumber = 0;
let finished: string | undefined;
/** The task has ended in a response, with nothing to report. */
let hasResponded = false;
/** Calls to one path bring the same list again and again. */
const readOrder = rememberRecent((json) => {
  const [task, ...invocations] = JSON.parse(json) as TaskOrder;
  return { task, invocations };
});
let lastOrder: ReturnType<typeof readOrder>;
let lastHeadJson = '';

installGlobals();
lockdown();
harden([ScriptRequest, ScriptContext, ScriptReply, ScriptFault, XmlFragment, XmlNode, TextSyntaxError]);

export const entryPoints = withLongTexts({
  define,
  forget,
  loadLibrary,
  run,
  runSeries,
  result,
  runningScript,
});

function define(id: number, bundleJson: string): void {
  mocks.set(id, new LoadedMock(JSON.parse(bundleJson) as ScriptBundle));
}

function forget(id: number): void {
  mocks.delete(id);
}

/**
 * Runs one task and gives its `TaskResult` as text, or nothing while a promise is pending.
 * A request, which has a `text`, comes with its first task and stays, parsed, for the next ones.
 * An order or a head that is left out is the same as the one before.
 */
function run(
  text?: string,
  seed = 0,
  orderJson?: string,
  headJson = lastHeadJson,
  stateJson?: string,
  latin1Bytes?: string,
  xmlText?: string,
): string | undefined {
  lastHeadJson = headJson;
  if (orderJson !== undefined) lastOrder = readOrder(orderJson);
  if (text !== undefined)
    setCurrentCall(new CurrentCall(new RequestSource(headJson, text, latin1Bytes, xmlText), seed, stateJson));
  taskNumber++;
  finished = undefined;
  hasResponded = false;
  const { task, invocations } = lastOrder;
  if (task === 'predicates') void runPredicates(invocations);
  else void runProducer(invocations[0] as Invocation, task === 'response' ? toOutput : toHeaderList);
  return finished;
}

/**
 * Runs one order for several requests, each a seed, a head that is empty when it is the one before, and a text.
 * Gives their results up to the first call that needs more than a response, or that passes the series' time or
 * size. That one stays the current call, and gives an empty text and its milliseconds.
 */
function runSeries(requests: string, mostOutput: number, orderJson?: string): string {
  if (orderJson !== undefined) lastOrder = readOrder(orderJson);
  const reader = new PieceReader(requests);
  const started = Date.now();
  let results = '';
  for (let now = started; reader.hasMore;) {
    const callStarted = now;
    const seed = reader.number();
    const headJson = reader.text() || undefined;
    const written = run(reader.text(), seed, undefined, headJson) ?? '';
    now = Date.now();
    if (!hasResponded || Math.abs(now - started) >= SERIES_MS || results.length + written.length > mostOutput)
      return results + textPiece('') + numberPiece(Math.max(0, now - callStarted));
    results += textPiece(written);
  }
  return results;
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
async function runPredicates(invocations: Invocation[]): Promise<void> {
  const task = taskNumber;
  const results: PredicateResult[] = [];
  let allFalse = true;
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
    if (matched === true && invocation[2]) {
      const next = invocation[3];
      if (next === null || !allFalse || !currentCall().hasNothingToReport) break;
      return void runProducer([invocation[0], next, false, null, invocation[4]], toOutput, results.length);
    }
    allFalse &&= matched === false;
  }
  finished = completed({ value: results });
}

async function runProducer(
  invocation: Invocation,
  convert: (returned: unknown) => TaskResult['value'],
  predicatesRun = 0,
): Promise<void> {
  const task = taskNumber;
  let outcome: TaskResult;
  try {
    let returned: unknown;
    try {
      returned = invoke(invocation, false);
      if (returned instanceof Promise) returned = await returned;
    } catch (thrown) {
      if (convert !== toOutput || !(thrown instanceof ScriptFault || thrown instanceof ScriptReply))
        throw thrown;
      returned = thrown;
    }
    outcome = { value: convert(returned) };
  } catch (error) {
    outcome = { error: describeError(error) };
  }
  if (task !== taskNumber) return;
  finished = predicatesRun > 0 ? withVerdicts(predicatesRun, completed(outcome)) : completed(outcome);
  hasResponded = isBare(outcome);
}

function invoke({ 0: mockId, 1: scriptId, 4: params }: Invocation, sharedRequest: boolean): unknown {
  const call = currentCall();
  call.enter(mockId, scriptId);
  const mock = mocks.get(mockId);
  if (!mock) throw new Error('the mock is not loaded');
  return mock.script(scriptId)(new ScriptRequest(call.views, params, sharedRequest), new ScriptContext(mock));
}

function completed(outcome: TaskResult): string {
  const call = currentCall();
  try {
    outcome.state = call.stateAsJson();
  } catch (error) {
    outcome.error ??= `left a state that cannot be kept: ${show(error)}`;
  }
  outcome.stateWantedBy = call.stateWantedBy;
  outcome.logs = call.takeLogs();
  outcome.xmlProblem = call.views.xmlProblem;
  return writeResult(outcome);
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
