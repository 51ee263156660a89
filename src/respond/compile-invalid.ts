import type { Reply } from '../http/reply.js';
import type { MockRequest } from '../http/request.js';
import type { ResponseDefinition } from '../model/response-definition.js';
import { faultReply } from './envelope/fault-reply.js';
import { amendReply, givesBody } from './amend-reply.js';
import type { Answer } from './answer.js';
import { assembleResponse } from './assemble-response.js';
import type { EncodedBody } from './body-encoder.js';
import { textBytes } from './body/text-bytes.js';
import type { CallScope } from './call-scope.js';
import { costOf, type Part, PER_CALL } from './part.js';
import { problemReply } from './problem-reply.js';
import { compileParts } from './response-parts.js';
import type { Site } from './site.js';

/** A refusal as a service declares it. With an empty body, it gives the usual one only its status and headers. */
export type ServiceRefusal = (request: MockRequest, reasons: readonly string[]) => EncodedBody | undefined;

/**
 * The answer to a request that was refused for the scope's `reasons`. With a `service` a Fault has the status
 * that its SOAP version asks for, since generated clients do not read a 1.1 Fault that comes with 400.
 */
export async function compileInvalid(
  definition: ResponseDefinition | undefined,
  site: Site,
  service: { refusal?: ServiceRefusal } | undefined,
): Promise<Part<Answer>> {
  const usual = ({ input, reasons }: CallScope): Reply => {
    const detail = reasons.join('; ');
    if (site.soap) {
      const fault = { code: 'Client', reason: `The request is not valid: ${detail}` };
      return faultReply(input.request, fault, service ? undefined : 400);
    }
    const {
      status = 400,
      headers = [],
      body = '',
      contentType = '',
    } = service?.refusal?.(input.request, reasons) ?? {};
    const problem = problemReply(status, 'The request is not valid', detail, {
      mock: site.context.mockName,
      reasons,
    });
    if (body.length === 0) return { ...problem, headers: [...problem.headers, ...headers] };
    const bytes = typeof body === 'string' ? textBytes(body, contentType) : body;
    return {
      status,
      headers: ['content-type', contentType, 'content-length', String(bytes.length), ...headers],
      body: bytes,
    };
  };
  if (!definition) return { ...PER_CALL, value: (scope) => ({ reply: usual(scope) }) };
  const parts = await compileParts(definition, { ...site, soap: false, offers: ['reasons'] });
  const { statusCode } = parts;
  if (givesBody(definition)) return assembleResponse({ ...parts, statusCode: statusCode ?? 400 }, undefined);
  const own = assembleResponse(parts, undefined);
  return {
    ...costOf([own, PER_CALL]),
    value: (scope) => amendReply(own.value(scope), usual(scope), statusCode !== undefined),
  };
}
