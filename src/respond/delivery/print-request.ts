import { findHeader, readableHeader } from '../../http/multi-map.js';
import type { PrintedPart } from '../../model/response-definition.js';
import type { Exchange } from '../exchange.js';
import type { Delivery } from './delivery.js';

const LONGEST_BODY = 16_384;

/** Control and direction characters, with which a client could move the cursor or disguise a line. */
const UNPRINTABLE = /(?!\t)[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu;

const harmless = (line: string): string =>
  line.replace(UNPRINTABLE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`);

const LINES: Record<PrintedPart, (exchange: Exchange) => string[]> = {
  line: ({ request: { data }, incoming }) => [`${data.method} ${data.url} HTTP/${incoming.httpVersion}`],
  host: ({ request: { data } }) => [`Host: ${findHeader(data.rawHeaders, 'host') ?? ''}`],
  headers: ({ request: { data } }) =>
    data.rawHeaders.flatMap((name, at, all) =>
      at % 2 ? [] : `${name}: ${readableHeader(all[at + 1] ?? '')}`,
    ),
  body({ request: { data, text } }) {
    const shown = text.slice(0, LONGEST_BODY);
    if (shown === '') return [];
    if (shown.includes('\uFFFD') || shown.includes('\0'))
      return ['', `(${data.body.length} bytes that are not text)`];
    return [
      '',
      ...shown.split(/\r?\n/),
      ...(shown === text ? [] : [`(cut short; ${data.body.length} bytes in all)`]),
    ];
  },
};

/** Every line gets a margin, so that none can pass for one of the server's own. */
export function printRequest({ mock, parts }: NonNullable<Delivery['print']>, exchange: Exchange): void {
  const lines = parts.flatMap((part) => LINES[part](exchange)).map((line) => `  | ${line}`);
  for (const line of [`mock "${mock}" received:`, ...lines]) exchange.host.log.info(harmless(line));
}
