import type { Reply } from '../../http/reply.js';
import type { MockRequest } from '../../http/request.js';
import { XmlScanner } from '../../xml/scanner.js';
import { faultReply } from './fault-reply.js';

export const DOCTYPE_REASON = 'a SOAP message must not have a DOCTYPE; remove it';

/** Without its `<!`: a search is ten times quicker when its first byte is rare. */
const DOCTYPE = Buffer.from('DOCTYPE');

/** The Fault for a message with a DOCTYPE, which both versions of SOAP forbid. */
export function refuseDoctype(request: MockRequest): Reply | undefined {
  if (!request.data.body.includes(DOCTYPE)) return undefined;
  const scanner = new XmlScanner(request.xmlText);
  let token = scanner.next();
  while (token === 'text' || token === 'comment' || token === 'instruction') token = scanner.next();
  return scanner.text.startsWith('<!DOCTYPE', scanner.start)
    ? faultReply(request, { code: 'Client', reason: DOCTYPE_REASON }, 400)
    : undefined;
}
