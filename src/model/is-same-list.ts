/** Whether two lists hold the very same items, in the same order. */
export function isSameList<T>(first: readonly T[], second: readonly T[]): boolean {
  if (first === second) return true;
  if (first.length !== second.length) return false;
  for (let at = 0; at < first.length; at++) if (first[at] !== second[at]) return false;
  return true;
}
