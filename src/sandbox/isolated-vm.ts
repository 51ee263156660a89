import { createRequire } from 'node:module';
import { messageOf } from '../base/errors.js';

// The little that we use of isolated-vm. Its own types cannot be imported, since which package is there varies.
export interface IsolateReference {
  getSync(name: string, options: { reference: true }): IsolateReference;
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

const require = createRequire(import.meta.url);

/** Each major version of isolated-vm serves only some versions of Node, so three are optional dependencies. */
function packagesForThisNode(): string[] {
  const major = Number.parseInt(process.versions.node);
  if (major >= 24) return ['isolated-vm', 'isolated-vm-6'];
  return major >= 22 ? ['isolated-vm-6'] : ['isolated-vm-5'];
}

function missing(cause: string): Error {
  return new Error(
    `scripts need the isolated-vm package, which ${cause} for Node ${process.versions.node}; ` +
      'reinstall mockwright with this Node, with optional dependencies and install scripts allowed ' +
      '(Node 20 also needs Python, make and a C++ compiler; Node 24 needs none)',
  );
}

let installed = false;

/** Looks for the package without loading it, which the main process must not do. */
export function assertIsolatedVmInstalled(): void {
  installed ||= packagesForThisNode().some((name) => {
    try {
      return Boolean(require.resolve(name));
    } catch {
      return false;
    }
  });
  if (!installed) throw missing('is not installed');
}

export function loadIsolatedVm(): IsolatedVm {
  let failure: unknown;
  for (const name of packagesForThisNode()) {
    try {
      return require(name) as IsolatedVm;
    } catch (error) {
      failure ??= error;
    }
  }
  throw missing(`does not load (${messageOf(failure).split('\n')[0]})`);
}
