import type { Answer } from '../respond/answer.js';
import { faultReply } from '../soap/fault-reply.js';
import { DOCTYPE_REASON, refuseDoctype } from '../soap/refuse-doctype.js';
import { versionMismatch } from '../soap/version.js';
import type { Mock } from './mock.js';
import type { RoutedCall } from './selection/candidates.js';

/** The Fault for a message that SOAP refuses before any mock sees it. */
export function soapRefusal({ request, onPath }: RoutedCall): Answer | undefined {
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

/** Versions of a service often share a path and actions. The WSDL that declares the call's element gets it. */
export function withoutOtherServices(call: RoutedCall): RoutedCall {
  const { request, onPath } = call;
  if (onPath.length < 2) return call;
  const fits = onPath.map(({ logic }) => logic.payloadFit?.(request));
  if (!fits.includes('exact') || !fits.includes('loose')) return call;
  return { ...call, onPath: onPath.filter((_, at) => fits[at] !== 'loose') };
}
