// Jobs and their results as the fields of a frame.
import { rememberRecent } from '../../model/remember-recent.js';
import type { PathParams, RequestData } from '../../model/request.js';
import { isSameList } from '../../model/is-same-list.js';
import { headersAsJson, headersFromJson } from '../../sandbox/headers-json.js';
import { NO_BYTES, type Payload } from '../../sandbox/pool/frames.js';
import type { AnswererName } from '../mock-logic.js';
import type { Roster } from '../roster.js';
import type { CallJob, CallResult, CheckJob, Question } from './jobs.js';

const [CHECK, MATCH, MATCH_THEN_ANSWER, ANSWER] = [0, 1, 2, 3];

type CallFields = [
  kind: number,
  answerer: AnswererName | undefined,
  use: number | undefined,
  method: string,
  url: string,
  headersJson: string,
  port: number,
  secure: number,
  remoteAddress: string,
  seed: number,
  idsJson: string,
  paramsJson: string | undefined,
  state: string | undefined,
];

const idsFromJson = rememberRecent((json) => JSON.parse(json) as readonly number[]);

export const packCheck = (mock: number): Payload => ({ fields: [CHECK, mock], body: NO_BYTES });

export function packCall(
  question: Question,
  request: RequestData,
  { idsJson, paramsJson }: Roster,
  seed: number,
  state: string | undefined,
): Payload {
  const answering = question.kind === 'answer';
  const fields: CallFields = [
    answering ? ANSWER : question.thenAnswer ? MATCH_THEN_ANSWER : MATCH,
    answering ? question.answerer : undefined,
    answering ? question.use : undefined,
    request.method,
    request.url,
    headersAsJson(request.rawHeaders),
    request.port,
    request.secure ? 1 : 0,
    request.remoteAddress,
    seed,
    idsJson,
    paramsJson,
    state,
  ];
  return { fields, body: request.body };
}

export function unpackJob({ fields, body }: Payload): CheckJob | CallJob {
  if (fields[0] === CHECK) return { kind: 'check', mocks: [fields[1] as number] };
  const [
    kind,
    answerer = 'answerer',
    use = 0,
    method,
    url,
    headersJson,
    port,
    secure,
    remoteAddress,
    seed,
    idsJson,
    paramsJson,
    state,
  ] = fields as CallFields;
  const question: Question =
    kind === ANSWER
      ? { kind: 'answer', answerer, use }
      : { kind: 'match', thenAnswer: kind === MATCH_THEN_ANSWER };
  const rawHeaders = headersFromJson(headersJson);
  return {
    kind: 'call',
    question,
    request: { method, url, rawHeaders, body, port, secure: secure === 1, remoteAddress },
    mocks: idsFromJson(idsJson),
    params: paramsJson === undefined ? undefined : (JSON.parse(paramsJson) as PathParams[]),
    seed,
    state,
  };
}

/** The usual result, one match and a bare reply, is three fields. Any other is one, of JSON. */
export function packResult(result: CallResult): Payload {
  const { matched, answer, notes, state } = result;
  if (!answer) return { fields: [JSON.stringify(result)], body: NO_BYTES };
  const { status, statusText, headers, body } = answer.reply;
  const more = notes ?? state ?? statusText ?? answer.delivery ?? answer.notes ?? answer.failed;
  if (more === undefined && matched.length === 1)
    return { fields: [matched[0], status, replyHeadersAsJson(headers)], body };
  const bodiless = { ...result, answer: { ...answer, reply: { status, statusText, headers } } };
  return { fields: [JSON.stringify(bodiless)], body };
}

let lastReply = { headers: [] as readonly string[], json: '[]' };

function replyHeadersAsJson(headers: readonly string[]): string {
  if (!isSameList(headers, lastReply.headers)) lastReply = { headers, json: JSON.stringify(headers) };
  return lastReply.json;
}

export function unpackResult({ fields, body }: Payload): CallResult {
  if (fields.length > 1) {
    const headers = headersFromJson(fields[2] as string);
    const reply = { status: fields[1] as number, statusText: undefined, headers, body };
    return { matched: [fields[0] as number], answer: { reply } };
  }
  const result = JSON.parse(fields[0] as string) as CallResult;
  if (result.answer) result.answer.reply.body = body;
  return result;
}
