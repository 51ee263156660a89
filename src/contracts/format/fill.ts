import { isRecord, type Json } from '../../json/json.js';
import { after, asText, AT_START, type Escape } from '../../respond/template/escapes.js';
import { compileFilter } from '../../respond/template/filters.js';
import { parseTemplate, type Placeholder } from '../../respond/template/parse-template.js';
import { toText, type Value } from '../../respond/template/value.js';

/** Gives a placeholder's value, with its filters applied. */
export type Lookup = (placeholder: Placeholder) => Value;

export const filtered = (start: Value, { filters }: Placeholder): Value =>
  filters.reduce((value, filter) => compileFilter(filter)(value), start);

/** A template that gives exactly this text. A lone last brace is quoted too, since a placeholder may follow. */
export const literalTemplate = (text: string, beforePlaceholder = false): string =>
  text.replace(beforePlaceholder ? /\{{2,}|\{$/g : /\{{2,}/g, "{{ '$&' }}");

/** `{{ '{{' }}` */
const isQuotedText = ({ path, filters }: Placeholder): boolean => path.length === 0 && filters.length === 0;

export function fillText(
  text: string,
  lookup: Lookup,
  escape: Escape = asText,
  literally = (literal: string): string => literal,
): string {
  let surroundings = AT_START;
  let filled = '';
  for (const piece of parseTemplate(text)) {
    if (typeof piece === 'string' || isQuotedText(piece)) {
      const literal = typeof piece === 'string' ? piece : String(piece.arguments?.[0]);
      filled += literally(literal);
      surroundings = after(literal, surroundings);
    } else {
      const isRaw = piece.filters.some(({ name }) => name === 'raw');
      filled += isRaw ? toText(lookup(piece)) : escape(lookup(piece), surroundings, true);
      surroundings = after('', surroundings);
    }
  }
  return filled;
}

/** A string that is one placeholder takes that value's type. */
export function fillData(data: Json, lookup: Lookup): Json {
  return mapTexts(data, (text) => {
    const [first, second] = parseTemplate(text);
    return typeof first === 'object' && second === undefined
      ? (lookup(first) ?? null)
      : fillText(text, lookup);
  });
}

export function mapTexts(data: Json, change: (text: string) => Json): Json {
  if (typeof data === 'string') return change(data);
  if (Array.isArray(data)) return data.map((item) => mapTexts(item, change));
  return isRecord(data) ? mapValues(data, (item) => mapTexts(item, change)) : data;
}

export const mapValues = <From, To>(
  record: Record<string, From>,
  change: (value: From, key: string) => To,
): Record<string, To> =>
  Object.fromEntries(Object.entries(record).map(([key, value]) => [key, change(value, key)]));
