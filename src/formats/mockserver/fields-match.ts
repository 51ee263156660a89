import type { FieldMatches, TextMatch, TextOperators } from '../../model/match-definition.js';
import { isPlainText } from '../reading/foreign-regex.js';
import type { Fields } from '../reading/fields.js';
import { readNamedValues } from './named-values.js';
import { conditionOf, type Matcher, readMatcher } from './string-match.js';

/** Conditions on headers, cookies or parameters. `rename` gives the name that a plain one has natively. */
export function fieldsMatch(
  owner: Fields,
  key: string,
  rename = (name: string): string => name,
): FieldMatches<TextMatch> | undefined {
  const { pairs, matchesEvery } = readNamedValues(owner, key);
  if (pairs.length === 0) return undefined;
  const conditions = pairs.map((pair) => {
    const name = readMatcher(pair.name, owner, key);
    if (isPlainText(name.text)) name.text = rename(name.text);
    const values = pair.values.map((value) => readMatcher(value, owner, key));
    return { name, value: valuesMatch(name, values, matchesEvery) };
  });
  const names = new Set(conditions.map(({ name }) => name.text.toLowerCase()));
  // Only header names are natively in any case, so the others need the longer form.
  const isSimple =
    key === 'headers' &&
    names.size === conditions.length &&
    [...names].every((name) => name && isPlainText(name));
  return isSimple
    ? Object.fromEntries(conditions.map(({ name, value }) => [name.text, value]))
    : conditions.map(({ name, value }) => ({ name: conditionOf(name) ?? '*', value }));
}

function valuesMatch({ not, optional }: Matcher, values: Matcher[], matchesEvery: boolean): TextMatch {
  if (not) return { absent: true };
  const each = values.map((value): TextOperators => {
    const condition = conditionOf(value) ?? { present: true };
    return value.not ? { not: condition } : condition;
  });
  const [first = { present: true }] = each;
  let all: TextOperators = each.length > 1 ? { withItems: each } : first.not ? { some: first } : first;
  if (matchesEvery) all = { every: each.length > 1 ? { oneOf: each } : first };
  return optional ? { ...all, optional } : all;
}
