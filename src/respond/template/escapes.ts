import { stringifyJson } from '../../json/json.js';
import { isJsonType, isXmlType, parseMediaType } from '../../http/media-type.js';
import { escapeXml, FORBIDDEN_CHARACTER } from '../../xml/escape.js';
import { urlEncode } from './filters.js';
import { JSON_NUMBER, toText, type Value } from './value.js';

/** Where a placeholder stands, as the literal text before it shows. */
export interface Surroundings {
  readonly inJsonString: boolean;
  readonly inCdata: boolean;
  readonly atStart: boolean;
}

/** Writes a value so that it stays one value. `typed` says that a string must not become a number. */
export type Escape = (value: Value, surroundings: Surroundings, typed: boolean) => string;

export const AT_START: Surroundings = { inJsonString: false, inCdata: false, atStart: true };

export function after(text: string, before: Surroundings): Surroundings {
  let { inJsonString, inCdata } = before;
  for (const [token] of text.matchAll(/\\[\\"]|"|<!\[CDATA\[|\]\]>/g)) {
    if (token === '"') inJsonString = !inJsonString;
    else if (!token.startsWith('\\')) inCdata = token !== ']]>';
  }
  return { inJsonString, inCdata, atStart: false };
}

export const asText: Escape = toText;

const asJson: Escape = (value, { inJsonString }, typed) => {
  if (inJsonString) return JSON.stringify(toText(value)).slice(1, -1);
  const spellsValue =
    !typed && typeof value === 'string' && (JSON_NUMBER.test(value) || /^(true|false)$/.test(value));
  return spellsValue ? value : stringifyJson(value ?? null);
};

const FORBIDDEN = new RegExp(FORBIDDEN_CHARACTER, 'gu');

export const asXml: Escape = (value, { inCdata }) => {
  const text = toText(value);
  if (!inCdata) return escapeXml(text);
  // A neighbour may supply part of `]]>`, so the section also restarts at the value's edges.
  return text.replace(FORBIDDEN, '\uFFFD').replace(/(?<=\]\]|^\]?)(?=>)|(?<=\])$/g, ']]><![CDATA[');
};

const asFormField: Escape = (value) => urlEncode(toText(value));

/** A value that begins a URL is the address itself. */
export const asUrl: Escape = (value, { atStart }) => (atStart ? toText(value) : urlEncode(toText(value)));

/** Slashes stay, as a `*rest` parameter needs, unless they would let the value climb out of its place. */
export const asPath: Escape = (value) => {
  const segments = toText(value).split('/').map(urlEncode);
  return segments.join(segments.includes('..') ? '%2F' : '/');
};

export function escapeFor(contentType: string | undefined): Escape {
  const { type } = parseMediaType(contentType);
  if (isJsonType(type) || /^application\/(x-ndjson|jsonl|json\+.*)$/.test(type)) return asJson;
  if (isXmlType(type) || type === 'text/html') return asXml;
  return type === 'application/x-www-form-urlencoded' ? asFormField : asText;
}
