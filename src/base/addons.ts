import { createRequire } from 'node:module';
import { packageFile } from './package-file.js';

export const NODE_MAJOR = Number.parseInt(process.versions.node);

/** Finds a native addon: first in addons/, where those for Node 20 are installed, then among our dependencies. */
export const requireAddon = createRequire(packageFile('addons/package.json'));

/** It works whichever package manager installed us. */
export const INSTALL_NODE_20_ADDONS = `node "${packageFile('addons/install.js')}"`;
