// This file also runs inside the isolate, so it uses no Node API.

/** A header, parameter or cookie. Names are compared in any case. */
export type Pair = readonly [name: string, value: string];

/** Carried out in this order. */
export interface PairEdits {
  /** Takes the place of the pairs of that name, where there are any. */
  replace?: readonly Pair[];
  add?: readonly Pair[];
  remove?: readonly string[];
}

const isNamed = (name: string, [other]: Pair): boolean => name.toLowerCase() === other.toLowerCase();

export const pairsOf = (raw: readonly string[]): Pair[] =>
  raw.flatMap((name, at): Pair[] => (at % 2 === 0 ? [[name, raw[at + 1] ?? '']] : []));

export const valueNamed = (pairs: readonly Pair[], name: string): string | undefined =>
  pairs.find((pair) => isNamed(name, pair))?.[1];

export const withoutPairs = (pairs: readonly Pair[], names: readonly string[]): Pair[] =>
  pairs.filter((pair) => !names.some((name) => isNamed(name, pair)));

/** Each of `later` replaces the pairs of its name, or is added. */
export const overlayPairs = (pairs: readonly Pair[], later: readonly Pair[]): Pair[] => [
  ...withoutPairs(
    pairs,
    later.map(([name]) => name),
  ),
  ...later,
];

export function editPairs(
  pairs: readonly Pair[],
  { replace = [], add = [], remove = [] }: PairEdits = {},
): Pair[] {
  const present = replace.filter(([name]) => valueNamed(pairs, name) !== undefined);
  return withoutPairs([...overlayPairs(pairs, present), ...add], remove);
}

/** By the name as it was first spelled. */
export function groupPairs(
  pairs: readonly Pair[],
  keyOf = (name: string): string => name.toLowerCase(),
): [name: string, values: string[]][] {
  const groups = new Map<string, [string, string[]]>();
  for (const [name, value] of pairs) {
    const group = groups.get(keyOf(name)) ?? [name, []];
    group[1].push(value);
    groups.set(keyOf(name), group);
  }
  return [...groups.values()];
}
