import type { Reply } from '../../http/reply.js';
import type { Answer } from '../../respond/answer.js';
import { faultReply } from '../../respond/envelope/fault-reply.js';
import { DOCTYPE_REASON, refuseDoctype } from '../../respond/envelope/refuse-doctype.js';
import { versionMismatch } from '../../respond/envelope/version.js';
import type { RoutedCall } from '../engine.js';
import type { Outcome } from '../journal/call-record.js';
import { hasExpired, type Mock, takesMethod } from '../mock.js';

/** What CORS or SOAP answers before any mock is chosen. */
export function protocolAnswer(call: RoutedCall): Outcome | undefined {
  const preflight = preflightAnswer(call);
  if (preflight) return { kind: 'uncounted', answer: preflight };
  const refusal = call.onPath.some(({ speaksSoap }) => speaksSoap) ? soapRefusal(call) : undefined;
  return refusal && { kind: 'unmatched', answer: refusal };
}

function preflightAnswer({ request, onPath, scope }: RoutedCall): Answer | undefined {
  const method =
    request.data.method === 'OPTIONS' ? request.header('access-control-request-method') : undefined;
  if (method === undefined) return undefined;
  const offering = onPath.filter(
    (mock) => mock.logic.cors && takesMethod(mock, method.toUpperCase()) && !hasExpired(mock, scope.clock),
  );
  return (offering.find(({ isDefault }) => !isDefault) ?? offering[0])?.logic.cors?.preflight(request);
}

/** The Fault for a message that SOAP refuses before any mock sees it. */
function soapRefusal({ request, onPath }: RoutedCall): Answer | undefined {
  const doctype = refuseDoctype(request);
  if (doctype) return { reply: doctype, notes: { validationErrors: [DOCTYPE_REASON] } };
  const reason = versionMismatch(request);
  if (reason === undefined || !onPath.every(needsKnownEnvelope)) return undefined;
  return {
    reply: faultReply(request, { code: 'VersionMismatch', reason }),
    notes: { validationErrors: [reason] },
  };
}

/** False for a mock that may want to answer an envelope in any namespace. */
function needsKnownEnvelope({ speaksSoap, definition }: Mock): boolean {
  const { soap, validate, invalid, unmatched, proxy } = definition;
  const fixesVersion = typeof soap === 'object' && soap.version !== undefined;
  return speaksSoap && validate !== false && !fixesVersion && !invalid && !unmatched && !proxy;
}

/** `?wsdl`, or a file that the WSDL imports. */
export function documentReply({ request, onPath }: RoutedCall): Reply | undefined {
  // A service that names this path goes before one that answers on any.
  const services = onPath.filter(({ logic }) => logic.documents);
  const anywhere = ({ definition }: Mock): number => Number(definition.path === undefined);
  for (const { logic } of services.sort((a, b) => anywhere(a) - anywhere(b))) {
    const reply = logic.documents?.(request);
    if (reply) return reply;
  }
  return undefined;
}
