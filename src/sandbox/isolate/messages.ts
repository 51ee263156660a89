// What passes between a worker and its isolate, always as packed text. Bytes travel as Latin-1 text.
import type { ClockSetting } from '../../base/clock.js';
import type { PathParams, RequestData } from '../../http/request-data.js';
import type { DeliveryOutput, FaultOutput } from '../script-runner.js';

/** A request's body as it enters the isolate. */
export interface BodyTexts {
  readonly text: string;
  /** Only where the bytes are not the UTF-8 of `text`. */
  readonly latin1Bytes: string | undefined;
  /** Only where the XML is one part of the body. */
  readonly xmlText: string | undefined;
}

export interface RequestHead {
  data: RequestData<unknown>;
  soapAction?: string;
  form?: [string, string[]][];
  parts?: PartMessage[];
}

export interface PartMessage {
  name?: string;
  filename?: string;
  id?: string;
  contentType?: string;
  headers: Record<string, string>;
  bytes: string;
  /** Absent where the bytes are ASCII and say the same. */
  text?: string;
  /** Its key in `req.attachments`. */
  attachment?: string;
}

export type BodyMessage =
  | { kind: 'empty' }
  | { kind: 'text' | 'xml' | 'json' | 'bytes'; text: string; jsonForXml?: string }
  | { kind: 'fault'; fault: FaultOutput };

export interface OutputMessage {
  body: BodyMessage;
  status?: number;
  headers?: string[];
  soapHeader?: BodyMessage;
  attachments?: { id: string; contentType: string; bytes: string }[];
  delivery?: DeliveryOutput<BodyMessage>;
}

/** One script to run. */
export interface Invocation {
  readonly mockId: number;
  readonly scriptId: number;
  /** If this predicate is true, later ones need not run. */
  readonly decisive: boolean;
  readonly params: PathParams;
  /** What the mock's `InputReader` needs to know of the call. */
  readonly inputCall: unknown;
}

/** Comes with the first task of a call. */
export interface CallStart {
  /** A packed `RequestHead`. Many scripts look only at the body, and never have it unpacked. */
  readonly packedHead: string;
  readonly seed: number;
  readonly clock: ClockSetting | undefined;
  readonly stateId: number | undefined;
  /** The state keeps what the call before this one changed. */
  readonly keepsLastChanges: boolean;
}

/** All the predicates of a call, or one other script. */
export interface Task {
  readonly kind: 'predicates' | 'response' | 'headers';
  readonly invocations: readonly Invocation[];
  readonly start: CallStart | undefined;
}

/** For each predicate that ran: true, false, or the error that it threw. */
export type PredicateResult = boolean | string;

export interface TaskResult {
  predicates?: PredicateResult[];
  response?: OutputMessage;
  /** Names and values in turn. */
  headers?: string[];
  error?: string;
  /** The script of this mock reached for `state`, which was not sent along. */
  stateWantedBy?: number;
  hasSeenState?: boolean;
  /** All that the call's scripts have changed in `state` so far. */
  statePatch?: string;
  logs?: string[];
  /** A script asked for an XML view, and got null for this reason. */
  xmlProblem?: string;
}
