import { jsonIn } from '../contracts/examples/parsed-text.js';
import { requestOf } from '../contracts/format/provider-response.js';
import { decodeText } from '../http/charset.js';
import { parseMediaType } from '../http/media-type.js';
import { findHeader } from '../http/multi-map.js';
import type { Reply } from '../http/reply.js';
import type { MockRequest } from '../http/request.js';
import { textBytes } from '../respond/body/text-bytes.js';
import { maskAfterScheme, maskCode, maskForm, maskLinks, maskText } from './mask-text.js';
import type { Pacing } from './recorded-stream.js';
import type { Secrets } from './secrets.js';

/** Cookies often hold short, everyday values. */
const SHORTEST_TRACED_COOKIE = 16;

export interface RecordedCall {
  request: MockRequest;
  reply: Reply;
  /** Of an event stream. */
  pacing?: Pacing;
}

/** Masks what is named as a credential, and the values that `secrets` knows wherever they occur. */
export function maskCall({ request: { data }, reply, pacing }: RecordedCall, secrets: Secrets): RecordedCall {
  const [path = '', ...query] = data.url.split('?');
  const url = [
    maskLinks(path, secrets),
    ...(query.length > 0 ? [maskForm(query.join('?'), secrets)] : []),
  ].join('?');
  return {
    request: requestOf(
      data.method,
      secrets.scrub(url),
      maskHeaders(data.rawHeaders, secrets),
      maskBody(data.body, data.rawHeaders, secrets),
    ),
    reply: {
      ...reply,
      headers: maskHeaders(reply.headers, secrets),
      body: maskBody(reply.body, reply.headers, secrets),
    },
    pacing,
  };
}

function maskHeaders(raw: readonly string[], secrets: Secrets): string[] {
  const maskCookie = (whole: string, before: string, name: string, value: string): string =>
    secrets.keeps(name) ? whole : `${before}${name}=${secrets.mask(name, value, SHORTEST_TRACED_COOKIE)}`;
  return raw.map((value, at) => {
    const name = raw[at - 1]?.toLowerCase() ?? '';
    if (at % 2 === 0 || secrets.keeps(name)) return value;
    if (name === 'cookie') return value.replace(/(^|;\s*)([^=;]+)=([^;]+)/g, maskCookie);
    if (name === 'set-cookie') return value.replace(/^()([^=;]+)=([^;]+)/, maskCookie);
    return secrets.isSecret(name, value) ? maskAfterScheme(name, value, secrets) : maskLinks(value, secrets);
  });
}

/** A binary body stays as it is. */
function maskBody(bytes: Buffer, headers: readonly string[], secrets: Secrets): Buffer {
  const contentType = findHeader(headers, 'content-type');
  const { type, parameters } = parseMediaType(contentType);
  const boundary = type.startsWith('multipart/') && parameters.get('boundary');
  if (boundary) {
    const parts = bytes.toString('latin1').split(`--${boundary}`);
    return Buffer.from(parts.map((part) => maskPart(part, secrets)).join(`--${boundary}`), 'latin1');
  }
  const text = decodeText(bytes, parameters.get('charset'));
  // Some services send JSON as JavaScript.
  const mask = /(java|ecma)script$/.test(type) && jsonIn(text) === undefined ? maskCode : maskText;
  if (!/[\0\ufffd]/.test(text)) {
    const masked = mask(text, secrets);
    return masked === text ? bytes : textBytes(masked, contentType);
  }
  const isText =
    !bytes.includes(0) && (/^text\/|script$|json$|xml$|urlencoded$/.test(type) || /^\s*[<{]/.test(text));
  return isText ? Buffer.from(mask(bytes.toString('latin1'), secrets), 'latin1') : bytes;
}

function maskPart(part: string, secrets: Secrets): string {
  const start = part.indexOf('\r\n\r\n') + 4;
  if (start < 4 || !part.endsWith('\r\n')) return part;
  const head = part.slice(0, start);
  const content = Buffer.from(part.slice(start, -2), 'latin1');
  const name = /[;\s]name="?([^";\r\n]*)/i.exec(head)?.[1] ?? '';
  const type = /^content-type: *(.*)/im.exec(head)?.[1] ?? '';
  const masked = secrets.isSecret(name, content.toString())
    ? secrets.mask(name, content.toString())
    : maskBody(content, ['content-type', type.replace(/^multipart/i, '')], secrets).toString('latin1');
  return `${head}${masked}\r\n`;
}
