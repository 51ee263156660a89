import { setImmediate } from 'node:timers/promises';

const LONGEST_RUN_MS = 10;

/** For a long loop in the main process. Await the result in each round: it lets other calls in when they are due. */
export function pacer(): () => Promise<void> | undefined {
  let since = performance.now();
  return () => {
    if (performance.now() - since < LONGEST_RUN_MS) return undefined;
    return setImmediate().then(() => void (since = performance.now()));
  };
}

/** `items.map(convert)`, letting other calls in as it goes. */
export async function mapPaced<T, U>(items: Iterable<T>, convert: (item: T) => U | Promise<U>): Promise<U[]> {
  const pause = pacer();
  const results: U[] = [];
  for (const item of items) {
    results.push(await convert(item));
    await pause();
  }
  return results;
}
