import { createHash, timingSafeEqual } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import { isLoopback } from '../../base/addresses.js';
import { HttpError } from './http-error.js';

/**
 * Keeps web pages from driving a developer's server, whether they call it from their own origin or point
 * their own name at this machine. @throws HttpError
 */
export function refuseForeignCaller({ headers }: IncomingMessage, boundHost: string): void {
  const { host, origin } = headers;
  if (host !== undefined && isLoopback(boundHost) && !namesThisMachine(host)) {
    throw new HttpError(
      403,
      `the Host "${host}" is not this machine; call localhost or 127.0.0.1, or serve other names with --host`,
    );
  }
  if (origin !== undefined && !isOwnOrigin(origin, host)) {
    throw new HttpError(
      403,
      `a web page from "${origin}" may not control this server; call it from outside a browser`,
    );
  }
}

/** @throws HttpError */
export function requireToken({ headers }: IncomingMessage, token: string | undefined): void {
  if (!token) return;
  const given = /^Bearer +(.+)$/i.exec(headers.authorization ?? '')?.[1];
  // Node reads a header as Latin-1, so this gives back the bytes that were sent.
  if (given !== undefined && timingSafeEqual(digest(Buffer.from(given, 'latin1')), digest(token))) return;
  throw new HttpError(
    401,
    given === undefined
      ? 'this server needs a token; send "Authorization: Bearer <token>"'
      : 'the token is wrong; send the one that the server was given with --token',
    { 'www-authenticate': 'Bearer realm="mockwright"' },
  );
}

/** Of one length for any token, so that comparing takes the same time. */
const digest = (token: string | Buffer): Buffer => createHash('sha256').update(token).digest();

function namesThisMachine(host: string): boolean {
  const name = host.replace(/\.?(:\d*)?$/, '');
  return isLoopback(name) || /^[\w.-]+\.localhost$/i.test(name);
}

/** Either scheme counts, because a proxy in front may end TLS. */
function isOwnOrigin(origin: string, host: string | undefined): boolean {
  const [, defaultPort, authority] = /^http(s?):\/\/(.+)$/.exec(origin.toLowerCase()) ?? [];
  if (authority === undefined || host === undefined) return false;
  return [authority, `${authority}:${defaultPort ? 443 : 80}`].includes(host.toLowerCase());
}
