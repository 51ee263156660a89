/** Optimisations that change no answer. Tests and the benchmark turn them off by name. */
export type FastPath =
  'quick-http' | 'run-ahead' | 'job-batches' | 'quick-xml' | 'quick-yaml' | 'known-ranges' | 'script-shapes';

export const isFastPathOn = (name: FastPath): boolean =>
  !process.env.MOCKWRIGHT_FAST_PATHS_OFF?.split(',').includes(name);

/** What a worker or an isolate needs of the environment to make the same choices. */
export const fastPathsEnvironment = (): NodeJS.ProcessEnv => ({
  MOCKWRIGHT_FAST_PATHS_OFF: process.env.MOCKWRIGHT_FAST_PATHS_OFF,
});
