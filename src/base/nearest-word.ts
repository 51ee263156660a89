import { distance } from 'fastest-levenshtein';

/** The known word that `word` is most likely a slip for, if any is close enough. */
export function nearestWord(word: string, known: Iterable<string>): string | undefined {
  const typed = word.toLowerCase();
  let best: string | undefined;
  let bestDistance = Math.max(2, Math.floor(typed.length / 3)) + 1;
  let extension: string | undefined;
  for (const candidate of known) {
    const lower = candidate.toLowerCase();
    const apart = distance(typed, lower);
    if (apart < bestDistance) [best, bestDistance] = [candidate, apart];
    if (typed.length > 2 && (lower.startsWith(typed) || lower.endsWith(typed))) extension ??= candidate;
  }
  return best && bestDistance * 2 < typed.length ? best : (extension ?? best);
}
