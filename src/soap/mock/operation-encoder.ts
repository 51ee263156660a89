import type { BodyEncoder, EncodedBody } from '../../respond/body-encoder.js';
import { MockRequest } from '../../http/request.js';
import type { SoapEncoder } from '../../respond/envelope/soap-encoder.js';
import type { MessageValidator } from '../validate/message-validator.js';
import { operationOutput } from '../write/operation-output.js';
import type { Operation } from '../wsdl/wsdl.js';
import type { ServedPorts } from './served-ports.js';

const ACCEPTED: EncodedBody = { body: '', status: 202 };

/** Encodes output as the reply of whichever operation the request calls. With a `validator`, it must be valid. */
export function operationEncoder(
  { wsdl, dispatcher }: ServedPorts,
  encode: SoapEncoder,
  validator: MessageValidator | undefined,
): BodyEncoder {
  const codeNamespaces = Object.fromEntries(
    [...wsdl.prefixes].map(([namespace, prefix]) => [prefix, namespace]).reverse(),
  );
  return (given, request) => {
    const operation = dispatcher.operationFor(request);
    if (!operation) return encode(given, request);
    if (!operation.output && given.body.kind !== 'fault') return ACCEPTED;
    const { output, message } = operationOutput(wsdl, operation, given);
    const packaging = message?.attachments.length ? 'swa' : undefined;
    const encoded = encode(output, request, { action: message?.action, packaging, codeNamespaces });
    const violations = validator ? violationsIn(encoded, operation, request, validator) : [];
    if (violations.length > 0)
      throw new Error(`the response to ${operation.name} breaks the WSDL: ${violations.join('; ')}`);
    return encoded;
  };
}

function violationsIn(
  { body, contentType = '', status }: EncodedBody,
  { output, faults }: Operation,
  request: MockRequest,
  validator: MessageValidator,
): string[] {
  // A reply is read as a request is, attachments and all.
  const received = new MockRequest({
    ...request.data,
    rawHeaders: ['content-type', contentType],
    body: Buffer.from(body),
  });
  const isFault = status !== undefined;
  return isFault || !output ? validator.fault(faults, received) : validator.message(output, received);
}
