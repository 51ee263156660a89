// What crosses between a worker and its isolate, always as strings. Bytes travel as Latin-1 text.
import type { FaultOutput } from '../../model/script-output.js';

export interface RequestHead {
  method: string;
  url: string;
  rawHeaders: readonly string[];
  maxDepth: number;
  soapAction?: string;
  form?: [string, string[]][];
  parts?: CrossingPart[];
}

export interface CrossingPart {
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

export type CrossingBody =
  | { kind: 'empty' }
  | { kind: 'text' | 'xml' | 'json' | 'bytes'; text: string; jsonForXml?: string }
  | { kind: 'fault'; fault: FaultOutput };

export interface CrossingOutput {
  body: CrossingBody;
  status?: number;
  headers?: string[];
  soapHeader?: CrossingBody;
  attachments?: { id: string; contentType: string; bytes: string }[];
}

/** One script to run. `next` is the response script that a true predicate may go straight on to. */
export type Invocation = [
  mockId: number,
  scriptId: number,
  endsSearch: boolean,
  next: number | null,
  params?: Readonly<Record<string, string>>,
];

export type Task = 'predicates' | 'response' | 'headers';

export type TaskOrder = [Task, ...Invocation[]];

/** For each predicate that ran: true, false, or the error that it threw. */
export type PredicateResult = boolean | string;

export interface TaskResult {
  value?: PredicateResult[] | CrossingOutput | string[];
  error?: string;
  /** The script of this mock reached for `state`, which was not sent along. */
  stateWantedBy?: number;
  /** `state` as JSON, if a script looked at it. */
  state?: string;
  logs?: string[];
  /** The result of the response script that the last predicate went on to, as text. */
  next?: string;
  /** A script asked for an XML view, and got null for this reason. */
  xmlProblem?: string;
}
