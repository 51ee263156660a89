import { EMPTY_BODY } from '../../http/read-body.js';

/** A whole request whose framing leaves nothing to interpret. */
export interface QuickRequest {
  readonly method: string;
  readonly url: string;
  readonly rawHeaders: string[];
  readonly keepAlive: boolean;
  readonly body: Buffer;
}

export interface QuickLimits {
  readonly headBytes: number;
  readonly bodyBytes: number;
}

const HEAD =
  /^(GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS) (\/[!-~]*) HTTP\/1\.1\r\n(?:[\w!#$%&'*+.^`|~-]+: (?:[!-~][ -~]*(?<! ))?\r\n){0,100}$/;
/** Headers that change how a request is read. */
const FRAMING = /^(?:content-(?:length|encoding)|(?:proxy-)?connection|transfer-encoding|expect|upgrade)$/i;
const BLANK_LINE = Buffer.from('\r\n\r\n');
const LINE_FEED = 0x0a;

/**
 * Reads bytes that hold one request and nothing behind it. It refuses nothing: whatever is large, unusual or wrong
 * gives undefined, and is left to Node's parser.
 */
export function readRequest(bytes: Buffer, limits: QuickLimits): QuickRequest | 'unfinished' | undefined {
  const bodyAt = bytes.indexOf(BLANK_LINE) + BLANK_LINE.length;
  if (bodyAt < BLANK_LINE.length || bodyAt > limits.headBytes) return undefined;
  const head = bytes.toString('latin1', 0, bodyAt - 2);
  const { 1: method, 2: url } = HEAD.exec(head) ?? [];
  if (method === undefined || url === undefined) return undefined;

  const rawHeaders: string[] = [];
  let length: number | 'chunked' | undefined;
  let connection: string | undefined;
  for (let at = head.indexOf('\n') + 1; at < head.length;) {
    const colon = head.indexOf(':', at);
    const end = head.indexOf('\r', colon);
    const [name, value] = [head.slice(at, colon), head.slice(colon + 2, end)];
    rawHeaders.push(name, value);
    at = end + 2;
    if (!FRAMING.test(name)) continue;
    const key = name.toLowerCase();
    if (key === 'connection' && connection === undefined) connection = value.toLowerCase();
    else if (length !== undefined) return undefined;
    else if (key === 'content-length' && /^\d{1,9}$/.test(value)) length = Number(value);
    else if (key === 'transfer-encoding' && value === 'chunked') length = value;
    else return undefined;
  }
  const keepAlive = connection === undefined || connection === 'keep-alive';
  if (!keepAlive && connection !== 'close') return undefined;

  const body =
    length === 'chunked' ? chunkedBody(bytes, bodyAt, limits) : sizedBody(bytes, bodyAt, length ?? 0, limits);
  return body && body !== 'unfinished' ? { method, url, rawHeaders, keepAlive, body } : body;
}

type Body = Buffer | 'unfinished' | undefined;

function sizedBody(bytes: Buffer, start: number, length: number, limits: QuickLimits): Body {
  if (length > limits.bodyBytes || start + length < bytes.length) return undefined;
  if (start + length > bytes.length) return 'unfinished';
  return length === 0 ? EMPTY_BODY : bytes.subarray(start);
}

/** Chunks without extensions or trailers. */
function chunkedBody(bytes: Buffer, start: number, limits: QuickLimits): Body {
  const chunks: Buffer[] = [];
  for (let at = start; at < bytes.length;) {
    const dataAt = bytes.indexOf(LINE_FEED, at) + 1;
    const sizeLine = bytes.toString('latin1', at, dataAt);
    if (!/^[\da-f]{1,8}\r\n$/i.test(sizeLine)) return undefined;
    const end = dataAt + Number.parseInt(sizeLine, 16);
    at = end + 2;
    if (at - start > limits.bodyBytes) return undefined;
    if (at > bytes.length) break;
    if (bytes.toString('latin1', end, at) !== '\r\n') return undefined;
    if (end === dataAt) return at === bytes.length ? Buffer.concat(chunks) : undefined;
    chunks.push(bytes.subarray(dataAt, end));
  }
  return 'unfinished';
}
