import type { BodyEncoder } from './body-encoder.js';
import { EMPTY_BODY } from '../http/read-body.js';
import type { Answer } from './answer.js';
import { conditionalReply } from './body/conditional-reply.js';
import { buildContent } from './build-content.js';
import type { CallScope } from './call-scope.js';
import { FRAMING_HEADERS } from './delivery/frame.js';
import { type HeaderLines, overlay, rawOf } from './headers/header-lines.js';
import { echoedAsSent, withoutControls } from './headers/header-text.js';
import { derivedPart, NO_CALL, type Part, PER_CALL } from './part.js';
import type { ResponseParts } from './response-parts.js';
import { scriptedDelivery } from './scripted-delivery.js';

/** Joins the parts into one answer. Whatever does not depend on the call is worked out here, once. */
export function assembleResponse(parts: ResponseParts, encoder: BodyEncoder | undefined): Part<Answer> {
  const { body, proxy, delay, chaos, connection, callbacks, trailers } = parts;
  const compress = parts.compress || undefined;
  const lines = headerLines(parts);
  const whole = proxy
    ? derivedPart([lines, proxy], (scope): Answer => {
        const { statusCode: status, statusText } = parts;
        const plan = { ...proxy.value(scope), status, statusText, responseHeaders: lines.value(scope) };
        return { reply: { status: 200, headers: [], body: EMPTY_BODY }, delivery: { proxy: plan } };
      })
    : derivedPart([lines, body, encoder && PER_CALL], (scope) =>
        buildAnswer(parts, lines.value(scope), encoder, scope),
      );
  const plain = parts.conditional && !proxy ? conditionally(whole, compress !== undefined) : whole;
  if (!delay && !chaos && !connection && !compress && !callbacks && !trailers) return plain;

  // A Fault that is written beside its callback is meant to have one.
  const faultRefuses = body?.script !== undefined || parts.inheritsCallbacks;
  return derivedPart([plain, delay, callbacks, trailers, chaos && PER_CALL], (scope) => {
    const answer = plain.value(scope);
    // The callbacks of an `invalid` response are there for refusals.
    const refuses = answer.isFault && faultRefuses && (scope === NO_CALL || scope.reasons.length === 0);
    if (scope !== NO_CALL && !proxy) scope.reply = answer.reply;
    const delivery = {
      ...answer.delivery,
      // What a script has decided goes before the mock's fields.
      delayMs: answer.delivery?.delayMs ?? delay?.value(scope),
      // A range counts the bytes of the plain body.
      compress: parts.conditional && answer.reply.status === 206 ? undefined : compress,
      connection: answer.delivery?.connection ?? connection,
      trailers: answer.delivery?.trailers ?? trailers?.value(scope),
      callbacks: answer.delivery?.callbacks ?? (refuses ? undefined : callbacks?.value(scope)),
    };
    return chaos ? chaos({ ...answer, delivery }, scope) : { ...answer, delivery };
  });
}

const conditionally = (whole: Part<Answer>, mayBeCompressed: boolean): Part<Answer> =>
  derivedPart([whole, PER_CALL], (scope) => {
    const answer = whole.value(scope);
    if (answer.delivery?.stream) return answer;
    return { ...answer, reply: conditionalReply(answer.reply, scope.input.request, mayBeCompressed) };
  });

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
  const content = buildContent(given, parts.body, encoder, scope, parts.statusCode);
  const { lines, body, status: asked, usualStatus, delivery, stream, notes } = content;
  const status = asked ?? parts.statusCode ?? usualStatus ?? 200;
  if (!Number.isInteger(status) || status < 200 || status > 999) {
    throw new Error(`${status} cannot be the status of a response; use a whole number from 200 to 999`);
  }
  const headers =
    scope === NO_CALL ? rawOf(lines) : echoedAsSent(rawOf(lines), scope.input.request.data.rawHeaders);
  if (!lines.some(({ key }) => FRAMING_HEADERS.includes(key)))
    headers.push('content-length', String(body.length));
  const usualText = asked === undefined ? parts.statusText : undefined;
  const statusText = delivery?.statusText === undefined ? usualText : withoutControls(delivery.statusText);
  const scripted =
    delivery &&
    scriptedDelivery(delivery, parts.site, scope, {
      status: asked ?? parts.statusCode,
      statusText,
      responseHeaders: lines,
    });
  return {
    reply: { status, statusText, headers, body },
    delivery: stream ? { ...scripted, stream } : scripted,
    notes,
    isFault: (usualStatus ?? 200) >= 400,
  };
}
