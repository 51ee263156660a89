import type { Reply } from '../model/reply.js';
import type { ResponseDefinition } from '../model/response-definition.js';
import { faultReply } from '../soap/fault-reply.js';
import { amendReply, givesBody } from './amend-reply.js';
import type { Answer } from './answer.js';
import { assembleResponse } from './assemble-response.js';
import type { CallScope } from './call-scope.js';
import { costOf, type Part, PER_CALL } from './part.js';
import { problemReply } from './problem-reply.js';
import { compileParts } from './response-parts.js';
import type { Site } from './site.js';

/** The answer to a request that was refused for the scope's `reasons`. */
export async function compileInvalid(
  definition: ResponseDefinition | undefined,
  site: Site,
): Promise<Part<Answer>> {
  if (!definition) return { ...PER_CALL, value: (scope) => ({ reply: usualReply(scope, site) }) };
  const parts = await compileParts(
    { statusCode: 400, ...definition },
    { ...site, soap: false, offers: ['reasons'] },
  );
  const own = assembleResponse(parts, undefined);
  if (givesBody(definition)) return own;
  return {
    ...costOf([own, PER_CALL]),
    value: (scope) => amendReply(own.value(scope), usualReply(scope, site), true),
  };
}

function usualReply({ input, reasons }: CallScope, { soap, context }: Site): Reply {
  const detail = reasons.join('; ');
  return soap
    ? faultReply(input.request, { code: 'Client', reason: `The request is not valid: ${detail}` }, 400)
    : problemReply(400, 'The request is not valid', detail, { mock: context.mockName, reasons });
}
