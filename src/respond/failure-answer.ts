import type { MockRequest } from '../http/request.js';
import { faultReply } from './envelope/fault-reply.js';
import type { Answer } from './answer.js';
import { problemReply } from './problem-reply.js';

/** The 500 for a mock that could not answer. `message` names the mock. */
export function failureAnswer(request: MockRequest, message: string, soap: boolean): Answer {
  const reply = soap
    ? faultReply(request, { code: 'Server', reason: message }, 500)
    : problemReply(500, 'The mock failed', message);
  return { reply, notes: { errors: [message] }, failed: true };
}
