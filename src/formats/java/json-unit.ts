import { isJsonOperator } from '../../match/value/operator-names.js';
import { isRecord, type Json, stringifyJson } from '../../json/json.js';
import type { JsonMatch } from '../../model/match-definition.js';
import { wholeTextRegex } from '../reading/foreign-regex.js';

const PLACEHOLDER = /^[$#]\{json-unit\.([\w-]+)(?::[^}]*)?\}(.*)$/s;

/** `fail` hears of a placeholder that has no native form. */
export function jsonMatch(wanted: Json, strict: boolean, fail: (message: string) => undefined): JsonMatch {
  if (strict && !stringifyJson(wanted).includes('{json-unit.')) return { equals: wanted };

  function translate(value: Json): JsonMatch {
    if (typeof value === 'string')
      return placeholder(value) ?? (value.includes('*') ? { equals: value } : value);
    if (Array.isArray(value))
      return value.length === 0 && !strict ? { ofType: 'array' } : value.map(translate);
    if (!isRecord(value)) return value as JsonMatch;
    const fields = Object.fromEntries(Object.entries(value).map(([key, field]) => [key, translate(field)]));
    return Object.keys(fields).some(isJsonOperator) ? { withFields: fields } : fields;
  }

  function placeholder(text: string): JsonMatch | undefined {
    const [, kind, pattern = ''] = PLACEHOLDER.exec(text) ?? [];
    if (kind === undefined) return undefined;
    if (kind === 'ignore') return '*';
    if (kind === 'ignore-element') return { optional: true };
    if (kind === 'any-string' || kind === 'any-number' || kind === 'any-boolean')
      return { ofType: kind.slice('any-'.length) };
    const regex = kind === 'regex' ? wholeTextRegex(pattern) : undefined;
    if (regex !== undefined) return { ofType: 'string', regex };
    return fail(
      `${text} is not supported; use ignore, ignore-element, any-string, any-number, any-boolean or a valid regex`,
    );
  }

  return strict ? { strict, allOf: [translate(wanted)] } : translate(wanted);
}
