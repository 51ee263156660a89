import type { Reply } from '../../http/reply.js';
import type { MockRequest } from '../../http/request.js';
import { faultReply } from './fault-reply.js';

export const DOCTYPE_REASON = 'a SOAP message must not have a DOCTYPE; remove it';

const PROLOG_PARTS = [
  ['<?', '?>'],
  ['<!--', '-->'],
] as const;

/** The Fault for a message with a DOCTYPE, which both versions of SOAP forbid. */
export function refuseDoctype(request: MockRequest): Reply | undefined {
  // Looking at the bytes first spares decoding every other message.
  if (!request.data.body.includes('<!DOCTYPE')) return undefined;
  const text = request.xmlText;
  for (let at = text.indexOf('<'); at >= 0; at = text.indexOf('<', at)) {
    if (text.startsWith('<!DOCTYPE', at))
      return faultReply(request, { code: 'Client', reason: DOCTYPE_REASON }, 400);
    const part = PROLOG_PARTS.find(([opening]) => text.startsWith(opening, at));
    at = part ? text.indexOf(part[1], at) : -1;
    if (at < 0) break;
  }
  return undefined;
}
