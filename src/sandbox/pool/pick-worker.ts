import type { PendingJob } from './job.js';
import type { WorkerProcess } from './worker-process.js';

/** A worker that has been silent this long is passed over, as one is that says that it is stuck. */
const STALLED_MS = 150;
/** More would batch no better, and would wait behind a slow job when another worker could take them. */
const MOST_JOBS_PER_WORKER = 64;
/** A worker with this many jobs waiting does not keep up. */
export const BACKLOG_JOBS = 8;

type Workers = ReadonlyMap<WorkerProcess, unknown>;

export const isLoading = ({ jobs }: WorkerProcess): boolean => jobs.at(-1)?.isLong === true;

export const isStalled = (worker: WorkerProcess): boolean =>
  worker.stuck !== undefined || isLoading(worker) || (worker.ready && worker.silentMs >= STALLED_MS);

/** The size of the files that `job` needs and that the worker, or a new one, has not been sent. */
export function bytesMissing({ needs }: PendingJob, worker: WorkerProcess | undefined): number {
  const missing = needs.flatMap(({ dependencies }) => dependencies).filter((each) => !worker?.has(each));
  return missing.reduce((sum, each) => sum + each.describe().body.length, 0);
}

/** `preparing`: a worker is still loading what the job needs. `running`: a job like it may be running away. */
export function stuckOnLike(workers: Workers, job: PendingJob): WorkerProcess['stuck'] {
  let found: WorkerProcess['stuck'];
  for (const { stuck, jobs } of workers.keys()) {
    const needs = stuck && jobs[0]?.needs;
    if (stuck === 'preparing' && needs?.some((resource) => job.needs.includes(resource))) return stuck;
    if (needs && needs[0] === job.needs[0]) found = stuck;
  }
  return found;
}

/** The worker for `job`, or none if it should wait. */
export function pickWorker(workers: Workers, size: number, job: PendingJob): WorkerProcess | undefined {
  const stuck = stuckOnLike(workers, job);
  // Another worker would only take as long to load the same things.
  if (stuck === 'preparing') return undefined;
  const responding: WorkerProcess[] = [];
  for (const worker of workers.keys())
    if (!isStalled(worker) && (worker.ready || workers.size === 1)) responding.push(worker);
  // A job that may run away too gets a worker to itself, and never the one that serves the rest.
  if (stuck) return responding.slice(1).find(({ jobs }) => jobs.length === 0);
  // A spare that shared the load would never go idle, and so never give its memory back.
  const asked = responding.slice(0, size);
  const holder = job.staysWith && asked.find((worker) => job.staysWith && worker.has(job.staysWith));
  return leastBusy(holder ? [holder] : asked, job);
}

function leastBusy(workers: readonly WorkerProcess[], job: PendingJob): WorkerProcess | undefined {
  let best: WorkerProcess | undefined;
  for (const worker of workers) {
    const { jobs } = worker;
    const runsAlone = job.secondTry || jobs[0]?.secondTry;
    if (jobs.length >= (runsAlone ? 1 : MOST_JOBS_PER_WORKER)) continue;
    // Staying with a worker while it keeps up lets the others go idle and end.
    if (jobs.length < BACKLOG_JOBS) return worker;
    if (!best || jobs.length < best.jobs.length) best = worker;
  }
  return best;
}
