import type { MatchDefinition } from '../../model/match-definition.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import { urlEncode } from '../../respond/template/filters.js';
import type { ExampleCall } from './example-call.js';
import { hasGap } from './gaps.js';
import { answerKeyOf, type CallGroup } from './tell-apart.js';

/** A segment with a gap becomes a parameter, and one that only looks like a parameter stays literal. */
export const pathPattern = (rawPath: string): string =>
  rawPath
    .split('/')
    .map((segment, at) =>
      hasGap(segment) ? `:part${at}` : segment.replace(/^\*/, '%2A').replace(/^:/, urlEncode),
    )
    .join('/');

/** The calls whose answers are given in turn. A sequence stays on its last answer, so it need not repeat that. */
export function turnsOf({ calls }: CallGroup, choose: 'sequence' | 'cycle'): ExampleCall[] {
  const keys = calls.map(answerKeyOf);
  const lastChange = keys.findLastIndex((key) => key !== keys.at(-1)) + 1;
  return choose === 'cycle' && lastChange > 0 ? calls : calls.slice(0, lastChange + 1);
}

export function toMock(group: CallGroup, choose: 'sequence' | 'cycle'): MockDefinition {
  const [{ name, description, request, answer, settings: { match: own, path, ...settings } = {} }] =
    group.calls;
  const conditions = [group.match, ...(group.conditions ?? []), own ?? {}].filter(
    (each) => Object.keys(each).length > 0,
  );
  const match: MatchDefinition | undefined = conditions.length > 1 ? { allOf: conditions } : conditions[0];
  const turns = turnsOf(group, choose);
  const responses = turns.map((call) =>
    choose === 'cycle' ? { name: call.name, ...call.answer } : call.answer,
  );
  return {
    name,
    ...(description !== undefined && { description }),
    method: request.data.method,
    path: path ?? pathPattern(request.rawPath),
    ...(match && { match }),
    ...(group.scripts && { predicate: `req => ${group.scripts.join(' && ')}` }),
    ...(group.priority < 0 && { priority: group.priority }),
    ...settings,
    ...(turns.length > 1 ? { choose, responses } : answer),
  };
}
