// What the engine asks of a worker and what it gets back, and both as the payload of a frame.
import type { CallNotes } from '../../model/call.js';
import type { XsdEngineName } from '../../xml/xsd/xsd-engine.js';
import type { ClockSetting } from '../../base/clock.js';
import type { FieldPath } from '../../base/errors.js';
import type { Limits } from '../../base/limits.js';
import type { Mismatch } from '../../model/mismatch.js';
import { Packer, Unpacker } from '../../base/packed-text.js';
import {
  packParams,
  packRequest,
  type PathParams,
  type RequestData,
  unpackParams,
  unpackRequest,
} from '../../http/request-data.js';
import { packReply, unpackReply } from '../../http/reply.js';
import type { Answer } from '../../respond/answer.js';
import { NO_BYTES, type Payload } from '../../sandbox/pool/frames.js';
import type { ScriptBundle } from '../../sandbox/script-bundle.js';
import { type AnswererName, ANSWERERS } from '../mock-logic.js';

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

const STEPS = ['match', 'validate', 'respond'] as const;

export interface Question {
  step: (typeof STEPS)[number];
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
  /** The version that scripts looked at, or none if the worker has lost its copy, and what they changed. */
  seenState?: { version?: number; patch?: string };
  /** The index of a mock that needs `state`. Nothing else in the result counts. */
  stateWantedBy?: number;
  /** A script needs the server's keys. Nothing else in the result counts. */
  wantsKeys?: boolean;
}

export const packCheck = (mock: number): Payload => ({
  text: new Packer().oneOf(STEPS, undefined).number(mock).packed,
  body: NO_BYTES,
});

export function packCall(job: CallJob): Payload {
  const packer = new Packer()
    .oneOf(STEPS, job.step)
    .flag(job.runsAhead)
    .oneOf(ANSWERERS, job.answerer)
    .number(job.use)
    .number(job.seed >>> 0)
    .json(job.clock)
    .numbers(job.mocks)
    .list(job.params, packParams)
    .number(job.state)
    .number(job.newVersion);
  return { text: packRequest(packer, job.request).packed, body: job.request.body };
}

export function unpackJob({ text, body }: Payload): CheckJob | CallJob {
  const unpacker = new Unpacker(text);
  const step = unpacker.optionalOneOf(STEPS);
  if (!step) return { step: 'check', mocks: [unpacker.number()] };
  return {
    step,
    runsAhead: unpacker.flag(),
    answerer: unpacker.oneOf(ANSWERERS),
    use: unpacker.number(),
    seed: unpacker.number(),
    clock: unpacker.optionalJson(),
    mocks: unpacker.numbers(),
    params: unpacker.list(unpackParams),
    state: unpacker.optionalNumber(),
    newVersion: unpacker.optionalNumber(),
    request: unpackRequest(unpacker, body),
  };
}

export function packResult(result: CallResult): Payload {
  const { answer, seenState } = result;
  const packer = new Packer()
    .numbers(result.matched)
    .json(result.rejected)
    .oneOf(STEPS, result.answeredIn)
    .json(result.notes)
    .number(result.stateWantedBy)
    .flag(result.wantsKeys);
  packer.flag(seenState !== undefined);
  if (seenState) packer.number(seenState.version).text(seenState.patch);
  packer.flag(answer !== undefined);
  if (answer)
    packReply(packer, answer.reply)
      .json(answer.delivery)
      .json(answer.notes)
      .flag(answer.isFault)
      .flag(answer.failed);
  return { text: packer.packed, body: answer?.reply.body ?? NO_BYTES };
}

export function unpackResult({ text, body }: Payload): CallResult {
  const unpacker = new Unpacker(text);
  return {
    matched: unpacker.numbers(),
    rejected: unpacker.optionalJson(),
    answeredIn: unpacker.optionalOneOf(STEPS),
    notes: unpacker.optionalJson(),
    stateWantedBy: unpacker.optionalNumber(),
    wantsKeys: unpacker.flag(),
    seenState: unpacker.flag()
      ? { version: unpacker.optionalNumber(), patch: unpacker.optionalText() }
      : undefined,
    answer: unpacker.flag()
      ? {
          reply: unpackReply(unpacker, body),
          delivery: unpacker.optionalJson(),
          notes: unpacker.optionalJson(),
          isFault: unpacker.flag(),
          failed: unpacker.flag(),
        }
      : undefined,
  };
}
