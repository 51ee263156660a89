const SHORTEST_REST_MS = 200;
const LONGEST_REST_MS = 3000;
const REST_PER_WORK = 10;

/**
 * Gives a trigger for `work` that runs it at once, and then rests ten times as long as it took. Triggers
 * during that time become one more run. So a busy server is asked less often, and never misses the last word.
 */
export function paced(work: () => Promise<void>): () => void {
  let busy = false;
  let wanted = false;
  const run = async (): Promise<void> => {
    busy = true;
    while (wanted) {
      wanted = false;
      const start = performance.now();
      await work();
      const rest = Math.max(SHORTEST_REST_MS, (performance.now() - start) * REST_PER_WORK);
      await new Promise((resolve) => setTimeout(resolve, Math.min(rest, LONGEST_REST_MS)));
    }
    busy = false;
  };
  return () => {
    wanted = true;
    if (!busy) void run();
  };
}
