/** Stores in memory answer at once, which keeps promises off the hot path. */
export type Awaitable<T> = T | Promise<T>;
