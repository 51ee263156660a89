/** How a clock departs from real time. */
export type ClockSetting = { readonly frozenAt: number } | { readonly aheadMs: number };

/** Taken now, because inside the isolate `Date.now` is made to follow the clock. */
const realTime = Date.now;

/** In milliseconds since 1970. Without a setting, it is the real time. */
export function timeOn(clock: ClockSetting | undefined): number {
  if (!clock) return realTime();
  return 'frozenAt' in clock ? clock.frozenAt : realTime() + clock.aheadMs;
}
