import { rememberRecent } from '../../model/remember-recent.js';

export interface PlainHeaders {
  /** Names and values in turn. */
  readonly raw: readonly string[];
  readonly bodyBytes: number;
  readonly keepAlive: boolean;
}

const PLAIN_LINES = /^(?:[\w!#$%&'*+.^`|~-]+: (?:[!-~](?:[ -~]*[!-~])?)?\r\n){0,100}$/;
const LENGTH = /^\d{1,9}$/;
/** Headers that change how a request is read. */
const FRAMING = /^(?:content-(?:length|encoding)|(?:proxy-)?connection|transfer-encoding|expect|upgrade)$/i;

/** Reads header lines, each with its CRLF. Undefined for any that only Node's parser should judge. */
export const readPlainHeaders = rememberRecent(parse);

function parse(text: string): PlainHeaders | undefined {
  if (!PLAIN_LINES.test(text)) return undefined;
  const raw: string[] = [];
  let bodyBytes: number | undefined;
  let connection: string | undefined;
  for (let at = 0; at < text.length;) {
    const colon = text.indexOf(':', at);
    const end = text.indexOf('\r', colon);
    const name = text.slice(at, colon);
    const value = text.slice(colon + 2, end);
    raw.push(name, value);
    at = end + 2;
    if (!FRAMING.test(name)) continue;
    const key = name.toLowerCase();
    if (key === 'content-length' && bodyBytes === undefined && LENGTH.test(value)) bodyBytes = Number(value);
    else if (key === 'connection' && connection === undefined) connection = value.toLowerCase();
    else return undefined;
  }
  const keepAlive = connection === undefined || connection === 'keep-alive';
  return keepAlive || connection === 'close' ? { raw, bodyBytes: bodyBytes ?? 0, keepAlive } : undefined;
}
