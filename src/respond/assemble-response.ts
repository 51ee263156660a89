import type { BodyEncoder } from '../model/body-encoder.js';
import { EMPTY_BODY } from '../model/read-body.js';
import type { Answer } from './answer.js';
import { buildContent } from './build-content.js';
import type { CallScope } from './call-scope.js';
import { FRAMING_HEADERS } from './delivery/frame.js';
import { type HeaderLines, overlay, rawOf } from './headers/header-lines.js';
import { derivedPart, NO_CALL, type Part, PER_CALL } from './part.js';
import type { ResponseParts } from './response-parts.js';

/** Joins the parts into one answer. Whatever does not depend on the call is worked out here, once. */
export function assembleResponse(parts: ResponseParts, encoder: BodyEncoder | undefined): Part<Answer> {
  const { body, proxy, delay, chaos, connection, callbacks } = parts;
  const compress = parts.compress || undefined;
  const lines = headerLines(parts);
  const plain = proxy
    ? derivedPart([lines, proxy], (scope): Answer => {
        const { statusCode: status, statusText } = parts;
        const plan = { ...proxy.value(scope), status, statusText, responseHeaders: lines.value(scope) };
        return { reply: { status: 200, headers: [], body: EMPTY_BODY }, delivery: { proxy: plan } };
      })
    : derivedPart([lines, body, encoder && PER_CALL], (scope) =>
        buildAnswer(parts, lines.value(scope), encoder, scope),
      );
  if (!delay && !chaos && !connection && !compress && !callbacks)
    return {
      ...plain,
      delivers: proxy !== undefined,
      soleScript: lines.constant ? body?.script : undefined,
    };

  const withDelivery = derivedPart([plain, delay, callbacks, chaos && PER_CALL], (scope) => {
    const answer = plain.value(scope);
    if (scope !== NO_CALL && !proxy) scope.reply = answer.reply;
    const delivery = {
      ...answer.delivery,
      delayMs: delay?.value(scope),
      compress,
      connection,
      callbacks: callbacks?.value(scope),
    };
    return chaos ? chaos({ ...answer, delivery }, scope) : { ...answer, delivery };
  });
  return { ...withDelivery, delivers: true };
}

function headerLines({ headers, cookies: byName }: ResponseParts): Part<HeaderLines> {
  const cookies = [...byName.values()];
  return derivedPart([...headers, ...cookies], (scope) => {
    let lines: HeaderLines = [];
    for (const layer of headers) lines = overlay(lines, layer.value(scope));
    return cookies.length > 0 ? [...lines, ...cookies.map((cookie) => cookie.value(scope))] : lines;
  });
}

function buildAnswer(
  parts: ResponseParts,
  given: HeaderLines,
  encoder: BodyEncoder | undefined,
  scope: CallScope,
): Answer {
  const { lines, body, status: asked, usualStatus, notes } = buildContent(given, parts.body, encoder, scope);
  const status = asked ?? parts.statusCode ?? usualStatus ?? 200;
  if (!Number.isInteger(status) || status < 200 || status > 999) {
    throw new Error(`${status} cannot be the status of a response; use a whole number from 200 to 999`);
  }
  const headers = rawOf(lines);
  if (!lines.some(({ key }) => FRAMING_HEADERS.includes(key)))
    headers.push('content-length', String(body.length));
  return {
    reply: { status, statusText: asked === undefined ? parts.statusText : undefined, headers, body },
    notes,
  };
}
