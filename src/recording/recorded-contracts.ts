import type {
  ContractDefinition,
  ContractRequest,
  ContractResponse,
} from '../contracts/format/contract-definition.js';
import { mapTexts, literalTemplate } from '../contracts/format/fill.js';
import { asRequest } from '../contracts/format/provider-response.js';
import { GAP, hasGap } from '../contracts/examples/gaps.js';
import { jsonLeaves, type Leaf, step, xmlLeaves } from '../contracts/examples/leaves.js';
import { xmlIn } from '../contracts/examples/parsed-text.js';
import type { Json } from '../json/json.js';
import { parseMediaType } from '../http/media-type.js';
import { findHeader } from '../http/multi-map.js';
import type { Reply } from '../http/reply.js';
import { soapPartsOf } from '../xml/soap-parts.js';
import { fileNamer } from '../contracts/export/file-namer.js';
import type { RecordedCall } from './mask-call.js';
import { callName, storedBody, storedHeaders } from './stored-message.js';

/** What a client adds by itself. */
const INCIDENTAL =
  /^(host|user-agent|accept-encoding|content-encoding|expect|via|referer|sec-.*|traceparent|tracestate|x-request-id)$/;

/**
 * One contract for each call. A credential that the provider handed out is captured where it did, and any other
 * is read from the environment.
 * @param names Mask → the name of its credential.
 */
export function recordedContracts(
  calls: readonly RecordedCall[],
  names: ReadonlyMap<string, string>,
  compare: ContractResponse['compare'] = 'shape',
): ContractDefinition[] {
  const [contractName, valueName] = [fileNamer(), fileNamer()];
  const handedOut = new Map<string, { contract: ContractDefinition; place: string }>();
  const expressions = new Map<string, string>();

  const expressionFor = (mask: string): string => {
    const known = expressions.get(mask);
    if (known) return known;
    const source = handedOut.get(mask);
    const name = valueName(names.get(mask) ?? '')
      .replaceAll('-', '_')
      .replace(/^(?=\d|(run|env|now|fake)$)/, '_');
    if (source) source.contract.capture = { ...source.contract.capture, [name]: source.place };
    const expression = `{{ ${source ? name : `env.${name.toUpperCase()}`} }}`;
    expressions.set(mask, expression);
    return expression;
  };
  const template = (text: string): string =>
    text
      .split(new RegExp(`(${GAP.source})`))
      .map((piece, at, all) =>
        names.has(piece) ? expressionFor(piece) : literalTemplate(piece, at < all.length - 1),
      )
      .join('');

  return calls.map(({ request, reply }) => {
    const { method, url, rawHeaders, body } = request.data;
    const incidental = [...request.headers].filter(
      ([name, [value]]) =>
        INCIDENTAL.test(name) || (name.startsWith('accept') && (value === '*/*' || value === '*')),
    );
    const headers = storedHeaders(
      rawHeaders,
      incidental.map(([name]) => name),
    );
    const sent = {
      method,
      path: url,
      ...(Object.keys(headers).length > 0 && { headers }),
      ...storedBody(body, rawHeaders),
    };
    const masked = placesOf(reply).filter(([, text]) => hasGap(text));
    const contract: ContractDefinition = {
      name: contractName(callName(request)),
      request: mapTexts(sent as Json, template) as unknown as ContractRequest,
      response: responseOf(reply, masked, compare, method === 'HEAD'),
    };
    for (const [place, text] of masked) if (!handedOut.has(text)) handedOut.set(text, { contract, place });
    return contract;
  });
}

function placesOf(reply: Reply): Leaf[] {
  const { json = null, xmlText, cookies, headers } = asRequest(reply);
  const root = xmlIn(xmlText);
  const payload = root && soapPartsOf(root)?.payload;
  return [
    ...jsonLeaves(json, 'json'),
    ...(payload ? xmlLeaves(payload, 'soap') : []),
    ...(root ? xmlLeaves(root, 'xml').filter(([place]) => !payload || !place.startsWith('xml.Body')) : []),
    ...[...cookies].map(([name, [value = '']]): Leaf => [`cookies${step(name)}`, value]),
    ...[...headers].flatMap(([name, [value = '']]): Leaf[] =>
      name.endsWith('cookie') ? [] : [[`headers${step(name)}`, value]],
    ),
  ];
}

/** Of the headers it keeps the type, a HEAD's length, and those that hand out credentials. */
function responseOf(
  reply: Reply,
  masked: readonly Leaf[],
  compare: ContractResponse['compare'],
  isHead: boolean,
): ContractResponse {
  const { type, parameters } = parseMediaType(findHeader(reply.headers, 'content-type'));
  const charset = parameters.get('charset');
  const all = Object.entries(storedHeaders(reply.headers, ['content-type']));
  // The example needs its boundary, though the provider's next will differ.
  const isMultipart = type.startsWith('multipart/');
  const length = isHead ? findHeader(reply.headers, 'content-length') : undefined;
  const headers = {
    ...(length && { 'content-length': length }),
    ...(type && {
      'content-type': charset && !/^utf-?8$/i.test(charset) ? `${type}; charset=${charset}` : type,
    }),
    ...(isMultipart && { 'content-type': findHeader(reply.headers, 'content-type') }),
    ...Object.fromEntries(all.filter(([, value]) => hasGap(String(value)))),
  };
  const body = storedBody(reply.body, reply.headers);
  const places = masked.map(([place]) => place);
  const inBody = (place: string): boolean => !/^(headers|cookies)/.test(place);
  if (!places.some(inBody) && hasGap(reply.body.toString())) places.push('text');
  if (length && (compare === 'shape' || compare === 'none')) places.push('headers.content-length');
  if (isMultipart) places.push('headers.content-type');
  const varies =
    compare === 'shape' || compare === 'none' ? places.filter((place) => !inBody(place)) : places;
  const example = { ...(Object.keys(headers).length > 0 && { headers }), ...body };
  return {
    statusCode: reply.status,
    ...(mapTexts(example as Json, (text) => literalTemplate(text)) as object),
    ...(reply.body.length > 0 && compare !== 'values' && { compare }),
    ...(varies.length > 0 && { varies }),
  };
}
