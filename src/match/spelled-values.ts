import { headerMap, readableHeader } from '../http/multi-map.js';
import type { MockRequest } from '../http/request.js';
import { percentDecode } from '../http/url-parts.js';
import { type NamedValues, Spellings } from './value/value.js';

function spelled(...forms: string[]): string | Spellings {
  const texts = [...new Set(forms)];
  return texts.length > 1 ? new Spellings(texts) : (texts[0] ?? '');
}

/** A value in UTF-8 also passes byte by byte, which is how a recording holds it. */
export function spelledHeaders({ data, headers }: MockRequest): NamedValues {
  if (data.rawHeaders.every((text) => readableHeader(text) === text)) return headers;
  const sent = headerMap(data.rawHeaders);
  return new Map(
    [...sent].map(([name, values]) => [name, values.map((value) => spelled(readableHeader(value), value))]),
  );
}

/** A cookie passes decoded, and as it was sent, with or without its quotes. */
export function spelledCookies({ data }: MockRequest): NamedValues {
  const cookies: NamedValues = new Map();
  for (const pair of headerMap(data.rawHeaders).get('cookie')?.join(';').split(';') ?? []) {
    const [, name, bytes] = /^([^=]+)=(.*)$/s.exec(pair) ?? [];
    if (name === undefined || bytes === undefined) continue;
    const [key, sent] = [readableHeader(name).trim(), readableHeader(bytes).trim()];
    const unquoted = sent.replace(/^"(.*)"$/, '$1');
    const values = cookies.get(key) ?? [];
    values.push(spelled(percentDecode(unquoted), unquoted, sent, bytes.trim()));
    cookies.set(key, values);
  }
  return cookies;
}
