import http, { type ClientRequest } from 'node:http';
import https from 'node:https';
import { isIP } from 'node:net';
import { messageOf } from '../../base/errors.js';
import { findHeader, headerMap } from '../../http/multi-map.js';
import { percentDecode } from '../../http/url-parts.js';
import type { OutgoingPlan } from '../delivery/delivery.js';
import type { Exchange } from '../exchange.js';
import { echoedAsSent } from '../headers/header-text.js';
import { withHeaders, withoutHeaders } from '../headers/raw-headers.js';
import { urlEncode } from '../template/filters.js';

/** An idle socket is closed just before the 5 s after which many servers close theirs. */
const POOLING = { keepAlive: true, timeout: 4000 };
const AGENTS = { http: new http.Agent(POOLING), https: new https.Agent(POOLING) };

/** It names the mock as well as the server, since one mock may well forward to another. */
const viaMark = ({ mock }: OutgoingPlan, { host }: Exchange): string =>
  `1.1 mockwright-${host.id} (${urlEncode(mock).replace(/[()]/g, '\\$&')})`;

const viaOf = ({ request }: Exchange): string[] => headerMap(request.data.rawHeaders).get('via') ?? [];

/** Whether the call is one that this very mock sent out. */
export function hasLooped(plan: OutgoingPlan, exchange: Exchange): boolean {
  const mark = viaMark(plan, exchange);
  return viaOf(exchange).some((via) => via.includes(mark));
}

export interface Outgoing {
  url: URL;
  path: string;
  method: string;
  /** The plan's headers are laid over these. */
  headers: readonly string[];
  /** Content-Length or Transfer-Encoding, which no plan may change. */
  framing: readonly string[];
  /** False opens a connection of its own. */
  pooled?: boolean;
}

export function openRequest(
  plan: OutgoingPlan,
  { url, path, method, headers, framing, pooled = true }: Outgoing,
  exchange: Exchange,
): ClientRequest {
  const secure = url.protocol === 'https:';
  const hostname = url.hostname.replace(/^\[|\]$/g, '');
  const chosen = echoedAsSent(
    withHeaders(
      [...credentialsOf(url), ...withoutHeaders(headers, url.username ? ['authorization'] : [])],
      plan.headers,
    ),
    exchange.request.data.rawHeaders,
  );
  const via = [
    ...new Set([...viaOf(exchange), ...(headerMap(chosen).get('via') ?? [])]),
    viaMark(plan, exchange),
  ];
  return (secure ? https : http).request({
    agent: pooled && (secure ? AGENTS.https : AGENTS.http),
    // Browsers and curl know these names as loopback (RFC 6761), but many systems would ask DNS.
    hostname: hostname.endsWith('.localhost') ? 'localhost' : hostname,
    port: url.port,
    method,
    path,
    headers: [
      ...['Host', findHeader(chosen, 'host') ?? url.host],
      ...withoutHeaders(chosen, ['host', 'via', 'content-length', 'transfer-encoding', 'trailer', 'expect']),
      ...['Via', via.join(', ')],
      ...framing,
    ],
    maxHeaderSize: exchange.host.limits.headerBytes,
    // The certificate is held to the name in the URL, whatever the Host header says.
    servername: isIP(hostname) ? '' : hostname,
    rejectUnauthorized: !plan.insecure,
    ca: plan.ca,
    ...plan.identity,
  });
}

export function credentialsOf({ username, password }: URL): string[] {
  const pair = `${percentDecode(username)}:${percentDecode(password)}`;
  return username ? ['Authorization', `Basic ${Buffer.from(pair).toString('base64')}`] : [];
}

/** Clients give an empty length for the methods that usually have a body. */
export function lengthHeader(method: string, length: number): string[] {
  return length > 0 || !/^(GET|HEAD|DELETE|OPTIONS|TRACE)$/.test(method)
    ? ['Content-Length', String(length)]
    : [];
}

export function causeOf(error: unknown): string {
  // A name with several addresses fails with an empty message and one error for each.
  if (error instanceof AggregateError) return error.errors.map(causeOf).join('; ');
  const { code = '' } = error as NodeJS.ErrnoException;
  const message = messageOf(error).trim();
  if (/ALERT_(\w*CERTIFICATE|UNKNOWN_CA|HANDSHAKE_FAILURE)/.test(code))
    return `it refused the TLS handshake (${code}); if it wants a client certificate, name one that it trusts in cert and key`;
  if (/CERT|UNABLE_TO_VERIFY/.test(code))
    return `${message} (${code}); name its authority in ca, or set insecure: true`;
  return message.includes(code) ? message : `${message} (${code})`;
}
