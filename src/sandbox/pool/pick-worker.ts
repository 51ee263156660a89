import type { PendingJob } from './job.js';
import type { WorkerProcess } from './worker-process.js';

/** A worker that has been silent this long is passed over, and a spare one is started. */
const STALLED_MS = 150;
/** More would batch no better, and would wait behind a slow job when another worker could take them. */
const MOST_JOBS_PER_WORKER = 64;
/** A worker with this many jobs waiting does not keep up. */
export const BACKLOG_JOBS = 8;

export const isStalled = (worker: WorkerProcess): boolean => worker.ready && worker.silentMs >= STALLED_MS;

/**
 * The worker for `job`, or none if it should wait. Only the oldest `size` that respond are asked: a spare that
 * shared their load would never go idle, and so never give its memory back.
 */
export function pickWorker(
  workers: ReadonlyMap<WorkerProcess, unknown>,
  size: number,
  job: PendingJob,
): WorkerProcess | undefined {
  let best: WorkerProcess | undefined;
  let asked = 0;
  for (const worker of workers.keys()) {
    if (isStalled(worker) || (!worker.ready && workers.size > 1)) continue;
    if (++asked > size) break;
    const { jobs } = worker;
    const runsAlone = job.secondTry || jobs[0]?.secondTry;
    if (jobs.length >= (runsAlone ? 1 : MOST_JOBS_PER_WORKER)) continue;
    // Staying with a worker while it keeps up lets the others go idle and end.
    if (jobs.length < BACKLOG_JOBS) return worker;
    if (!best || jobs.length < best.jobs.length) best = worker;
  }
  return best;
}
