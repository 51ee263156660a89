/** Optimisations that change no answer. Tests and the benchmark turn them off by name. */
export type FastPath = 'quick-http' | 'run-ahead';

export const isFastPathOn = (name: FastPath): boolean =>
  !process.env.MOCKWRIGHT_FAST_PATHS_OFF?.split(',').includes(name);
