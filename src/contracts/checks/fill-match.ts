import { fillData, fillText, type Lookup, mapValues } from '../format/fill.js';
import { escapeRegex } from '../examples/gaps.js';
import { isJsonOperator } from '../../match/value/operator-names.js';
import { isRecord, type Json } from '../../json/json.js';
import { asXml, type Escape } from '../../respond/template/escapes.js';
import { toText } from '../../respond/template/value.js';

/** Operators whose operand is a condition again. The others take theirs literally. */
const NESTING = /^(not|oneOf|allOf|every|some|withItems|withFields|hasSize)$/;

const inRegex: Escape = (value) => escapeRegex(toText(value));
const inXPath: Escape = (value) => {
  if (/['"]/.test(toText(value)))
    throw new Error('a value with a quote cannot go into an expression; use it in a condition');
  return toText(value);
};

/** Fills in a `match`, so that a value is never read as a wildcard, an operator or a regular expression. */
export function fillMatch(match: Json, lookup: Lookup): Json {
  if (!isRecord(match)) return match;
  return mapValues(match, (given, key) => {
    if (key === 'not') return fillMatch(given, lookup);
    if (/^(anyOf|allOf)$/.test(key) && Array.isArray(given))
      return given.map((each) => fillMatch(each, lookup));
    if (key === 'xml') {
      const fill = (text: Json): Json => (typeof text === 'string' ? fillText(text, lookup, asXml) : text);
      return isRecord(given) ? mapValues(given, fill) : fill(given);
    }
    if (/^(xpath|jsonPath)$/.test(key)) return fillExpressions(given, lookup);
    return /^(jsonSchema|xsd|bytes|namespaces)$/.test(key)
      ? fillData(given, lookup)
      : fillCondition(given, lookup);
  });
}

function fillExpressions(given: Json, lookup: Lookup): Json {
  if (typeof given === 'string') return fillText(given, lookup, inXPath);
  if (Array.isArray(given)) return given.map((each) => fillExpressions(each, lookup));
  if (!isRecord(given)) return given;
  return Object.fromEntries(
    Object.entries(given).map(([path, wanted]) => [
      fillText(path, lookup, inXPath),
      fillCondition(wanted, lookup),
    ]),
  );
}

function fillCondition(given: Json, lookup: Lookup, areFields = false): Json {
  if (Array.isArray(given)) return given.map((item) => fillCondition(item, lookup));
  if (typeof given === 'string' && given.includes('{{')) {
    const isGlob = fillText(given, () => '').includes('*');
    return isGlob ? { regex: globRegex(given, lookup) } : { equals: fillData(given, lookup) };
  }
  if (!isRecord(given)) return given;
  return mapValues(given, (operand, key) => {
    if (areFields || !isJsonOperator(key) || NESTING.test(key))
      return fillCondition(operand, lookup, !areFields && key === 'withFields');
    return key === 'regex' && typeof operand === 'string'
      ? fillText(operand, lookup, inRegex)
      : fillData(operand, lookup);
  });
}

const globRegex = (glob: string, lookup: Lookup): string =>
  `(?s)^${fillText(glob, lookup, inRegex, (text) => text.split('*').map(escapeRegex).join('.*'))}$`;
