/** Cuts `text` into what it shares with `other` at the start, what differs, and what it shares at the end. */
export function difference(text: string, other: string): [before: string, differing: string, after: string] {
  const [mine, theirs] = [wordsOf(text), wordsOf(other)];
  const most = Math.min(mine.length, theirs.length);
  let start = 0;
  while (start < most && mine[start] === theirs[start]) start++;
  let end = 0;
  while (start + end < most && mine.at(-1 - end) === theirs.at(-1 - end)) end++;
  const part = (from: number, to?: number): string => mine.slice(from, to).join('');
  return [part(0, start), part(start, mine.length - end), part(mine.length - end)];
}

const wordsOf = (text: string): string[] => text.match(/[\p{L}\p{N}]+|./gsu) ?? [];
