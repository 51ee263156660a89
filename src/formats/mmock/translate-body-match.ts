import { isJsonOperator } from '../../match/value/operator-names.js';
import { isRecord, type Json, numberFromDigits } from '../../json/json.js';
import type { JsonMatch, MatchDefinition } from '../../model/match-definition.js';
import { toRecord } from '../../http/multi-map.js';
import { parseJson } from '../../json/parse-json.js';
import { parseUrlEncoded } from '../../http/url-parts.js';
import { JSON_NUMBER } from '../../respond/template/value.js';
import { parseXml } from '../../xml/parse-xml.js';
import { valuePattern } from './patterns.js';

/** The text as a glob, or the same structure in a request of the fitting Content-Type. */
export function bodyMatch(pattern: string): MatchDefinition {
  if (pattern === '' || pattern === '*') return {};
  const structural = structuralMatch(pattern);
  return structural ? { anyOf: [{ text: pattern }, structural] } : { text: pattern };
}

function structuralMatch(pattern: string): MatchDefinition | undefined {
  const typed = (type: string): MatchDefinition => ({ headers: { 'Content-Type': type } });
  try {
    if (/^\s*[[{]/.test(pattern))
      return { ...typed('application/*json*'), json: jsonMatch(parseJson(pattern)) };
    if (/^\s*</.test(pattern) && parseXml(pattern)) return { ...typed('*/xml*'), xml: pattern };
  } catch {
    // A wildcard may have made it something that only looks like JSON or XML.
    return undefined;
  }
  const isForm = pattern.split('&').every((pair) => /^[^\s=*]+=\S*$/.test(pair));
  return isForm ? { form: toRecord(parseUrlEncoded(pattern)) } : undefined;
}

function jsonMatch(pattern: Json): JsonMatch {
  if (typeof pattern === 'string') return valuePattern(pattern) as JsonMatch;
  if (Array.isArray(pattern)) return { ignoreOrder: false, withItems: pattern.map(jsonMatch) };
  return isRecord(pattern) ? fieldsMatch(pattern, jsonMatch) : pattern;
}

function fieldsMatch(fields: Record<string, Json>, translate: (value: Json) => JsonMatch): JsonMatch {
  const withFields = Object.fromEntries(
    Object.entries(fields).map(([name, value]) => [name, translate(value)]),
  );
  return Object.keys(fields).some(isJsonOperator) ? { withFields } : withFields;
}

/** `bodyParams`: the fields of a JSON or form body, each with a glob, or with `one_of` and `optional`. */
export function bodyParamsMatch(params: Json): JsonMatch {
  return isRecord(params) ? fieldsMatch(params, paramMatch) : paramMatch(params);
}

function paramMatch(param: Json): JsonMatch {
  if (Array.isArray(param)) return param.map(paramMatch);
  if (!isRecord(param)) return spellingsOf(param).length > 1 ? { oneOf: spellingsOf(param) } : param;
  const { one_of: choices, optional, ...others } = param;
  if (Object.keys(others).length > 0 || Object.keys(param).length === 0) return bodyParamsMatch(param);
  return {
    ...(choices !== undefined && { oneOf: [choices].flat().flatMap(spellingsOf) }),
    ...(optional !== undefined && { optional: optional === true }),
  };
}

/** One definition serves forms and JSON, so `"true"` also stands for JSON's own `true`. */
function spellingsOf(value: Json): JsonMatch[] {
  if (value === 'true' || value === 'false') return [value, value === 'true'];
  return typeof value === 'string' && JSON_NUMBER.test(value) ? [value, numberFromDigits(value)] : [value];
}
