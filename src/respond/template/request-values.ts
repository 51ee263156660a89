import { sortedQuery } from '../../match/request-conditions.js';
import { isXmlType } from '../../http/media-type.js';
import type { MultiMap } from '../../http/multi-map.js';
import { describePart, partsCalled, partText } from '../../http/multipart.js';
import type { MockRequest } from '../../http/request.js';
import { rawQueryOf } from '../../http/url-parts.js';
import { type Cost, IN_WORKER, PER_CALL, READS_BODY } from '../part.js';
import { unknownName, type Value, valueAt, type ValuePart } from './value.js';

type Read = (request: MockRequest) => Value;

const scheme = ({ data }: MockRequest): string => (data.secure ? 'https' : 'http');
const host = (request: MockRequest): string => request.header('host') ?? `localhost:${request.data.port}`;

const SINGLE = new Map<string, Read>(
  Object.entries({
    method: ({ data }) => data.method,
    url: ({ data }) => data.url,
    path: ({ path }) => path,
    queryString: ({ data }) => rawQueryOf(data.url),
    sortedQuery: (request) => request.view(sortedQuery),
    scheme,
    host,
    hostname: (request) => host(request).replace(/:\d*$/, ''),
    port: (request) => Number(/:(\d+)$/.exec(host(request))?.[1] ?? (request.data.secure ? 443 : 80)),
    origin: (request) => `${scheme(request)}://${host(request)}${request.data.urlPrefix ?? ''}`,
    remoteAddress: ({ data }) => data.remoteAddress,
  } satisfies Record<string, Read>),
);

const OTHERS =
  'params segments query headers cookies text body json form parts soapAction xml soap soapHeader'.split(' ');

const reading = (cost: Cost, read: Read): ValuePart => ({
  ...cost,
  value: ({ input }) => read(input.request),
});

/** `path` is what follows `request.`. */
export async function requestValue(
  [name = '', ...steps]: readonly string[],
  maxDepth: number,
): Promise<ValuePart> {
  const single = SINGLE.get(name);
  if (steps.length > 0 && (single || name === 'text' || name === 'soapAction')) {
    const hint = name === 'path' ? 'use request.params or request.segments' : `remove ".${steps.join('.')}"`;
    throw new Error(`request.${name} has no parts; ${hint}`);
  }
  if (single) return reading(PER_CALL, single);
  switch (name) {
    case 'params':
      return { ...PER_CALL, value: ({ input }) => valueAt({ ...input.params }, steps) };
    case 'segments':
      return reading(PER_CALL, ({ segments }) => valueAt([...segments], steps));
    case 'query':
    case 'cookies':
      return reading(PER_CALL, (request) => namedValue(request[name], steps));
    case 'headers': {
      const lowerCase = steps.map((step) => step.toLowerCase());
      return reading(PER_CALL, ({ headers }) => namedValue(headers, lowerCase));
    }
    case 'text':
    case 'soapAction':
      return reading(READS_BODY, (request) => request[name]);
    case 'form':
      return reading(READS_BODY, ({ form }) => namedValue(form, steps));
    case 'parts':
      return partValue(steps);
    case 'json':
      return { ...reading(READS_BODY, ({ json }) => valueAt(json, steps)), typed: true };
    case 'xml':
    case 'soap':
    case 'soapHeader':
      return reading(IN_WORKER, (await import('./xml-value.js')).xmlValue(name, steps, maxDepth));
    case 'body':
      return steps.length === 0 ? reading(READS_BODY, ({ text }) => text) : anyBodyValue(steps, maxDepth);
    default:
      throw unknownName('request value', name, [...SINGLE.keys(), ...OTHERS]);
  }
}

/** The first value of a name, unless a further step picks another, or `*` all. `*` as the name gives every list. */
export function namedValue(map: MultiMap | null, [name, ...steps]: readonly string[]): Value {
  if (name === undefined)
    return map ? Object.fromEntries([...map].map(([key, values]) => [key, values[0] ?? ''])) : undefined;
  if (name === '*' && steps.length === 0) return map ? Object.fromEntries(map) : undefined;
  return valueAt(map?.get(name), steps.length > 0 ? steps : ['0']);
}

function partValue([key = '', ...steps]: readonly string[]): ValuePart {
  if (key === '') throw new Error('request.parts needs a name or a position, as in request.parts.0.text');
  return reading(READS_BODY, ({ parts }) => {
    const [part] = partsCalled(parts ?? [], key);
    return (
      part &&
      valueAt({ ...describePart(part), text: partText(part) } as Value, steps.length > 0 ? steps : ['text'])
    );
  });
}

async function anyBodyValue(steps: readonly string[], maxDepth: number): Promise<ValuePart> {
  const fromXml = (await import('./xml-value.js')).xmlValue('document', steps, maxDepth);
  return reading(IN_WORKER, (request) => {
    // curl labels any body as a form, so JSON is tried first.
    if (request.json !== undefined) return valueAt(request.json, steps);
    if (isXmlType(request.mediaType.type) || /^\s*</.test(request.xmlText)) return fromXml(request);
    return request.form?.get(steps.join('.'))?.[0];
  });
}
