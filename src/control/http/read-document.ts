import type { Context } from 'koa';
import type { SourceDocument } from '../../config/source-file.js';
import { parseDocuments } from '../../config/documents/parse-documents.js';
import { isLongText, runTask, type TextTask } from '../../config/offload/text-task.js';
import type { MockInput } from '../../model/mock-input.js';
import { decodeFile, decodeText, isUtf8Name } from '../../http/charset.js';
import { checkShape } from '../../model/check/check-shape.js';
import {
  flattenErrors,
  formatField,
  messageOf,
  type Problem,
  Refusal,
  TextSyntaxError,
} from '../../base/errors.js';
import type { Json } from '../../json/json.js';
import { parseMediaType } from '../../http/media-type.js';
import { readBody } from '../../http/read-body.js';
import type { Schema } from '../../model/schema/schema.js';
import type { ControlOptions } from '../control-options.js';

export interface SentText {
  text: string;
  contentType: string;
}

/** A long one has places only through `locateLater`. */
export type SentDocument = SourceDocument & Pick<MockInput, 'locateLater'>;

/** @throws Refusal, BodyRefusal */
export async function readText(ctx: Context, { engine }: ControlOptions): Promise<string> {
  const bytes = await readBody(ctx.req, engine.options.limits.bodyBytes);
  const charset = parseMediaType(ctx.get('content-type')).parameters.get('charset');
  return orRefusal(() => (charset && !isUtf8Name(charset) ? decodeText(bytes, charset) : decodeFile(bytes)));
}

/** The body as JSON or YAML, whatever its Content-Type. Without `whenEmpty`, there must be one. */
export async function readDocument(
  ctx: Context,
  control: ControlOptions,
  whenEmpty?: Json,
): Promise<SentDocument> {
  const text = await readText(ctx, control);
  if (text.trim() === '' && whenEmpty !== undefined) return { value: whenEmpty, locate: () => undefined };
  return parseDocument(text, ctx.get('content-type'));
}

/** @throws Refusal */
export async function parseDocument(text: string, contentType = ''): Promise<SentDocument> {
  const { value, locate = () => undefined, locateLater } = await runTask(documentTask, { text, contentType });
  return { value, locate, locateLater };
}

export const documentTask = {
  name: 'parse document',
  isLong: ({ text }) => isLongText(text),
  run: onlyDocument,
} satisfies TextTask<SentText, Json>;

function onlyDocument({ text, contentType }: SentText): SourceDocument {
  // Most broken JSON is valid YAML with another meaning, so what looks like JSON is held to JSON's rules.
  const isJson = !/yaml/i.test(contentType) && (/json/i.test(contentType) || /^[\s{[]*"/.test(text));
  const [document, ...others] =
    text.trim() === '' ? [] : orRefusal(() => parseDocuments(text, isJson ? '.json' : ''));
  if (!document) throw new Refusal('invalid', 'the body is empty or null; send JSON or YAML');
  if (others.length > 0) throw new Refusal('invalid', 'the body holds several YAML documents; send one');
  return document;
}

/** The document's value, tidied, if it fits the schema. @throws Refusal */
// oxlint-disable-next-line typescript/no-unnecessary-type-parameters -- the caller names the schema's type
export function shaped<T>(document: SourceDocument, schema: Schema, baseDir: string): T {
  const { value, errors } = checkShape(document.value, schema, { baseDir });
  if (errors.length === 0) return value as T;
  throw new Refusal(
    'invalid',
    errors.map(({ field, message }) => ({
      ...document.locate(field),
      field: formatField(field) || 'the body',
      message,
    })),
  );
}

/** Reads one field of a body, and names it if that fails. @throws Refusal */
export function readField<T>(field: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw new Refusal('invalid', [{ field, message: messageOf(error) }]);
  }
}

function orRefusal<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw new Refusal('invalid', flattenErrors(error).map(problemOf));
  }
}

function problemOf(error: unknown): Problem {
  const place = error instanceof TextSyntaxError ? { line: error.line, column: error.column } : {};
  const message =
    error instanceof RangeError ? 'the data is nested too deeply; flatten it' : messageOf(error);
  return { ...place, message };
}
