import { NO_PARAMS } from '../model/request.js';
import type { Task } from './isolate/crossing.js';
import type { ScriptCall } from './script-call.js';
import type { ScriptIsolate } from './script-isolate.js';

/** Scripts that cross into the isolate together. A list that is kept costs nothing on its later calls. */
export class ScriptList {
  /** Of a `TaskOrder`, written by hand because that is several times faster. */
  readonly json: string;
  #warmIn?: ScriptIsolate;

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

  /** Call it before each run. Tells whether every mock has run often enough to go without the isolate's timer. */
  loadInto(isolate: ScriptIsolate): boolean {
    if (this.#warmIn === isolate) return true;
    let warm = true;
    for (const { mock } of this.calls) if (!isolate.load(mock.id, mock.bundle)) warm = false;
    if (warm) this.#warmIn = isolate;
    return warm;
  }
}
