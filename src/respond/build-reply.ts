import type { BodyEncoder, EncodedBody } from '../model/body-encoder.js';
import type { MockRequest } from '../model/request.js';
import type { Answer } from './answer.js';
import type { BodyOutput } from './body/compile-body.js';
import { plainEncoder } from './body/plain-encoder.js';
import { textBytes } from './body/text-bytes.js';
import type { CallScope } from './call-scope.js';
import { headerLine, type HeaderLines, linesOf, lineValue, overlay, rawOf } from './headers/header-lines.js';
import { NO_CALL } from './part.js';
import type { ResponseParts } from './response-parts.js';

const NO_OUTPUT: BodyOutput = { body: { kind: 'empty' } };
const NO_REQUEST = undefined as unknown as MockRequest;

/** Works out the status, the headers and the bytes. Without an `encoder`, the body is plain HTTP. */
export function buildReply(parts: ResponseParts, encoder: BodyEncoder | undefined, scope: CallScope): Answer {
  let lines: HeaderLines = [];
  for (const layer of parts.headers) lines = overlay(lines, layer.value(scope));
  const output = parts.body?.output(scope, lineValue(lines, 'content-type') ?? undefined) ?? NO_OUTPUT;
  if (output.headers) lines = overlay(lines, linesOf(output.headers));

  const encoded = (encoder ?? plainEncoder)(output, scope === NO_CALL ? NO_REQUEST : scope.input.request);
  const usualType = (encoder ? undefined : output.contentType) ?? encoded.contentType;
  if (usualType && (lineValue(lines, 'content-type') === undefined || hasOwnBoundary(encoded))) {
    lines = overlay(lines, [headerLine('content-type', usualType)]);
  }
  const contentType = lineValue(lines, 'content-type') ?? undefined;
  const body = typeof encoded.body === 'string' ? textBytes(encoded.body, contentType) : encoded.body;
  const status = checkedStatus(output.status ?? parts.statusCode ?? encoded.status ?? 200);
  const headers = rawOf(lines);
  if (
    !lines.some(({ key }) => key === 'content-length' || key === 'transfer-encoding' || key === 'trailer')
  ) {
    headers.push('content-length', String(body.length));
  }
  const reply = { status, headers, body };
  return encoded.notes ? { reply, notes: encoded.notes } : { reply };
}

const hasOwnBoundary = ({ contentType }: EncodedBody): boolean =>
  contentType?.startsWith('multipart/') ?? false;

function checkedStatus(status: number): number {
  if (Number.isInteger(status) && status >= 200 && status <= 999) return status;
  throw new Error(`${status} cannot be the status of a response; use a whole number from 200 to 999`);
}
