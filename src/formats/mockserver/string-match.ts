import { isRecord, type Json, type JsonObject } from '../../json/json.js';
import type { TextOperators } from '../../model/match-definition.js';
import { isPlainText, regexIfValid, surelyMatches, wholeTextRegex } from '../reading/foreign-regex.js';
import { Fields } from '../reading/fields.js';
import { embeddedJson } from './embedded-json.js';

/** MockServer's string matcher, in either of its forms. */
export interface Matcher {
  text: string;
  schema?: JsonObject | boolean;
  not: boolean;
  optional: boolean;
}

/** `owner` and `key` say where a fault is. */
export function readMatcher(given: Json | undefined, owner: Fields, key: string): Matcher {
  const isObject = isRecord(given);
  const fields = new Fields(isObject ? given : { value: given ?? null }, owner.findings, owner.locate, [
    ...owner.path,
    key,
  ]);
  const [, marks = '', text = ''] = /^(\?!?|!\??)?(.*)$/s.exec(fields.text('value') ?? '') ?? [];
  const matcher = {
    text,
    schema: fields.value('schema') === undefined ? undefined : (embeddedJson(fields, 'schema') as JsonObject),
    not: fields.flag('not') ?? marks.includes('!'),
    optional: fields.flag('optional') ?? marks.includes('?'),
  };
  fields.reportUnread('fail');
  return matcher;
}

/** Undefined: anything passes. It leaves `not` and `optional` to the caller. */
export function conditionOf({ text, schema }: Pick<Matcher, 'text' | 'schema'>): TextOperators | undefined {
  if (schema !== undefined) return { jsonSchema: schema };
  if (text.trim() === '' || text === '.*') return undefined;
  const ignoreCase = text.toLowerCase() !== text.toUpperCase() || undefined;
  const [, openStart, part = '', openEnd] = /^(\.\*)?(.*?)(\.\*)?$/s.exec(text) ?? [];
  // The commonest patterns read better, and match faster, without a regular expression.
  if ((openStart || openEnd) && isPlainText(part))
    return { [openStart ? (openEnd ? 'contains' : 'endsWith') : 'startsWith']: part, ignoreCase };
  const regex = isPlainText(text) ? undefined : wholeTextRegex(text);
  const compiled = regex === undefined ? undefined : regexIfValid(regex);
  if (!compiled) return { equals: text, ignoreCase };
  return surelyMatches(compiled, text)
    ? { regex, ignoreCase }
    : { oneOf: [{ regex }, { equals: text }], ignoreCase };
}
