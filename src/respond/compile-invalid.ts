import type { Reply } from '../http/reply.js';
import type { ResponseDefinition } from '../model/response-definition.js';
import { faultReply } from './envelope/fault-reply.js';
import { amendReply, givesBody } from './amend-reply.js';
import type { Answer } from './answer.js';
import { assembleResponse } from './assemble-response.js';
import type { CallScope } from './call-scope.js';
import { costOf, type Part, PER_CALL } from './part.js';
import { problemReply } from './problem-reply.js';
import { compileParts } from './response-parts.js';
import type { Site } from './site.js';

/**
 * The answer to a request that was refused for the scope's `reasons`. With `byService` a Fault has the status
 * that its SOAP version asks for, since generated clients do not read a 1.1 Fault that comes with 400.
 */
export async function compileInvalid(
  definition: ResponseDefinition | undefined,
  site: Site,
  byService: boolean,
): Promise<Part<Answer>> {
  const usual = ({ input, reasons }: CallScope): Reply => {
    const detail = reasons.join('; ');
    return site.soap
      ? faultReply(
          input.request,
          { code: 'Client', reason: `The request is not valid: ${detail}` },
          byService ? undefined : 400,
        )
      : problemReply(400, 'The request is not valid', detail, { mock: site.context.mockName, reasons });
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
