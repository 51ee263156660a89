import { writeSync } from 'node:fs';
import { Worker } from 'node:worker_threads';

/** A job that has used this much processor time holds up the ones behind it. */
const STUCK_MS = 100;
const WATCH_MS = 25;
const BUFFER_BYTES = 128 * 1024;
/** The cells that the two threads share. */
const [TASK, PLACE, LENGTH] = [0, 1, 2];
/** The values of the first, besides the number of a task that runs. */
const [IDLE, REPORTING, REPORTED] = [0, -1, -2];

// A thread of its own, because the worker's main thread may be stuck in the very code that must be dealt with.
const GUARD = `
const { writeSync } = require('node:fs');
const { parent, memoryCapBytes, cells, bytes, stuckNotice } = require('node:worker_threads').workerData;
const serverIsGone = () => {
  try {
    process.kill(parent, 0);
    return process.ppid !== parent;
  } catch {
    return true;
  }
};
let watched = { task: 0, since: 0 };
setInterval(() => {
  if (serverIsGone() || process.memoryUsage.rss() > memoryCapBytes) process.kill(process.pid, 'SIGKILL');
  const [task, { user, system }] = [Atomics.load(cells, ${TASK}), process.cpuUsage()];
  const now = (user + system) / 1000;
  if (task !== watched.task) watched = { task, since: now };
  if (task <= 0 || now - watched.since < ${STUCK_MS}) return;
  if (Atomics.compareExchange(cells, ${TASK}, task, ${REPORTING}) !== task) return;
  stuckNotice[stuckNotice.length - 1] = Atomics.load(cells, ${PLACE});
  const report = Buffer.concat([bytes.subarray(0, Atomics.exchange(cells, ${LENGTH}, 0)), stuckNotice]);
  for (let at = 0; at < report.length; ) at += writeSync(1, report, at);
  Atomics.store(cells, ${TASK}, ${REPORTED});
  Atomics.notify(cells, ${TASK});
}, ${WATCH_MS});
`;

/**
 * A worker's standard output, and the thread that guards the worker. Results wait here to leave in batches. When a
 * task is stuck, the guard sends those that wait, and a notice. It also ends the worker when the server is gone,
 * or when memory that the isolate does not count runs away.
 */
export class GuardedOutput {
  readonly #cells = new Int32Array(new SharedArrayBuffer(12));
  readonly #bytes = new Uint8Array(new SharedArrayBuffer(BUFFER_BYTES));
  #lastTask = 0;
  /** How many notices the guard has sent. */
  notices = 0;

  /** The guard puts the stuck task's place into the last byte of the notice. */
  startGuard(memoryCapBytes: number, stuckNotice: Uint8Array): void {
    const workerData = {
      parent: process.ppid,
      memoryCapBytes,
      cells: this.#cells,
      bytes: this.#bytes,
      stuckNotice,
    };
    // With streams of its own, the thread leaves this process's standard output in blocking mode.
    new Worker(GUARD, { eval: true, workerData, stdout: true, stderr: true }).unref();
  }

  /** Nothing may be written until `endTask`. `place` is that of its job among the unanswered ones. */
  beginTask(place: number): void {
    this.#cells[PLACE] = place;
    Atomics.store(this.#cells, TASK, (this.#lastTask = (this.#lastTask % 2 ** 30) + 1));
  }

  /** Tells whether the guard has reported the task as stuck. */
  endTask(): boolean {
    if (Atomics.compareExchange(this.#cells, TASK, this.#lastTask, IDLE) === this.#lastTask) return false;
    Atomics.wait(this.#cells, TASK, REPORTING);
    this.notices++;
    return true;
  }

  write(bytes: Uint8Array): void {
    if (Atomics.load(this.#cells, LENGTH) + bytes.length > BUFFER_BYTES) this.flush();
    if (bytes.length > BUFFER_BYTES) writeWhole(bytes);
    else this.#bytes.set(bytes, Atomics.add(this.#cells, LENGTH, bytes.length));
  }

  flush(): void {
    writeWhole(this.#bytes.subarray(0, Atomics.exchange(this.#cells, LENGTH, 0)));
  }
}

function writeWhole(bytes: Uint8Array): void {
  for (let at = 0; at < bytes.length;) at += writeSync(1, bytes, at);
}
