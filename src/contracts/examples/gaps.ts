import type { TextMatch } from '../../model/match-definition.js';

/** Stands for a value that is not known: a masked credential, or one that differs from run to run. */
export const GAP = /__(?:masked|any)_\d+__/g;

export const countGaps = (text: string): number => text.match(GAP)?.length ?? 0;
export const hasGap = (text: string): boolean => text.search(GAP) >= 0;

/** Equal for texts that differ only in what fills their gaps. */
export const withoutGapNames = (text: string): string => text.replace(GAP, '__any_0__');

export const escapeRegex = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

export const gapRegex = (text: string): string => `^${text.split(GAP).map(escapeRegex).join('.*')}$`;

/** Takes exactly this text, with anything in its gaps. A `*` in it is only a star. */
export function textCondition(
  text: string,
): Extract<TextMatch, string> | { equals: string } | { regex: string } {
  if (!text.includes('*')) return text.replace(GAP, '*');
  return hasGap(text) ? { regex: `(?s)${gapRegex(text)}` } : { equals: text };
}
