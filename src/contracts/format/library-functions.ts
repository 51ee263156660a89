import { checkShape } from '../../model/check/check-shape.js';
import { formatField } from '../../base/errors.js';
import type { Json } from '../../json/json.js';
import type { Reply } from '../../http/reply.js';
import type { Value } from '../../respond/template/value.js';
import type { ContractDefinition, ContractRequest, RunContext } from './contract-definition.js';
import { requestSchema } from './contract-schema.js';
import { mapTexts, literalTemplate } from './fill.js';
import { parsePlace, valueAtPlace } from './place.js';
import { providerResponse } from './provider-response.js';
import { requestFaults } from './request-faults.js';

/** A contract's request, which in the library may come from a function. */
export function requestIn({ request }: ContractDefinition, context: RunContext): ContractRequest {
  if (typeof request !== 'function') return request;
  const { value, errors } = checkShape(request(context), requestSchema, { baseDir: '.' });
  const given = value as ContractRequest;
  const [fault] = errors.length > 0 ? errors : requestFaults(given);
  if (fault) throw new Error(`${formatField(['request', ...fault.field])}: ${fault.message}`);
  if (given.bodyFile !== undefined)
    throw new Error('request.bodyFile: a function reads its own files; give body');
  return mapTexts(value as Json, (text) => literalTemplate(text)) as unknown as ContractRequest;
}

/** One capture, which in the library may be a function. */
export async function captured(
  capture: NonNullable<ContractDefinition['capture']>[string],
  reply: Reply,
): Promise<Value> {
  if (typeof capture === 'string') return valueAtPlace(parsePlace(capture), reply);
  return (await capture(providerResponse(reply))) as Value;
}
