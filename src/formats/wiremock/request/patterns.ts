import { isRecord, numberFromDigits } from '../../../json/json.js';
import type { JsonMatch, MatchDefinition, TextMatch } from '../../../model/match-definition.js';
import type { Fields } from '../../reading/fields.js';
import { exactly } from '../../reading/native-spelling.js';
import { readPathTemplate } from '../path-template.js';
import { dateMatch } from './date-patterns.js';
import { equalToJson, jsonPathOf, matchesJsonSchema } from './json-patterns.js';
import { regexAt, Unhonoured } from './unhonoured.js';
import { equalToXml, matchesXPath } from './xml-patterns.js';

/** One of WireMock's matchers of a text, as a native condition. */
export interface Pattern {
  readonly kind: string;
  readonly onValue: TextMatch;
  readonly onBody: MatchDefinition;
  readonly passesAbsent: boolean;
  /** For `equalTo`: the text. For `equalToJson`: the condition on the JSON. */
  readonly operand?: JsonMatch;
}

type Meaning = Omit<Pattern, 'kind'>;

const onText = (onValue: TextMatch, passesAbsent = false): Meaning => ({
  onValue,
  onBody: { text: onValue },
  passesAbsent,
});
const onDocument = (onBody: MatchDefinition): Meaning => ({
  onValue: { asBody: onBody },
  onBody,
  passesAbsent: false,
});
const inverse = ({ onValue, onBody, passesAbsent }: Meaning): Meaning => ({
  onValue: { not: onValue },
  onBody: { not: onBody },
  passesAbsent: !passesAbsent,
});

const contains = (fields: Fields, key: string): Meaning => onText({ contains: fields.text(key) ?? '' });

function matches(fields: Fields, key: string): Meaning {
  const written = regexAt(fields, key);
  // Every dot takes a line break, and an empty body counts as none.
  const regex = /^(?!\(\?s\)).*(?<!\\)\./s.test(written) ? `(?s)${written}` : written;
  return { ...onText({ regex }), onBody: { text: { regex, present: true } } };
}

const date = (fields: Fields, key: string): Meaning => onText({ date: dateMatch(fields, key) });

function combined(fields: Fields, key: string): Meaning {
  const parts = fields.objects(key).map(readPattern);
  if (parts.length === 0) throw new Unhonoured(fields, key, 'lists no matcher');
  const [values, bodies] = [parts.map(({ onValue }) => onValue), parts.map(({ onBody }) => onBody)];
  const absents = parts.map(({ passesAbsent }) => passesAbsent);
  return key === 'and'
    ? { onValue: { allOf: values }, onBody: { allOf: bodies }, passesAbsent: !absents.includes(false) }
    : { onValue: { oneOf: values }, onBody: { anyOf: bodies }, passesAbsent: absents.includes(true) };
}

const KINDS: Record<string, (fields: Fields, key: string) => Meaning> = {
  equalTo(fields, key) {
    const equals = fields.text(key) ?? '';
    if (fields.flag('caseInsensitive')) return onText({ equals, ignoreCase: true });
    return { ...onText(exactly(equals)), operand: equals };
  },
  contains,
  doesNotContain: (fields, key) => inverse(contains(fields, key)),
  matches,
  doesNotMatch: (fields, key) => inverse(matches(fields, key)),
  matchesPathTemplate: (fields, key) =>
    onText({ regex: readPathTemplate(fields.text(key) ?? '').regex.replace(/\$$/, '(?:\\?.*)?$') }),
  // To WireMock, `"absent": false` says the same as true.
  absent: () => onText({ absent: true }, true),
  anything: () => onText({ optional: true }, true),
  not: (fields, key) => inverse(readPattern(fields.object(key))),
  and: combined,
  or: combined,
  before: date,
  after: date,
  equalToDateTime: date,
  equalToJson(fields) {
    const json = equalToJson(fields);
    return { ...onDocument({ json }), operand: json };
  },
  matchesJsonSchema: (fields) => onDocument(matchesJsonSchema(fields)),
  matchesJsonPath: (fields, key) => onDocument(matchesJsonPath(fields, key)),
  equalToXml: (fields) => onDocument(equalToXml(fields)),
  matchesXPath(fields, key) {
    const inner = isRecord(fields.value(key)) ? fields.object(key) : undefined;
    return onDocument(matchesXPath(fields, inner, inner && readPattern(inner).onValue));
  },
};

/** As in WireMock, the first key that names a matcher decides. @throws Unhonoured */
export function readPattern(fields: Fields): Pattern {
  const kind = fields.keys.find((key) => Object.hasOwn(KINDS, key));
  if (kind === undefined)
    throw new Unhonoured(fields, [], 'names no matcher, such as equalTo, contains or matches');
  fields.value(kind);
  return { kind, ...(KINDS[kind] as (typeof KINDS)[string])(fields, kind) };
}

/** @throws Unhonoured */
export function readBodyPattern(fields: Fields): MatchDefinition {
  const bytes = fields.text('binaryEqualTo');
  return bytes === undefined ? readPattern(fields).onBody : { bytes };
}

const NOTHING: JsonMatch = { oneOf: [{ absent: true }, null, []] };

function matchesJsonPath(fields: Fields, key: string): MatchDefinition {
  if (!isRecord(fields.value(key))) {
    const { path, isDefinite } = jsonPathOf(fields, key);
    return { jsonPath: isDefinite ? { [path]: { not: { oneOf: [NOTHING, { equals: {} }] } } } : path };
  }
  const inner = fields.object(key);
  return { jsonPath: { [jsonPathOf(inner, 'expression').path]: onResult(readPattern(inner)) } };
}

/** WireMock gives the matcher each item of the result as text, and `equalToJson` the whole of it. */
function onResult({ kind, onValue, onBody, operand }: Pattern): JsonMatch {
  if (kind === 'absent') return NOTHING;
  if (operand === undefined) return { some: { asBody: { text: onValue }, not: null } };
  if (kind === 'equalToJson') return { oneOf: [operand, { ofType: 'string', asBody: onBody }] };
  const text = operand as string;
  const spelled = /^(true|false)$/.test(text)
    ? text === 'true'
    : /^-?(0|[1-9]\d*)(\.\d+)?$/.test(text)
      ? numberFromDigits(text)
      : undefined;
  return { some: spelled === undefined ? (exactly(text) as JsonMatch) : { oneOf: [text, spelled] } };
}
