// This file also runs inside the isolate, on what a template has written, so it uses no Node API.
import { overlayPairs, type Pair, valueNamed } from '../../http/edit-pairs.js';
import type { Fields } from '../reading/fields.js';
import { readPairs } from './named-values.js';
import { bodyOf, type MessageBody } from './read-response.js';

/** An `httpRequest` that is to be sent, or the parts that are to change in one. */
export interface OutgoingRequest extends MessageBody {
  method?: string;
  path?: string;
  query: Pair[];
  headers: Pair[];
  cookies: Pair[];
  secure?: boolean;
  /** Where to connect, if not to the Host header. */
  socketAddress?: { host: string; port?: number; secure?: boolean };
}

/** These describe a request that was received, and change nothing in one that is sent. */
const WITHOUT_EFFECT = [
  'keepAlive',
  'protocol',
  'localAddress',
  'remoteAddress',
  'clientCertificateChain',
  'pathParameters',
  'bodyAsString',
];

export function readRequest(request: Fields): OutgoingRequest {
  for (const key of WITHOUT_EFFECT) request.value(key);
  const body = bodyOf(request);
  if (body.bodyFile !== undefined) request.fail('body', 'cannot be a FILE here; give its content');
  return {
    method: request.text('method')?.toUpperCase() || undefined,
    path: request.text('path') || undefined,
    query: readPairs(request, 'queryStringParameters'),
    headers: readPairs(request, 'headers'),
    cookies: readPairs(request, 'cookies'),
    secure: request.flag('secure'),
    socketAddress: socketAddressOf(request.object('socketAddress')),
    ...body,
  };
}

function socketAddressOf(address: Fields): OutgoingRequest['socketAddress'] {
  const [host, port, scheme] = [address.text('host'), address.int('port'), address.text('scheme')];
  if (scheme !== undefined && !/^https?$/i.test(scheme)) address.fail('scheme', 'must be HTTP or HTTPS');
  if (!host) return port === undefined ? undefined : address.fail('host', 'is missing; name the server');
  return { host, port, secure: scheme === undefined ? undefined : /s$/i.test(scheme) };
}

export const bracketed = (host: string): string => (/^[\da-f]*:[\da-f:]+$/i.test(host) ? `[${host}]` : host);

/** @throws for a request that names no server. */
export function originOf({ socketAddress, secure, headers }: OutgoingRequest): string {
  const scheme = (socketAddress?.secure ?? secure) ? 'https' : 'http';
  if (socketAddress)
    return `${scheme}://${bracketed(socketAddress.host)}:${socketAddress.port ?? (socketAddress.secure ? 443 : 80)}`;
  const host = valueNamed(headers, 'host');
  if (host && !/[/?#@\\]/.test(host)) return `${scheme}://${host}`;
  throw new Error('the request to forward names no server; give it a Host header or a socketAddress');
}

export const queryText = (query: readonly Pair[]): string =>
  query.map((pair) => pair.map(encodeURIComponent).join('=')).join('&');

/** The path and query. */
export const targetOf = (path = '/', query: string): string =>
  path.replace(/^\/?/, '/').replace(/[^!-~]+/g, encodeURIComponent) + (query && `?${query}`);

/** With the cookies, and the body's type. */
export function headersToSend({ headers, cookies, type }: OutgoingRequest): Pair[] {
  const implied: Pair[] =
    type && valueNamed(headers, 'content-type') === undefined ? [['Content-Type', type]] : [];
  if (cookies.length > 0) implied.push(['Cookie', cookies.map((pair) => pair.join('=')).join('; ')]);
  return overlayPairs(headers, implied);
}
