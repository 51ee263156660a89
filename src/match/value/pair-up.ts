type Fits = (wanted: number, offered: number) => boolean;

/**
 * Gives each of `wantedCount` things an offered one of its own (a maximum bipartite matching), and returns
 * the first that must go without, or -1. Taking the first fit would let a loose pattern steal the only
 * item that a narrow one can use.
 */
export function firstUnpaired(wantedCount: number, offeredCount: number, fits: Fits): number {
  const holders = new Map<number, number>();
  const held: number[] = [];
  const known = new Map<number, number[]>();
  const candidatesOf = (wanted: number): number[] => {
    let candidates = known.get(wanted);
    if (candidates) return candidates;
    known.set(wanted, (candidates = []));
    // With as many candidates as there are rivals, one is always free.
    for (let offered = 0; offered < offeredCount && candidates.length < wantedCount; offered++)
      if (fits(wanted, offered)) candidates.push(offered);
    return candidates;
  };
  const give = (wanted: number, offered: number): void => {
    holders.set(offered, wanted);
    held[wanted] = offered;
  };
  const makeRoomFor = (newcomer: number): boolean => {
    const askedBy = new Map<number, number>();
    const queue = [newcomer];
    for (const wanted of queue) {
      for (const offered of candidatesOf(wanted)) {
        if (askedBy.has(offered)) continue;
        askedBy.set(offered, wanted);
        const holder = holders.get(offered);
        if (holder !== undefined) {
          queue.push(holder);
          continue;
        }
        for (let free: number | undefined = offered; free !== undefined;) {
          const taker = askedBy.get(free) as number;
          const released: number | undefined = held[taker];
          give(taker, free);
          free = released;
        }
        return true;
      }
    }
    return false;
  };
  for (let wanted = 0; wanted < wantedCount; wanted++) {
    // Lists are usually sent in the order written, and then one test each is enough.
    if (wanted < offeredCount && !holders.has(wanted) && fits(wanted, wanted)) give(wanted, wanted);
    else if (!makeRoomFor(wanted)) return wanted;
  }
  return -1;
}
