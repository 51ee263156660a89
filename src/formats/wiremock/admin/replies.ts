import { type FieldPath, formatProblem, Refusal, TextSyntaxError } from '../../../base/errors.js';
import type { Log } from '../../../base/log.js';
import { mapPaced } from '../../../base/pacer.js';
import type { Reply } from '../../../http/reply.js';
import { isRecord, type Json, type JsonObject } from '../../../json/json.js';
import { textReply } from '../../compat/admin-replies.js';
import type { AdminCall } from '../../compat/admin-route.js';
import { jsonOf } from '../../compat/sent-entries.js';
import { jacksonJson } from '../../java/jackson-json.js';
import { Fields, type Findings } from '../../reading/fields.js';
import { parseLenientJson } from '../request/json-patterns.js';

/** A longer body must be standard JSON, which is parsed outside the main process. */
const LONGEST_LENIENT_TEXT = 256 * 1024;

/** By method and path below `/__admin`. The first that fits is taken. */
export type Handlers = Record<string, (call: AdminCall) => Reply | Promise<Reply>>;

export const json = (value: unknown, status = 200): Reply =>
  textReply(status, jacksonJson(value), 'application/json');
export const DONE = textReply(200, '{}', 'application/json');

/** `{ [key]: items, …rest }`, written without holding up other calls. */
export async function listReply<T>(
  key: string,
  items: Iterable<T>,
  show: (item: T) => unknown,
  rest = {},
): Promise<Reply> {
  const texts = await mapPaced(items, (item) => jacksonJson(show(item), '  '));
  const list = texts.length > 0 ? `[ ${texts.join(', ')} ]` : '[ ]';
  return textReply(
    200,
    jacksonJson({ [key]: [], ...rest }).replace('[ ]', () => list),
    'application/json',
  );
}

/** Is sent as WireMock's list of errors, from which its Java client makes an exception. */
export class AdminError extends Error {
  constructor(
    readonly status: number,
    readonly code: number,
    title: string,
    readonly detail?: string,
  ) {
    super(title);
  }
}

/** Undefined for an error that is not the caller's. */
export function errorReply(error: unknown): Reply | undefined {
  if (error instanceof AdminError)
    return json({ errors: [{ code: error.code, title: error.message, detail: error.detail }] }, error.status);
  if (!(error instanceof Refusal) || error.kind === 'unavailable') return undefined;
  const errors = error.problems.map((problem) => ({
    code: 10,
    source: { pointer: problem.field && `/${problem.field.replaceAll(']', '').replace(/[.[]/g, '/')}` },
    title: 'Error parsing JSON',
    detail: formatProblem(problem),
  }));
  return json({ errors }, 422);
}

/** @throws Refusal */
export async function sentObject({ request: { text } }: AdminCall): Promise<JsonObject> {
  let value: Json;
  try {
    value = text.length > LONGEST_LENIENT_TEXT ? await jsonOf(text) : parseLenientJson(text.trim() || '{}');
  } catch (error) {
    if (!(error instanceof TextSyntaxError)) throw error;
    throw new Refusal('invalid', `line ${error.line}, column ${error.column}: ${error.message}`);
  }
  if (isRecord(value)) return value;
  throw new Refusal('invalid', 'the body must be a JSON object');
}

/** As strictly as WireMock reads: an unknown key is refused. @throws Refusal */
export function readStrictly<T>(value: Json, log: Log, read: (fields: Fields) => T, path: FieldPath = []): T {
  const findings: Findings = { problems: [], warnings: [] };
  const fields = new Fields(value, findings, undefined, path);
  const result = read(fields);
  fields.reportUnread('fail');
  if (findings.problems.length > 0) throw new Refusal('invalid', findings.problems);
  for (const warning of findings.warnings) log.warn(formatProblem(warning));
  return result;
}

/** The part of a list that `limit` and `offset` ask for. */
export function page<T>(items: readonly T[], { request }: AdminCall): T[] {
  const [offset = 0, limit = Infinity] = ['offset', 'limit'].map((name) => {
    const text = request.query.get(name)?.[0];
    if (text === undefined || /^\d+$/.test(text)) return text === undefined ? undefined : Number(text);
    throw new AdminError(400, 10, `${name} must be a whole number from 0 up`);
  });
  return items.slice(offset, offset + limit);
}
