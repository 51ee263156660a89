import { type Call, describeCallback } from '../model/call.js';
import { percentDecode } from '../http/url-parts.js';
import { unescaped as xmlUnescaped } from '../xml/scan-tags.js';

/** Formatting JSON or XML adds white space only next to these. */
const PUNCTUATION = /[{}[\],:<>]/;
const WORD = /[^\s{}[\],:<>]+/g;
const JSON_ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/g;
const HEX_BYTES = /^[\da-f]{2}(?: [\da-f]{2})+$/;
/** A long body is searched a piece at a time, so that other calls are answered in between. */
const PIECE_CHARACTERS = 64 * 1024;
/** Pieces overlap by this for each character sought, which leaves room for its escapes and for indentation. */
const OVERLAP_PER_CHARACTER = 64;

type Search = (call: Call, pause: () => Promise<void> | undefined) => Promise<boolean>;

/** Gives the test of whether a call holds `search`: as it was sent, as the dashboard lays it out, or decoded. */
export function compileSearch(search: string): Search {
  const sought = squeezed(folded(search.trim()));
  const longestWord = sought.match(WORD)?.sort((a, b) => b.length - a.length)[0] ?? '';
  const soughtBytes = HEX_BYTES.test(sought) && Buffer.from(sought.replaceAll(' ', ''), 'hex');

  const holdsAsItIs = (text: string): boolean => {
    const plain = folded(text);
    // Squeezing a large body is slow, and few texts get that far.
    return plain.includes(longestWord) && (plain.includes(sought) || squeezed(plain).includes(sought));
  };
  const holds = (text: string | null | undefined): boolean => {
    if (!text) return false;
    if (holdsAsItIs(text)) return true;
    const decoded = new Set([text, percentDecode(text)]);
    if (sought.includes(' ')) decoded.add(percentDecode(text.replaceAll('+', ' ')));
    return [...decoded].map(unescaped).some((form) => form !== text && holdsAsItIs(form));
  };
  const overlap = Math.min(sought.length * OVERLAP_PER_CHARACTER, PIECE_CHARACTERS) + sought.length;

  return async (call, pause) => {
    if (factsOf(call).includes(sought) || linesOf(call).some(holds)) return true;
    for (const { body, bodyBase64 } of [call.request, call.response]) {
      const bytes = (): Buffer => (bodyBase64 ? Buffer.from(bodyBase64, 'base64') : Buffer.from(body ?? ''));
      // The dashboard shows these in hex.
      const isBinary = body === undefined || body.includes('\0');
      if (soughtBytes && isBinary && bytes().includes(soughtBytes)) return true;
      const text = body ?? bytes().toString();
      for (let at = 0; at < text.length; at += PIECE_CHARACTERS) {
        if (holds(text.slice(at, at + PIECE_CHARACTERS + overlap))) return true;
        await pause();
      }
    }
    return false;
  };
}

/** These must be given whole, or a search for a short number would find every call. */
const factsOf = ({ request, response, matched }: Call): string[] => [
  String(response.status),
  String(request.port),
  request.remoteAddress,
  matched ? 'matched' : 'unmatched',
];

function linesOf(call: Call): (string | null | undefined)[] {
  const { request, response, operation, renamed = [], nearMisses = [], callbacks = [] } = call;
  return [
    `${request.method} ${request.url}`,
    operation && `${operation} ${request.url}`,
    ...[request, response].flatMap(({ headers }) =>
      Object.entries(headers).flatMap(([name, values]) =>
        [values].flat().map((value) => `${name}: ${value}`),
      ),
    ),
    call.mock,
    call.chaos,
    call.proxiedTo,
    ...renamed.map(({ to }) => to),
    ...[call.errors, call.validationErrors, call.logs].flat(),
    ...callbacks.map(describeCallback),
    ...nearMisses.flatMap(({ mock, mismatches }) => [
      mock,
      ...mismatches.flatMap(({ check, expected, actual }) => [check, expected, actual]),
    ]),
  ];
}

const folded = (text: string): string => text.normalize().toLowerCase();

/** Without white space next to punctuation, and with one space for any other run of it. */
const squeezed = (text: string): string =>
  text.replace(/\s+/g, (run, at: number) =>
    PUNCTUATION.test(text.charAt(at - 1) + text.charAt(at + run.length)) ? '' : ' ',
  );

const unescaped = (text: string): string =>
  xmlUnescaped(text.replace(JSON_ESCAPE, (escape) => JSON.parse(`"${escape}"`) as string));
