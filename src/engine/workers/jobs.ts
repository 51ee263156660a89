// What the engine asks of a worker and what it gets back, and both as the fields of a frame.
import type { CallNotes } from '../../model/call.js';
import type { XsdEngineName } from '../../xml/xsd/xsd-engine.js';
import type { ClockSetting } from '../../base/clock.js';
import type { FieldPath } from '../../base/errors.js';
import type { Limits } from '../../base/limits.js';
import type { Mismatch } from '../../model/mismatch.js';
import { NO_PARAMS, type PathParams, type RequestData } from '../../http/request.js';
import type { Answer } from '../../respond/answer.js';
import { NO_BYTES, type Payload } from '../../sandbox/pool/frames.js';
import type { ScriptBundle } from '../../sandbox/script-bundle.js';
import type { AnswererName } from '../mock-logic.js';

export interface WorkerSettings {
  limits: Limits;
  xsdEngine: XsdEngineName;
}

export interface MockResource {
  kind: 'mock';
  /** As text, so that its numbers keep their digits. */
  definitionJson: string;
  bundle: ScriptBundle;
  /** Its batch, then its files. */
  dependencies: number[];
}

export type WorkerResource =
  | MockResource
  | { kind: 'batch' | 'keys' }
  | { kind: 'file'; path: string }
  | { kind: 'state'; version: number };

/** Asks for a mock's faults. */
export interface CheckJob {
  step: 'check';
  mocks: [number];
}

export type CheckResult = Record<'errors' | 'warnings', { field: FieldPath; message: string }[]>;

export interface Question {
  step: 'match' | 'validate' | 'respond';
  /** The worker goes on to the following steps, for as long as their mock is certain. */
  runsAhead: boolean;
  answerer: AnswererName;
  use: number;
}

export interface CallJob extends Question {
  request: RequestData;
  seed: number;
  clock: ClockSetting | undefined;
  /** Resource ids, in order of precedence. After matching there is only one. */
  mocks: readonly number[];
  /** For each of `mocks`. */
  params: readonly PathParams[];
  /** The resource that is the port's state, where a mock has shown that it uses it. */
  state: number | undefined;
  /** With it, the worker's copy of the state keeps the call's changes, and takes this version. */
  newVersion: number | undefined;
}

export interface CallResult {
  /** Indexes into the job's mocks. The search ends at the first match that needs no turn. */
  matched: number[];
  /** Why the others did not match. Only given when the call may turn out unmatched. */
  rejected?: [number, Mismatch[]][];
  /** The step that gave `answer`, which is that of the first of `matched`. Matching gives one only if it fails. */
  answeredIn?: Question['step'];
  answer?: Answer;
  /** What the scripts logged, and what predicates threw. */
  notes?: CallNotes;
  /** The version that scripts looked at, or -1 if the worker has lost its copy, and what they changed. */
  seenState?: { version: number; patch?: string };
  /** The index of a mock that needs `state`. Nothing else in the result counts. */
  stateWantedBy?: number;
  /** A script needs the server's keys. Nothing else in the result counts. */
  wantsKeys?: boolean;
}

type CallFields = [
  step: Question['step'],
  runsAhead: number,
  answerer: AnswererName | undefined,
  use: number,
  seed: number,
  clockJson: string | undefined,
  urlPrefix: string | undefined,
  port: number,
  secure: number,
  /** The method, URL, client's address and headers, a line each. */
  head: string,
  paramsJson: string | undefined,
  state: number | undefined,
  newVersion: number | undefined,
  ...mocks: number[],
];

export const packCheck = (mock: number): Payload => ({ fields: ['check', mock], body: NO_BYTES });

export function packCall(job: CallJob): Payload {
  const { step, runsAhead, answerer, use, request, seed, mocks, params, state } = job;
  const { method, url, remoteAddress, rawHeaders, port, secure, body } = request;
  const fields: CallFields = [
    step,
    Number(runsAhead),
    answerer === 'answerer' ? undefined : answerer,
    use,
    seed,
    job.clock && JSON.stringify(job.clock),
    request.urlPrefix,
    port,
    Number(secure),
    [method, url, remoteAddress, ...rawHeaders].join('\n'),
    params.every((each) => each === NO_PARAMS) ? undefined : JSON.stringify(params),
    state,
    job.newVersion,
    ...mocks,
  ];
  return { fields, body };
}

export function unpackJob({ fields, body }: Payload): CheckJob | CallJob {
  if (fields[0] === 'check') return { step: 'check', mocks: [fields[1] as number] };
  const [
    step,
    runsAhead,
    answerer = 'answerer',
    use,
    seed,
    clockJson,
    urlPrefix,
    port,
    secure,
    head,
    paramsJson,
    state,
    newVersion,
    ...mocks
  ] = fields as CallFields;
  const [method = '', url = '', remoteAddress = '', ...rawHeaders] = head.split('\n');
  return {
    step,
    runsAhead: runsAhead === 1,
    answerer,
    use,
    request: { method, url, rawHeaders, body, port, secure: secure === 1, remoteAddress, urlPrefix },
    seed,
    clock: clockJson === undefined ? undefined : (JSON.parse(clockJson) as ClockSetting),
    mocks,
    params: paramsJson === undefined ? mocks.map(() => NO_PARAMS) : (JSON.parse(paramsJson) as PathParams[]),
    state,
    newVersion,
  };
}

/** The reply's bytes travel beside the JSON. */
export function packResult(result: CallResult): Payload {
  const { answer } = result;
  const bodiless = answer && { ...answer, reply: { ...answer.reply, body: undefined } };
  return { fields: [JSON.stringify({ ...result, answer: bodiless })], body: answer?.reply.body ?? NO_BYTES };
}

export function unpackResult({ fields, body }: Payload): CallResult {
  const result = JSON.parse(fields[0] as string) as CallResult;
  if (result.answer) result.answer.reply.body = body;
  return result;
}
