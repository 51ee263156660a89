import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';

/**
 * The Node flags with which a child process finds packages under Yarn's Plug'n'Play; elsewhere, none.
 * Yarn puts them in NODE_OPTIONS, which our children do not inherit, since it can also hold debuggers and agents.
 */
export function yarnFlags(): string[] {
  if (!process.versions.pnp) return [];
  const hook = createRequire(import.meta.url).resolve('pnpapi');
  const loader = join(dirname(hook), '.pnp.loader.mjs');
  const forImports = ['--no-warnings', '--experimental-loader', pathToFileURL(loader).href];
  return ['--require', hook, ...(existsSync(loader) ? forImports : [])];
}
