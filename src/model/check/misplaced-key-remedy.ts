import { mockDefinitions } from '../schema/mock-schema.js';

const CONDITIONS = Object.keys(mockDefinitions.match?.properties ?? {});

/** Where a key belongs that is spelled right, but is not one of those `known` at its place. */
export function misplacedKeyRemedy(key: string, known: readonly string[]): string | undefined {
  const holder = ['match', 'when'].find((name) => known.includes(name));
  if (holder && CONDITIONS.includes(key)) {
    const orBody =
      known.includes('body') && /^(json|text|xml)$/.test(key) ? ', and what is sent under body' : '';
    return `a condition on the request goes under ${holder}, as ${holder}.${key}${orBody}`;
  }
  if (holder && key === 'request') return `conditions on the request go under ${holder}`;
  if (holder === 'when' && (key === 'match' || key === 'predicate'))
    return 'a response is chosen by the conditions under when; to choose by a script, use a mock for each';
  if (key === 'predicate' && known.includes('anyOf')) return 'a predicate goes beside match, not in it';
  return undefined;
}
