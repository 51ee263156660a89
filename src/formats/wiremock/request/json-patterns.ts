import { DEFAULT_LIMITS } from '../../../base/limits.js';
import { isRecord, type Json, type JsonObject } from '../../../json/json.js';
import { parseJson } from '../../../json/parse-json.js';
import { compileQuery } from '../../../match/json-path/compile-query.js';
import { compileRegex } from '../../../match/regex/compile-regex.js';
import type { JsonMatch, JsonOperators, MatchDefinition } from '../../../model/match-definition.js';
import { jsonMatch } from '../../java/json-unit.js';
import { isJson, toStrictJson } from '../../java/strict-json.js';
import type { Fields } from '../../reading/fields.js';
import { isDefinite, readJaywayPath, standardPath } from '../../java/jayway-path.js';
import { checkedAt, Unhonoured } from './unhonoured.js';

const DRAFTS: Record<string, string> = {
  V4: 'http://json-schema.org/draft-04/schema#',
  V6: 'http://json-schema.org/draft-06/schema#',
  V7: 'http://json-schema.org/draft-07/schema#',
  V201909: 'https://json-schema.org/draft/2019-09/schema',
  V202012: 'https://json-schema.org/draft/2020-12/schema',
};

/** WireMock's JSON may have comments and single quotes. @throws TextSyntaxError */
export const parseLenientJson = (text: string): Json =>
  parseJson(isJson(text) ? text : toStrictJson(text).text);

/** JSON in place, or in a string. */
function jsonAt(fields: Fields, key: string): Json {
  const value = fields.value(key) ?? null;
  return typeof value === 'string' ? checkedAt(fields, key, () => parseLenientJson(value)) : value;
}

export function equalToJson(fields: Fields): JsonMatch {
  const [ignoreOrder, ignoresExtra] = [fields.flag('ignoreArrayOrder'), fields.flag('ignoreExtraElements')];
  const wanted = jsonAt(fields, 'equalToJson');
  if (ignoresExtra && isRecord(wanted) && Object.keys(wanted).length === 0) return { ofType: 'object' };
  const match = jsonMatch(wanted, !ignoresExtra, (message) => {
    throw new Unhonoured(fields, 'equalToJson', message);
  });
  if (ignoresExtra) return ignoreOrder ? match : { ignoreOrder: false, allOf: [match] };
  return ignoreOrder ? { ...(match as JsonOperators), ignoreOrder } : match;
}

export function jsonPathOf(fields: Fields, key: string): { path: string; isDefinite: boolean } {
  return checkedAt(fields, key, () => {
    const { steps, call } = readJaywayPath(fields.text(key) ?? '');
    if (call !== undefined && call !== 'length' && call !== 'size')
      throw new Error(`${call}() is not supported in a matcher; length() and size() are`);
    const path = standardPath(steps);
    compileQuery(path, DEFAULT_LIMITS.depth, (source) => compileRegex(source, [], false).test);
    return { path: call ? `${path}.length()` : path, isDefinite: steps.every(isDefinite) };
  });
}

function withoutFormats(value: Json): Json {
  if (Array.isArray(value)) return value.map(withoutFormats);
  if (!isRecord(value)) return value;
  const entries = Object.entries(value).filter(([key, item]) => key !== 'format' || typeof item !== 'string');
  return Object.fromEntries(
    entries.map(([key, item]) => [key, /^(const|enum)$/.test(key) ? item : withoutFormats(item)]),
  );
}

export function matchesJsonSchema(fields: Fields): MatchDefinition {
  const written = jsonAt(fields, 'matchesJsonSchema');
  const usualDraft = DRAFTS[fields.text('schemaVersion') ?? 'V202012'];
  if (!usualDraft)
    throw new Unhonoured(fields, 'schemaVersion', `must be one of ${Object.keys(DRAFTS).join(', ')}`);
  if (!isRecord(written)) throw new Unhonoured(fields, 'matchesJsonSchema', 'must be a JSON Schema');
  const schema: JsonObject = { $schema: usualDraft, ...written };
  // Since 2019, a format is only a note to WireMock.
  const jsonSchema = /draft-0/.test(JSON.stringify(schema.$schema))
    ? schema
    : (withoutFormats(schema) as JsonObject);
  if (schema.type === 'object' || schema.type === 'array') return { jsonSchema };
  // Text that is no object or list also counts as a string.
  return { anyOf: [{ jsonSchema }, { text: { jsonSchema, not: { regex: '^\\s*[\\[{]' } } }] };
}
