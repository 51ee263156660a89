import type { Reply } from '../model/reply.js';
import type { MockRequest } from '../model/request.js';
import type { FaultOutput } from '../model/script-output.js';
import { soapEncoder } from './soap-encoder.js';

const encode = soapEncoder(true);

/** A Fault in the request's version: 500, or 400 for a 1.2 Sender, unless `status` says otherwise. */
export function faultReply(request: MockRequest, fault: FaultOutput, status?: number): Reply {
  const encoded = encode({ body: { kind: 'fault', fault } }, request);
  return {
    status: status ?? encoded.status ?? 500,
    headers: ['content-type', encoded.contentType ?? 'text/xml'],
    body: Buffer.from(encoded.body),
  };
}
