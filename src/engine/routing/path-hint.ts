import { isRecord } from '../../json/json.js';
import type { MatchDefinition } from '../../model/match-definition.js';

/** For people to know a mock by when it has no `path`: the text or pattern that its `match` compares the path with. */
export function pathHint(match: MatchDefinition | undefined): string | undefined {
  return firstText(match?.path ?? match?.url);
}

function firstText(condition: unknown): string | undefined {
  if (typeof condition === 'string') return condition;
  if (Array.isArray(condition)) return firstText(condition[0]);
  if (!isRecord(condition)) return undefined;
  const { equals, pattern, glob, startsWith, prefix, contains, regex, oneOf, allOf } = condition;
  return firstText(equals ?? pattern ?? glob ?? startsWith ?? prefix ?? contains ?? regex ?? oneOf ?? allOf);
}
