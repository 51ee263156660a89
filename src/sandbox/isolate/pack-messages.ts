// Each message of `messages.ts` as packed text, and back. Both sides of the isolate use this file.
import { Packer, Unpacker } from '../../base/packed-text.js';
import { packParams, packRequest, unpackParams, unpackRequest } from '../../http/request-data.js';
import type {
  BodyMessage,
  Invocation,
  OutputMessage,
  PredicateResult,
  RequestHead,
  Task,
  TaskResult,
} from './messages.js';

const TASK_KINDS = ['predicates', 'response', 'headers'] as const;
const TEXT_KINDS = ['json', 'text', 'xml', 'bytes'] as const;

export const packHead = ({ data, soapAction, form, parts }: RequestHead): string =>
  packRequest(new Packer(), data).text(soapAction).json(form).json(parts).packed;

export function unpackHead(packed: string): RequestHead {
  const unpacker = new Unpacker(packed);
  return {
    data: unpackRequest(unpacker, undefined),
    soapAction: unpacker.optionalText(),
    form: unpacker.optionalJson(),
    parts: unpacker.optionalJson(),
  };
}

export function packTask({ kind, invocations, start }: Task): string {
  const packer = new Packer().oneOf(TASK_KINDS, kind).list(invocations, packInvocation);
  packer.flag(start !== undefined);
  if (start) {
    packer.number(start.seed).json(start.clock);
    packer.number(start.stateId).flag(start.keepsLastChanges).text(start.packedHead);
  }
  return packer.packed;
}

export function unpackTask(packed: string): Task {
  const unpacker = new Unpacker(packed);
  return {
    kind: unpacker.oneOf(TASK_KINDS),
    invocations: unpacker.list(unpackInvocation),
    start: unpacker.flag()
      ? {
          seed: unpacker.number(),
          clock: unpacker.optionalJson(),
          stateId: unpacker.optionalNumber(),
          keepsLastChanges: unpacker.flag(),
          packedHead: unpacker.text(),
        }
      : undefined,
  };
}

function packInvocation(packer: Packer, { mockId, scriptId, decisive, inputCall, params }: Invocation): void {
  packParams(packer.number(mockId).number(scriptId).flag(decisive).json(inputCall), params);
}

const unpackInvocation = (unpacker: Unpacker): Invocation => ({
  mockId: unpacker.number(),
  scriptId: unpacker.number(),
  decisive: unpacker.flag(),
  inputCall: unpacker.optionalJson(),
  params: unpackParams(unpacker),
});

export function packTaskResult(result: TaskResult): string {
  const packer = new Packer()
    .list(result.predicates, packPredicate)
    .texts(result.headers)
    .text(result.error)
    .number(result.stateWantedBy)
    .flag(result.hasSeenState)
    .text(result.statePatch)
    .texts(result.logs)
    .text(result.xmlProblem);
  packer.flag(result.response !== undefined);
  if (result.response) packOutput(packer, result.response);
  return packer.packed;
}

export function unpackTaskResult(packed: string): TaskResult {
  const unpacker = new Unpacker(packed);
  return {
    predicates: unpacker.optionalList(unpackPredicate),
    headers: unpacker.optionalTexts(),
    error: unpacker.optionalText(),
    stateWantedBy: unpacker.optionalNumber(),
    hasSeenState: unpacker.flag(),
    statePatch: unpacker.optionalText(),
    logs: unpacker.optionalTexts(),
    xmlProblem: unpacker.optionalText(),
    response: unpacker.flag() ? unpackOutput(unpacker) : undefined,
  };
}

function packPredicate(packer: Packer, result: PredicateResult): void {
  if (typeof result === 'string') packer.text(result);
  else packer.text(undefined).flag(result);
}

const unpackPredicate = (unpacker: Unpacker): PredicateResult => unpacker.optionalText() ?? unpacker.flag();

function packOutput(packer: Packer, output: OutputMessage): void {
  const { body } = output;
  if ('text' in body) packer.oneOf(TEXT_KINDS, body.kind).text(body.text).text(body.jsonForXml);
  else packer.oneOf(TEXT_KINDS, undefined).json(body);
  // A script can put anything in `status`, so it does not go as a number.
  packer.json(output.status).texts(output.headers).json(output.soapHeader);
  packer.json(output.attachments).json(output.delivery);
}

function unpackOutput(unpacker: Unpacker): OutputMessage {
  const kind = unpacker.optionalOneOf(TEXT_KINDS);
  return {
    body: kind
      ? { kind, text: unpacker.text(), jsonForXml: unpacker.optionalText() }
      : (unpacker.optionalJson() as BodyMessage),
    status: unpacker.optionalJson(),
    headers: unpacker.optionalTexts(),
    soapHeader: unpacker.optionalJson(),
    attachments: unpacker.optionalJson(),
    delivery: unpacker.optionalJson(),
  };
}
