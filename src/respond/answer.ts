import type { ClockSetting } from '../base/clock.js';
import type { CallNotes } from '../model/call.js';
import type { Reply } from '../http/reply.js';
import type { MockRequest, PathParams } from '../http/request.js';
import type { ScriptId } from '../sandbox/compile-context.js';
import type { ScriptRunner } from '../sandbox/script-runner.js';
import type { Delivery } from './delivery/delivery.js';
import type { StreamSlot } from './stream/stream-slot.js';

export interface AnswerInput {
  readonly request: MockRequest;
  readonly params: PathParams;
  /** How many times the mock was used before this call. Exact only for a `counted` answerer. */
  readonly use: number;
  /** Seeds every random choice of this call. */
  readonly seed: number;
  /** Absent: real time. */
  readonly clock?: ClockSetting;
  readonly scripts: ScriptRunner;
}

export interface Answer {
  reply: Reply;
  delivery?: Delivery;
  notes?: CallNotes;
  /** The body is a SOAP Fault. */
  isFault?: boolean;
  /** A script or the encoder failed, so the call's changes to `state` are dropped. */
  failed?: boolean;
  /** The main process adds it to an answer that stays open. */
  slot?: StreamSlot;
}

/** Works out a chosen mock's answer. It has no side effect, so a call can be run again, and it never throws: a failure is a 500 answer. */
export interface Answerer {
  /** It must run in a worker. */
  readonly needsWorker: boolean;
  /** With a large body, it must run in a worker too. */
  readonly readsBody: boolean;
  /** It depends on `use`, as a sequence does. */
  readonly counted: boolean;
  /** It never looks at the request's body and only forwards it, so the body can be streamed. */
  readonly streamsRequest: boolean;
  /** The refusal of a request that breaks the mock's schema, requirements or CORS rules. */
  validate(input: AnswerInput): Answer | undefined;
  respond(input: AnswerInput): Answer;
  /** The `response` script, where `respond` will run that one and no other. */
  soleScript?(request: MockRequest): ScriptId | undefined;
}

/** Adds notes that came before the answer's own. A static answer is shared, so it is never changed in place. */
export const withNotes = (answer: Answer, earlier: CallNotes | undefined): Answer =>
  earlier ? { ...answer, notes: joinNotes(earlier, answer.notes) } : answer;

export function joinNotes(
  earlier: CallNotes | undefined,
  later: CallNotes | undefined,
): CallNotes | undefined {
  if (!earlier || !later) return earlier ?? later;
  const join = (key: 'logs' | 'errors'): string[] | undefined =>
    earlier[key] && later[key] ? [...earlier[key], ...later[key]] : (earlier[key] ?? later[key]);
  return { ...earlier, ...later, logs: join('logs'), errors: join('errors') };
}
