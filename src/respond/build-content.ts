import type { BodyEncoder } from './body-encoder.js';
import type { CallNotes } from '../model/call.js';
import type { MockRequest } from '../http/request.js';
import type { DeliveryOutput } from '../sandbox/script-runner.js';
import type { BodyOutput, BodySource } from './body/compile-body.js';
import { plainEncoder } from './body/plain-encoder.js';
import { textBytes } from './body/text-bytes.js';
import type { CallScope } from './call-scope.js';
import { headerLine, type HeaderLines, linesOf, lineValue, overlay, rawOf } from './headers/header-lines.js';
import { NO_CALL } from './part.js';
import type { StreamPlan } from './stream/stream-plan.js';

export interface Content {
  lines: HeaderLines;
  body: Buffer;
  /** What a script asked for. */
  status?: number;
  delivery?: DeliveryOutput;
  stream?: StreamPlan;
  /** What the encoder would send, as for a fault. */
  usualStatus?: number;
  notes?: CallNotes;
}

const NO_OUTPUT: BodyOutput = { body: { kind: 'empty' } };
const NO_REQUEST = undefined as unknown as MockRequest;

/** Works out a message's bytes and completes its headers. Without an encoder, the body is plain HTTP. */
export function buildContent(
  given: HeaderLines,
  source: BodySource | undefined,
  usualEncoder: BodyEncoder | undefined,
  scope: CallScope,
  statusCode?: number,
): Content {
  const output = source?.output(scope, lineValue(given, 'content-type') ?? undefined) ?? NO_OUTPUT;
  const { status, delivery, stream } = output;
  const encoder = stream ? undefined : usualEncoder;
  let lines = output.headers ? overlay(given, linesOf(output.headers)) : given;
  const request = scope === NO_CALL ? NO_REQUEST : scope.input.request;
  const encoded = encoder
    ? encoder({ ...output, status: status ?? statusCode, headers: rawOf(lines) }, request)
    : plainEncoder(output, request);
  if (encoded.headers) lines = overlay(linesOf(encoded.headers), lines);
  const usualType = (encoder ? undefined : output.contentType) ?? encoded.contentType;
  // Only the encoder knows the boundary that it wrote.
  if (
    usualType &&
    (lineValue(lines, 'content-type') === undefined || encoded.contentType?.startsWith('multipart/'))
  ) {
    lines = overlay(lines, [headerLine('content-type', usualType)]);
  }
  if (stream) lines = overlay([headerLine('cache-control', 'no-cache')], lines);
  const contentType = lineValue(lines, 'content-type') ?? undefined;
  const body = typeof encoded.body === 'string' ? textBytes(encoded.body, contentType) : encoded.body;
  return { lines, body, status, delivery, stream, usualStatus: encoded.status, notes: encoded.notes };
}
