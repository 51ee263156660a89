import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

/** Loads a package on first use, from synchronous code, so that start-up pays only for what a run needs. */
// oxlint-disable-next-line typescript/no-unnecessary-type-parameters -- the caller names the package's type
export function lazyModule<T>(name: string): () => T {
  let loaded: T | undefined;
  return () => (loaded ??= require(name) as T);
}
