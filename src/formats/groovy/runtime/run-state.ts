export interface Delegate {
  readonly value: unknown;
  /** It is asked before those around it, as in `with`. An XML builder is asked after them. */
  readonly comesFirst: boolean;
}

/** What belongs to the script that is running. Scripts are synchronous, so there is one at a time. */
export const running = {
  sleptMs: 0,
  delegates: [] as Delegate[],
  /** Names that were assigned inside `with`, and that no delegate has. */
  variables: new Map<string, unknown>(),
};

/** Nothing waits in here. The time is added up, and the response is delayed by it. */
export function sleep(ms: number): null {
  running.sleptMs += Math.max(ms, 0);
  return null;
}

/** The time as the script sees it, which has moved on by what it slept. */
export const nowMs = (): number => Date.now() + running.sleptMs;

/** While `work` runs, names that are no variables are looked up on `value`. */
export function delegating<T>(value: unknown, comesFirst: boolean, work: () => T): T {
  running.delegates.push({ value, comesFirst });
  try {
    return work();
  } finally {
    running.delegates.pop();
  }
}
