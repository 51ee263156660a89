import { NO_PARAMS } from '../model/request.js';
import type { Task } from './isolate/crossing.js';
import type { ScriptCall } from './script-call.js';
import type { ScriptIsolate } from './script-isolate.js';

const LONGEST_SERIES = 64;

/** Scripts that cross into the isolate together. A list that is kept costs nothing on its later calls. */
export class ScriptList {
  /** Of a `TaskOrder`, written by hand because that is several times faster. */
  readonly json: string;
  /** How many calls its next series may have. Those behind a call that ends one have crossed in vain. */
  seriesLength = LONGEST_SERIES;
  #warmIn?: ScriptIsolate;
  #seriesIn?: ScriptIsolate;

  constructor(
    task: Task,
    readonly calls: readonly ScriptCall[],
  ) {
    let json = `["${task}"`;
    for (const { mock, script, params, decisive, next = null } of calls) {
      json += `,[${mock.id},${script},${decisive === true},${next}${params === NO_PARAMS ? '' : `,${JSON.stringify(params)}`}]`;
    }
    this.json = `${json}]`;
  }

  get mayRunSeveral(): boolean {
    return this.calls.length > 1 || this.calls[0]?.next !== undefined;
  }

  mayRunInSeries(isolate: ScriptIsolate): boolean {
    if (this.#seriesIn !== isolate && this.calls.every(({ mock }) => isolate.trustsInSeries(mock.id)))
      this.#seriesIn = isolate;
    return this.#seriesIn === isolate;
  }

  /** Doubles the length after a series that ran to its end, and otherwise allows twice as many as responded. */
  noteSeries(responded: number, calls: number): void {
    const proven = responded === calls ? this.seriesLength : responded;
    this.seriesLength = Math.min(LONGEST_SERIES, 2 * proven + 1);
  }

  /** Call it before each run. Tells whether every mock has run often enough to go without the isolate's timer. */
  loadInto(isolate: ScriptIsolate): boolean {
    if (this.#warmIn === isolate) return true;
    let warm = true;
    for (const { mock } of this.calls) if (!isolate.load(mock.id, mock.bundle)) warm = false;
    if (warm) this.#warmIn = isolate;
    return warm;
  }
}
