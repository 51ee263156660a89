import type { IncomingMessage } from 'node:http';

const WHOLE_URL = /^[a-z][a-z\d+.-]*:\/\/(?:[^/?@]*@)?([^/?]*)\/?/i;

const httpsUrls = new WeakSet<IncomingMessage>();

/** Whether it came with a whole https URL, as some clients send a proxy in place of a CONNECT. */
export const namedHttps = (incoming: IncomingMessage): boolean => httpsUrls.has(incoming);

/** A client sends a proxy the whole URL. Its host then takes the place of the Host header, as RFC 9112 asks. */
export function toOriginForm(incoming: IncomingMessage): void {
  const { url = '/', rawHeaders } = incoming;
  const [origin, host] = (url.startsWith('/') ? null : WHOLE_URL.exec(url)) ?? [];
  if (origin === undefined || host === undefined) return;
  if (/^https:/i.test(origin)) httpsUrls.add(incoming);
  incoming.url = `/${url.slice(origin.length)}`;
  incoming.headers.host = host;
  const at = rawHeaders.findIndex((text, index) => index % 2 === 0 && text.toLowerCase() === 'host');
  if (at < 0) rawHeaders.unshift('Host', host);
  else rawHeaders[at + 1] = host;
}

/**
 * The bytes from the request line on, with its URL percent-encoded. Undefined unless the fault at `faultAt` is
 * a byte beyond ASCII in that URL.
 */
export function withEscapedUrl(packet: Buffer, faultAt: number): Buffer | undefined {
  const text = packet.toString('latin1');
  const start = text.lastIndexOf('\n', faultAt) + 1;
  const line = /^[A-Z-]+ [!-~]*[\x80-\xff][!-~\x80-\xff]* HTTP\//.exec(text.slice(start))?.[0];
  if (line === undefined) return undefined;
  const escaped = line.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
  return Buffer.from(escaped + text.slice(start + line.length), 'latin1');
}
