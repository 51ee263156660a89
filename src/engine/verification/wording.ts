import { cutShort, show } from '../../match/value/show.js';
import type { Bounds } from './read-verification.js';
import type { CallFilter } from './verification.js';

export const calls = (count: number): string => `${count} ${count === 1 ? 'call' : 'calls'}`;

export function describeBounds({ atLeast, atMost }: Bounds): string {
  if (atMost === 0) return 'no call';
  if (atLeast === atMost) return `exactly ${calls(atLeast)}`;
  if (atMost === Infinity) return `at least ${calls(atLeast)}`;
  return atLeast === 0 ? `at most ${calls(atMost)}` : `${atLeast} to ${calls(atMost)}`;
}

/** Follows the word "call". */
export function describeFilter({ mock, port, method, path, match, predicate }: CallFilter): string {
  const target = [method && [method].flat().join(' or '), path].filter(Boolean).join(' ');
  const parts = [
    target && `${path === undefined ? 'with' : 'to'} ${target}`,
    mock !== undefined && `${target ? 'answered by' : 'to'} mock ${show(mock)}`,
    port !== undefined && `on port ${port}`,
    match && `matching ${show(match)}`,
    predicate && `passing ${cutShort(predicate.trim().replace(/\s+/g, ' '))}`,
  ];
  return parts.filter(Boolean).join(' ') || 'of any kind';
}
