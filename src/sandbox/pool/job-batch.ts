import type { GuardedOutput } from './guarded-output.js';

/** After this long, the jobs of a batch are finished one by one, so that slow ones do not all wait for each other. */
const SIDE_BY_SIDE_MS = 5;

/** Work that can pause between its stages. */
export type Stages<Result> = Generator<undefined, Result, undefined>;

export function withoutPause<Result>(stages: Stages<Result>): Result {
  for (;;) {
    const step = stages.next();
    if (step.done) return step.value;
  }
}

interface BatchedJob<Outcome> {
  readonly stages: Stages<Outcome>;
  outcome: Outcome | undefined;
}

/**
 * Jobs that go through their stages side by side. One call runs more code than the processor's caches hold, so it
 * costs far less to validate many calls, then run their scripts, then write their replies.
 */
export class JobBatch<Outcome> {
  readonly #jobs: BatchedJob<Outcome>[] = [];

  constructor(
    private readonly guard: Pick<GuardedOutput, 'beginTask' | 'endTask'>,
    private readonly results: { add(outcome: Outcome): void; flushIfDue(): void },
  ) {}

  /** `stages` must not throw. Gives how many jobs there now are. */
  add(stages: Stages<Outcome>): number {
    return this.#jobs.push({ stages, outcome: undefined });
  }

  /** Answers the jobs in order. Once one is stuck, the others are dropped, since the main process takes them back. */
  run(): void {
    const jobs = this.#jobs.splice(0);
    const stuck = jobs.length > 1 ? this.#runSideBySide(jobs) : undefined;
    for (const job of stuck ? [stuck] : jobs) {
      if (job.outcome === undefined) this.results.flushIfDue();
      this.guard.beginTask(0);
      const outcome = job.outcome ?? withoutPause(job.stages);
      const wasStuck = this.guard.endTask();
      this.results.add(outcome);
      if (wasStuck) return;
    }
  }

  /** Gives the job that got stuck, if any. */
  #runSideBySide(jobs: BatchedJob<Outcome>[]): BatchedJob<Outcome> | undefined {
    const deadline = performance.now() + SIDE_BY_SIDE_MS;
    while (jobs.some(({ outcome }) => outcome === undefined)) {
      for (let place = 0; place < jobs.length; place++) {
        const job = jobs[place] as BatchedJob<Outcome>;
        if (job.outcome !== undefined) continue;
        this.guard.beginTask(place);
        job.outcome = job.stages.next().value;
        if (this.guard.endTask()) return job;
        if (performance.now() > deadline) return undefined;
      }
    }
    return undefined;
  }
}
