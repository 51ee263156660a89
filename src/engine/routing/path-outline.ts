import type { PathMatch } from '../../model/match-definition.js';
import type { PathPattern, Segment } from './path-pattern.js';

/** A decoded path without what a `match.path` may overlook: case, and doubled or trailing slashes. */
export const roughSegments = (path: string): string[] =>
  // Both ways, since some letters have two lower-case forms and others two upper-case ones.
  path.toLowerCase().toUpperCase().split('/').filter(Boolean);

/**
 * A pattern that the rough segments of a path fit whenever the path passes `match`. It may fit more, so it
 * only narrows the search. Undefined where the condition gives no such lead.
 */
export function outlineOf(match: PathMatch | undefined): PathPattern | undefined {
  if (typeof match === 'string') return outlineOfText(match);
  if (Array.isArray(match)) return commonOutline(match);
  if (typeof match !== 'object') return undefined;
  const { ignoreCase: _overlooked, encoded, ...operators } = match;
  if (encoded) return beforeEscapes(outlineOf(operators));
  if (Object.values(operators).filter((operand) => operand !== undefined).length !== 1) return undefined;
  const { equals, pattern, glob, oneOf, startsWith, prefix } = operators;
  const whole = equals ?? pattern ?? glob;
  const start = startsWith ?? prefix;
  if (typeof whole === 'string') return outlineOfText(whole);
  if (typeof start === 'string') return outlineOfText(`${start}*`);
  return Array.isArray(oneOf) ? commonOutline(oneOf) : undefined;
}

function outlineOfText(text: string): PathPattern {
  const written = roughSegments(text);
  const openAt = written.findIndex((segment) => segment.includes('*'));
  const segments = (openAt < 0 ? written : written.slice(0, openAt)).map((segment): Segment =>
    segment.startsWith(':') ? { param: '' } : { literal: segment },
  );
  return { segments, tail: openAt < 0 ? 'none' : 'rest', hasParams: false };
}

/** Decoding changes a segment with an escape, and may split one that a parameter takes. */
function beforeEscapes(outline: PathPattern | undefined): PathPattern | undefined {
  const at = outline?.segments.findIndex(
    (segment) => !('literal' in segment) || segment.literal.includes('%'),
  );
  return outline && at !== -1
    ? { ...outline, segments: outline.segments.slice(0, at), tail: 'rest' }
    : outline;
}

function commonOutline(alternatives: PathMatch[]): PathPattern | undefined {
  const outlines = alternatives.map(outlineOf);
  return new Set(outlines.map((outline) => JSON.stringify(outline))).size === 1 ? outlines[0] : undefined;
}
