import type { MockRequest } from '../../http/request.js';
import type { HeadersDefinition } from '../../model/response-definition.js';
import { withoutControls } from '../../respond/headers/header-text.js';
import { asXml, type Escape } from '../../respond/template/escapes.js';
import { urlEncode } from '../../respond/template/filters.js';
import { toText } from '../../respond/template/value.js';
import { MEDIA_TYPE } from '../../respond/envelope/version.js';
import type { ContractRequest, SoapCall } from './contract-definition.js';
import { fillText, type Lookup } from './fill.js';
import { encodeMessage, fillMessage, inEnvelope, type Message } from './message.js';
import { requestOf } from './provider-response.js';

/** A value is one segment. One that begins the path is a link, whose host is dropped: calls stay with the target. */
const asPathPart: Escape = (value, { atStart }) => {
  const text = toText(value);
  if (atStart) return text.replace(/^(https?:)?\/\/[^/?#]*/i, '').replace(/#.*/s, '');
  return /^\.\.?$/.test(text) ? text.replaceAll('.', '%2E') : urlEncode(text);
};

export const soapOf = ({ soap }: ContractRequest): SoapCall | undefined =>
  soap === true ? {} : soap || undefined;

/** @param common The headers of every request. */
export function buildRequest(
  request: ContractRequest,
  common: HeadersDefinition | undefined,
  lookup: Lookup,
): MockRequest {
  const soap = soapOf(request);
  let message = fillMessage(
    { ...request, headers: { ...common, ...request.headers } },
    lookup,
    Boolean(soap),
  );
  if (request.form) {
    const headers = { 'content-type': 'application/x-www-form-urlencoded', ...message.headers };
    message = { headers, body: urlEncoded(request.form, lookup) };
  }
  if (soap) message = asSoapCall(message, soap, lookup);
  const { headers, body } = encodeMessage(message);
  if (request.cookies) headers.push('cookie', cookieLine(request.cookies, lookup));
  const path = fillText(request.path, lookup, asPathPart)
    .replace(/[^!-~]+|#/g, urlEncode)
    .replace(/^\/?/, '/');
  const query = urlEncoded(request.query ?? {}, lookup);
  const hasBody = message.body !== undefined || message.bodyBase64 !== undefined;
  return requestOf(
    request.method ?? (hasBody ? 'POST' : 'GET'),
    query ? `${path}${path.includes('?') ? '&' : '?'}${query}` : path,
    headers,
    body,
  );
}

function asSoapCall(
  message: Message,
  { version = '1.1', action = '', header }: SoapCall,
  lookup: Lookup,
): Message {
  const quoted = JSON.stringify(withoutControls(fillText(action, lookup)));
  const own: HeadersDefinition =
    version === '1.1'
      ? { soapaction: quoted }
      : { 'content-type': `${MEDIA_TYPE[version]}; charset=utf-8${action && `; action=${quoted}`}` };
  return inEnvelope(
    { ...message, headers: { ...own, ...message.headers } },
    { version, header: header && fillText(header, lookup, asXml) },
  );
}

const urlEncoded = (fields: Record<string, string | string[]>, lookup: Lookup): string =>
  Object.entries(fields)
    .flatMap(([name, values]) =>
      [values].flat().map((value) => `${urlEncode(name)}=${urlEncode(fillText(value, lookup))}`),
    )
    .join('&');

const cookieLine = (cookies: Record<string, string>, lookup: Lookup): string =>
  Object.entries(cookies)
    .map(([name, value]) => `${name}=${fillText(value, lookup).replace(/[^!-~]+|[";\\]/g, urlEncode)}`)
    .join('; ');
