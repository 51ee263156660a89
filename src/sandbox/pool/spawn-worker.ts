import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { fastPathsEnvironment } from '../../base/fast-paths.js';
import { DEFAULT_LIMITS } from '../../base/limits.js';
import { packageFile } from '../../base/package-file.js';
import { yarnFlags } from '../../base/yarn-flags.js';

/** The launcher and the command are two bundles, each with its own copy of this module. */
const EARLY = Symbol.for('mockwright.earlyWorker');
const UNUSED_MS = 3000;
const shared = globalThis as { [EARLY]?: ChildProcessWithoutNullStreams };

/**
 * isolated-vm would make the isolate's young heap so small that it is always collecting. It adds this one's
 * 12 MB to what a script may use, so a lowered memory limit goes without.
 */
const YOUNG_HEAP = ['--min-semi-space-size=4', '--max-semi-space-size=4'];

/**
 * A worker process that has been told nothing yet: the early one, if it is alive and fits.
 * @throws when the system has no room for another process.
 */
export function spawnWorker(scriptMemoryBytes: number): ChildProcessWithoutNullStreams {
  const isRoomy = scriptMemoryBytes >= DEFAULT_LIMITS.scriptMemoryBytes;
  const early = isRoomy ? takeEarly() : undefined;
  if (early?.pid !== undefined && early.exitCode === null && early.signalCode === null) return early;
  // Its own process group keeps a terminal's Ctrl-C from ending it while the server still drains.
  const detached = process.platform !== 'win32';
  const args = [
    '--no-node-snapshot',
    ...yarnFlags(),
    ...(isRoomy ? YOUNG_HEAP : []),
    packageFile('dist/worker.js'),
  ];
  const env = { TZ: process.env.TZ, ...fastPathsEnvironment() };
  const child = spawn(process.execPath, args, { env, detached, windowsHide: true });
  // Node throws some failures. For the others it gives a child without streams, and emits them later.
  child.on('error', () => undefined);
  if (child.pid !== undefined) return child;
  throw new Error(
    'the system has too many open files or processes; close idle connections, or raise ulimit -n',
  );
}

/** Starts the worker that `spawnWorker` will give next. Whatever is wrong with it is reported of its successor. */
export function spawnEarlyWorker(): void {
  try {
    shared[EARLY] = spawnWorker(DEFAULT_LIMITS.scriptMemoryBytes);
  } catch {
    return;
  }
  setTimeout(endUnusedEarlyWorker, UNUSED_MS).unref();
}

export function endUnusedEarlyWorker(): void {
  takeEarly()?.kill('SIGKILL');
}

function takeEarly(): ChildProcessWithoutNullStreams | undefined {
  const early = shared[EARLY];
  shared[EARLY] = undefined;
  return early;
}
