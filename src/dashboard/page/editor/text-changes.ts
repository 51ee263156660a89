import { diffArrays } from 'diff';

export interface TextChange {
  from: number;
  to: number;
  insert: string;
}

/** A comparison that would need more steps than this gives up, and the next, looser one is tried. */
const MOST_EDITS = 1000;

/** What makes two lines the same line: their text, or failing that the key that they begin with. */
const LIKENESSES = [
  (line: string) => line.replace(/,?\n$/, ''),
  (line: string) => /^[^:]*:|^\s*/.exec(line)?.[0] ?? '',
];

const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

/** Small changes that turn one text into another, in order, so that a place in the text keeps its meaning. */
export function textChanges(before: string, after: string): TextChange[] {
  let at = 0;
  return pairLines(linesOf(before), linesOf(after)).flatMap(([old, fresh]) => {
    const start = at;
    at += old.length;
    return old === fresh ? [] : changeWithin(old, fresh, start);
  });
}

/** Each old line with what takes its place. A line that only one side has is paired with nothing. */
function pairLines(old: string[], fresh: string[], level = 0): [string, string][] {
  const likeness = LIKENESSES[level];
  if (!likeness || old.length === 0 || fresh.length === 0) {
    const length = Math.max(old.length, fresh.length);
    return Array.from({ length }, (_, at) => [old[at] ?? '', fresh[at] ?? '']);
  }
  const parts = diffArrays(old.map(likeness), fresh.map(likeness), { maxEditLength: MOST_EDITS }) ?? [];
  const pairs: [string, string][][] = [];
  let [oldAt, freshAt, removed, added] = [0, 0, 0, 0];
  const take = (oldCount: number, freshCount: number, nextLevel: number): void => {
    pairs.push(
      pairLines(old.slice(oldAt, oldAt + oldCount), fresh.slice(freshAt, freshAt + freshCount), nextLevel),
    );
    oldAt += oldCount;
    freshAt += freshCount;
  };
  for (const part of parts) {
    if (part.removed) removed += part.count;
    else if (part.added) added += part.count;
    else {
      take(removed, added, level + 1);
      take(part.count, part.count, LIKENESSES.length);
      removed = added = 0;
    }
  }
  take(old.length - oldAt, fresh.length - freshAt, level + 1);
  return pairs.flat();
}

/** Replaces whole words, so that a selected value stays selected when it changes. */
function changeWithin(old: string, fresh: string, start: number): TextChange {
  if (!old || !fresh) return { from: start, to: start + old.length, insert: fresh };
  const [a = [], b = []] = [old, fresh].map((line) => line.match(/[\w.-]+|[^]/gu) ?? undefined);
  const shorter = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < shorter && a[head] === b[head]) head++;
  while (head + tail < shorter && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  const from = start + a.slice(0, head).join('').length;
  const middle = (words: string[]): string => words.slice(head, words.length - tail).join('');
  return { from, to: from + middle(a).length, insert: middle(b) };
}

/**
 * Where a place in the old text is in the new one. Within a changed word it keeps its column, and at the end of one
 * it stays at the end. `side` says whether it goes with the text before it or after it, when text is put between them.
 */
export function placeAfter(changes: readonly TextChange[], place: number, side: 'before' | 'after'): number {
  let shift = 0;
  for (const { from, to, insert } of changes) {
    if (from > place || (from === place && side === 'before' && !insert.endsWith('\n'))) break;
    if (to > place) return from + shift + Math.min(place - from, insert.length);
    shift += insert.length - (to - from);
  }
  return place + shift;
}
