import type { SchemaCheck } from '../match/schema-check.js';
import type { CallNotes } from '../model/call.js';
import type { ScriptId } from '../model/compile-context.js';
import type { Reply } from '../model/reply.js';
import type { MockRequest, PathParams } from '../model/request.js';
import type { ScriptRunner } from '../model/script-output.js';
import type { Delivery } from './delivery/delivery.js';

export interface AnswerInput {
  readonly request: MockRequest;
  readonly params: PathParams;
  /** How many times the mock was used before this call. Exact only for a `counted` answerer. */
  readonly use: number;
  /** Seeds every random choice of this call. */
  readonly seed: number;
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
}

/** Works out a chosen mock's answer. It is synchronous and has no side effect, so a call can be run again. */
export interface Answerer {
  /** It must run in a worker. */
  readonly heavy: boolean;
  /** It depends on `use`, as a sequence does. */
  readonly counted: boolean;
  /** It never looks at the request's body and only forwards it, so the body can be streamed. */
  readonly streamsRequest: boolean;
  /** Some of its answers may have a `delivery`. */
  readonly delivers: boolean;
  /** The one script that `answer` runs, where it does so on every call and before anything that can fail or refuse. */
  readonly soleScript?: ScriptId;
  /** Where only `schema` can refuse a call: its check, and the answerer for a request that has passed it. */
  readonly whenValid?: { readonly check: SchemaCheck; readonly answerer: Answerer };
  /** What `answer` gives, where that never depends on the call. */
  readonly fixed?: Answer;
  /** Never throws: a failure is a 500 answer. */
  answer(input: AnswerInput): Answer;
}
