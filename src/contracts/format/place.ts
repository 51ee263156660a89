import { DEFAULT_LIMITS } from '../../base/limits.js';
import type { Reply } from '../../http/reply.js';
import type { CallScope } from '../../respond/call-scope.js';
import { parseTemplate, type Placeholder } from '../../respond/template/parse-template.js';
import { requestValue } from '../../respond/template/request-values.js';
import { unknownName, type Value } from '../../respond/template/value.js';
import { filtered } from './fill.js';
import { asRequest } from './provider-response.js';

const ROOTS = ['json', 'xml', 'soap', 'soapHeader', 'headers', 'cookies', 'form', 'text', 'status'];

/** A place in a response, written as in a template: `json.items[0].id`, `headers.location | regex('\d+$')`. */
export function parsePlace(expression: string): Placeholder {
  if (/^\s*(\$|\/|\{\{)/.test(expression))
    throw new Error('write the place alone, such as json.token, soap.id or headers.location');
  const [place] = parseTemplate(`{{ ${expression} }}`) as [Placeholder];
  const path = [...place.path, ...(place.arguments ?? []).map(String)];
  if (!ROOTS.includes(path[0] ?? '')) throw unknownName('part of a response', path[0] ?? '', ROOTS);
  return { ...place, path };
}

export async function valueAtPlace(place: Placeholder, reply: Reply): Promise<Value> {
  if (place.path[0] === 'status') return filtered(reply.status, place);
  const source = await requestValue(place.path, DEFAULT_LIMITS.depth);
  return filtered(source.value({ input: { request: asRequest(reply) } } as CallScope), place);
}
