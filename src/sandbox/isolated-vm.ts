import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { INSTALL_NODE_20_ADDONS, NODE_MAJOR, requireAddon, resolveAddon } from '../base/addons.js';
import { messageOf } from '../base/errors.js';

// The little that we use of isolated-vm. Its own types cannot be imported, since which package is there varies.
export interface IsolateReference {
  getSync(name: string, options: { reference: true }): IsolateReference;
  /** A function comes as one that calls into the isolate, with its arguments and result copied. */
  getSync(name: string): (...values: unknown[]) => unknown;
  applySync(
    self: undefined,
    values: unknown[],
    options: { arguments: { copy: true }; result: { copy: true }; timeout?: number },
  ): unknown;
}

export interface Isolate {
  readonly isDisposed: boolean;
  createContextSync(): {
    evalSync(code: string, options: { reference: true; filename: string }): IsolateReference;
  };
  dispose(): void;
}

interface IsolatedVm {
  /** Arrives in the isolate as a function of the isolate's own, whose arguments and result are copied. */
  Callback: new (run: (...values: never[]) => unknown) => unknown;
  Isolate: new (options: { memoryLimit: number; onCatastrophicError(message: string): void }) => Isolate;
}

/** Each major version of isolated-vm serves only some versions of Node. */
function packagesForThisNode(): string[] {
  if (NODE_MAJOR >= 24) return ['isolated-vm', 'isolated-vm-6'];
  return NODE_MAJOR >= 22 ? ['isolated-vm-6'] : ['isolated-vm-5'];
}

function installedFolders(): string[] {
  return packagesForThisNode().flatMap((name) => {
    try {
      return dirname(resolveAddon(name));
    } catch {
      return [];
    }
  });
}

/** Version 5 is built by its install script. Later ones ship builds for most systems, which node-gyp-build finds. */
function hasBuild(folder: string): boolean {
  if (NODE_MAJOR < 22) return existsSync(join(folder, 'out/isolated_vm.node'));
  try {
    const builds = createRequire(join(folder, 'package.json'))('node-gyp-build') as {
      path(folder: string): string;
    };
    return Boolean(builds.path(folder));
  } catch {
    return false;
  }
}

function remedy(): string {
  const [folder] = installedFolders();
  if (NODE_MAJOR >= 22 && !folder)
    return 'install mockwright again with this Node, and with optional dependencies';
  const command = NODE_MAJOR < 22 ? INSTALL_NODE_20_ADDONS : `npm run install --prefix "${folder}"`;
  return `its install script was skipped or failed. With Python, make and a C++ compiler at hand, run: ${command}`;
}

function unusable(cause: string): Error {
  return new Error(
    `scripts need the isolated-vm package, which ${cause} for Node ${process.versions.node}; ${remedy()}`,
  );
}

let isBuilt = false;

/** Looks for the addon without loading it, which the main process must not do. */
export function assertIsolatedVmInstalled(): void {
  isBuilt ||= installedFolders().some(hasBuild);
  if (!isBuilt) throw unusable(installedFolders().length > 0 ? 'is not built' : 'is not installed');
}

export function loadIsolatedVm(): IsolatedVm {
  let failure: unknown;
  for (const name of packagesForThisNode()) {
    try {
      return requireAddon(name) as IsolatedVm;
    } catch (error) {
      failure ??= error;
    }
  }
  throw unusable(`does not load (${messageOf(failure).split('\n')[0]})`);
}
