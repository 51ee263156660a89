// What passes between a worker and its isolate, always as strings. Bytes travel as Latin-1 text.
import type { ClockSetting } from '../../base/clock.js';
import type { DeliveryOutput, FaultOutput } from '../script-runner.js';

/** A request as it enters the isolate. */
export interface RequestTexts {
  /** Of a `RequestHead`. Many scripts look only at the body, and never have it parsed. */
  readonly headJson: string;
  readonly text: string;
  /** Only where the bytes are not the UTF-8 of `text`. */
  readonly latin1Bytes: string | undefined;
  /** Only where the XML is one part of the body. */
  readonly xmlText: string | undefined;
}

export interface RequestHead {
  method: string;
  url: string;
  rawHeaders: readonly string[];
  secure: boolean;
  clientAddress: string;
  maxDepth: number;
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
export type Invocation = [
  mockId: number,
  scriptId: number,
  endsSearch: boolean,
  params?: Readonly<Record<string, string>>,
  /** What the mock's `InputReader` needs to know of the call. */
  inputCall?: unknown,
];

/** All the predicates of a call, or one other script. */
export type Task = [
  kind: 'predicates' | 'response' | 'headers',
  invocations: Invocation[],
  clock: ClockSetting | null,
];

/** For each predicate that ran: true, false, or the error that it threw. */
export type PredicateResult = boolean | string;

export interface TaskResult {
  value?: PredicateResult[] | OutputMessage | string[];
  error?: string;
  /** The script of this mock reached for `state`, which was not sent along. */
  stateWantedBy?: number;
  hasSeenState?: true;
  /** All that the call's scripts have changed in `state` so far. */
  statePatch?: string;
  logs?: string[];
  /** A script asked for an XML view, and got null for this reason. */
  xmlProblem?: string;
}

const textBodyOf = ({ value }: TaskResult): { text: string } | undefined =>
  value && 'body' in value && 'text' in value.body ? value.body : undefined;

/** A line of JSON, and then the body's text, which would be slow to escape and to parse again. */
export function writeResult(result: TaskResult): string {
  const body = textBodyOf(result);
  const text = body?.text ?? '';
  if (body) body.text = '';
  return `${JSON.stringify(result)}\n${text}`;
}

export function readResult(written: string): TaskResult {
  const lineEnd = written.indexOf('\n');
  const result = JSON.parse(written.slice(0, lineEnd)) as TaskResult;
  const body = textBodyOf(result);
  if (body) body.text = written.slice(lineEnd + 1);
  return result;
}
