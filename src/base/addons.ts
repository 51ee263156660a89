import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { packageFile } from './package-file.js';

export const NODE_MAJOR = Number.parseInt(process.versions.node);

const require = createRequire(import.meta.url);

/** The main file of a native addon: in addons/, where those for Node 20 are installed, or among our dependencies. */
export function resolveAddon(name: string): string {
  // By its path, because Yarn's Plug'n'Play refuses a name that is no dependency.
  const own = packageFile(`addons/node_modules/${name}`);
  return require.resolve(existsSync(own) ? own : name);
}

export const requireAddon = (name: string): unknown => require(resolveAddon(name));

/** It works whichever package manager installed us. */
export const INSTALL_NODE_20_ADDONS = `node "${packageFile('addons/install.js')}"`;
