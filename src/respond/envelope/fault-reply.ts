import type { Reply } from '../../http/reply.js';
import type { MockRequest } from '../../http/request.js';
import type { FaultOutput, ScriptBody } from '../../sandbox/script-runner.js';
import { ENVELOPE } from './namespaces.js';
import { soapEncoder } from './soap-encoder.js';
import { versionMismatch } from './version.js';

const encode = soapEncoder(true);

/** The header that names the envelopes that we know, the preferred one first. */
const UPGRADE: ScriptBody = {
  kind: 'xml',
  text:
    `<v12:Upgrade xmlns:v12="${ENVELOPE['1.2']}" xmlns:v11="${ENVELOPE['1.1']}">` +
    '<v12:SupportedEnvelope qname="v12:Envelope"/><v12:SupportedEnvelope qname="v11:Envelope"/></v12:Upgrade>',
};

/**
 * A Fault in the request's version: 500, or 400 for a 1.2 Sender, unless `status` says otherwise.
 * A client whose envelope is of no known version is told that, whatever else is wrong with its call.
 */
export function faultReply(request: MockRequest, fault: FaultOutput, status?: number): Reply {
  const mismatch = fault.code === 'Client' ? versionMismatch(request) : undefined;
  if (mismatch) return faultReply(request, { code: 'VersionMismatch', reason: mismatch });
  const soapHeader = fault.code === 'VersionMismatch' ? UPGRADE : undefined;
  const encoded = encode({ body: { kind: 'fault', fault }, soapHeader }, request);
  return {
    status: status ?? encoded.status ?? 500,
    headers: ['content-type', encoded.contentType ?? 'text/xml'],
    body: Buffer.from(encoded.body),
  };
}
