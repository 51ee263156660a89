import type { Reply } from '../model/reply.js';
import type { MockRequest } from '../model/request.js';
import { faultReply } from '../soap/fault-reply.js';
import { problemReply } from './problem-reply.js';

/** The usual 400 for a request that breaks a mock's `schema` or `require`. */
export function invalidReply(
  request: MockRequest,
  mock: string,
  reasons: readonly string[],
  soap: boolean,
): Reply {
  const detail = reasons.join('; ');
  return soap
    ? faultReply(request, { code: 'Client', reason: `The request is not valid: ${detail}` }, 400)
    : problemReply(400, 'The request is not valid', detail, { mock, reasons });
}
