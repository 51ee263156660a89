import { MockRequest, NO_PARAMS } from '../../model/request.js';
import { ScriptSeries } from '../../sandbox/script-series.js';
import type { CallJob, CallResult, CheckJob } from './jobs.js';
import type { Lineup } from './lineup.js';
import type { CallSetting } from './worker-call.js';
import type { WorkerMock } from './worker-mocks.js';

/** Every call of a series waits while those behind it are validated. */
const VALIDATION_MS = 2;

export interface AnsweredSeries {
  /** Of the first jobs. */
  readonly results: CallResult[];
  /** The job after those, if its scripts have begun. */
  readonly begun?: { job: CallJob; lineup: Lineup; ms: number };
}

/** Answers `first` and the like jobs behind it, for as long as their scripts respond and have nothing to report. */
export function answerSeries(
  first: CallJob,
  next: () => CallJob | CheckJob | undefined,
  guarded: Lineup,
  { sandbox, limits, announce }: CallSetting,
): AnsweredSeries {
  const check = guarded.whenValid?.check;
  const lineup = guarded.whenValid?.lineup ?? guarded;
  const list = isSimple(first) && !announce ? lineup.seriesFor(first.question) : undefined;
  if (!list?.mayRunInSeries(sandbox.isolate)) return { results: [] };

  const series = new ScriptSeries(list, limits);
  const calls: { job: CallJob; request: MockRequest }[] = [];
  const deadline = performance.now() + VALIDATION_MS;
  for (let job: ReturnType<typeof next> = first; job?.kind === 'call'; job = next()) {
    if (job.mocks !== first.mocks || !isSimple(job) || lineup.seriesFor(job.question) !== list) break;
    const request = new MockRequest(job.request);
    if (!series.hasRoomFor(request)) break;
    if (check && (performance.now() > deadline || check(request).length > 0)) break;
    if (!series.add(request, job.seed)) break;
    calls.push({ job, request });
  }

  const { responses, begunMs } = series.run(sandbox.isolate);
  const results = responses.map(({ winner, scripts }, at): CallResult => {
    const { job, request } = calls[at] as (typeof calls)[number];
    const { answerer } = (lineup.mocks[winner] as WorkerMock).logic;
    const use = job.question.kind === 'answer' ? job.question.use : 0;
    const answer = answerer.answer({ request, params: NO_PARAMS, use, seed: job.seed, scripts });
    return { matched: [winner], answer };
  });
  const begun = calls[results.length]?.job;
  return { results, begun: begun && begunMs !== undefined ? { job: begun, lineup, ms: begunMs } : undefined };
}

const isSimple = ({ params, state }: CallJob): boolean => params === undefined && state === undefined;
