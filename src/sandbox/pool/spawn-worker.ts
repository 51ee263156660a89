import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { packageFile } from '../../model/package-file.js';

/** The launcher and the command are two bundles, each with its own copy of this module. */
const EARLY = Symbol.for('mockwright.earlyWorker');
const shared = globalThis as { [EARLY]?: ChildProcessWithoutNullStreams };

/** These hold for the isolate too, whose young heap isolated-vm would make so small that it is always collecting. */
const YOUNG_HEAP = ['--min-semi-space-size=8', '--max-semi-space-size=8'];

/** A worker process that has been told nothing yet: the early one, if it is there and alive. */
export function spawnWorker(): ChildProcessWithoutNullStreams {
  const early = takeEarly();
  if (early?.pid !== undefined && early.exitCode === null && early.signalCode === null) return early;
  // Its own process group keeps a terminal's Ctrl-C from ending it while the server still drains.
  const detached = process.platform !== 'win32';
  const args = ['--no-node-snapshot', ...YOUNG_HEAP, packageFile('dist/worker.js')];
  return spawn(process.execPath, args, { env: {}, detached, windowsHide: true });
}

/** Starts the worker that `spawnWorker` will give next. Whatever is wrong with it is reported of its successor. */
export function spawnEarlyWorker(): void {
  shared[EARLY] = spawnWorker().on('error', () => undefined);
}

export function endUnusedEarlyWorker(): void {
  takeEarly()?.kill('SIGKILL');
}

function takeEarly(): ChildProcessWithoutNullStreams | undefined {
  const early = shared[EARLY];
  shared[EARLY] = undefined;
  return early;
}
