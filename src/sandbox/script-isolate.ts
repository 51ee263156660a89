import { readFileSync } from 'node:fs';
import { fastPathsEnvironment } from '../base/fast-paths.js';
import type { Limits } from '../base/limits.js';
import { packageFile } from '../base/package-file.js';
import { hostFunction, type WorkerKeys } from './host-functions.js';
import type { InputPlan } from './input-plan.js';
import { type Isolate, type IsolateReference, loadIsolatedVm } from './isolated-vm.js';
import { unwrapLongText, wrapLongText } from './isolate/long-text.js';
import type { ScriptedMock } from './script-call.js';

const ENTRY_POINTS = [
  'connectHost',
  'limitDepth',
  'define',
  'forget',
  'loadInput',
  'shareInput',
  'loadLibrary',
  'loadState',
  'run',
  'result',
  'runningScript',
] as const;
type EntryPoint = (typeof ENTRY_POINTS)[number];

/**
 * isolated-vm keeps each call's timer until it would have fired, which costs a fifth of a worker under load.
 * A script that hangs after this many runs is stopped by the pool's watchdog instead, a little later.
 */
const TIMED_RUNS = 1000;
const BY_COPY = { arguments: { copy: true }, result: { copy: true } } as const;

const readBundle = (name: string): string => readFileSync(packageFile(`dist/isolate/${name}.js`), 'utf8');

/** One isolate with the runtime in it, and the mocks that have been loaded so far. Lives in a worker. */
export class ScriptIsolate {
  readonly #isolate: Isolate;
  readonly #entryPoints: Record<EntryPoint, IsolateReference>;
  /** The quickest way in, which has no timer. */
  readonly #runUntimed: (...values: unknown[]) => unknown;
  /** Mock id → how often its scripts have been run. */
  readonly #runs = new Map<number, number>();
  readonly #states = new Set<number>();
  readonly #libraries = new Set<string>();
  /** The mock that was last given each plan. */
  readonly #planHolders = new WeakMap<InputPlan, number>();

  constructor({ scriptMemoryBytes, depth }: Limits, keys: WorkerKeys) {
    const ivm = loadIsolatedVm();
    this.#isolate = new ivm.Isolate({
      memoryLimit: Math.max(8, Math.ceil(scriptMemoryBytes / 2 ** 20)),
      // The thread that ran the script is lost for good, so the supervisor must start another worker.
      onCatastrophicError: () => process.kill(process.pid, 'SIGKILL'),
    });
    // This `process` is plain data, and only the runtime's own code sees it.
    const processJson = JSON.stringify({ env: fastPathsEnvironment() });
    const code = `(function(module,process){"use strict";${readBundle('runtime')}\n;return module.exports.entryPoints})({},${processJson})`;
    const runtime = this.#isolate
      .createContextSync()
      .evalSync(code, { reference: true, filename: 'runtime' });
    const entries = ENTRY_POINTS.map((name) => [name, runtime.getSync(name, { reference: true })]);
    this.#entryPoints = Object.fromEntries(entries) as Record<EntryPoint, IsolateReference>;
    this.#runUntimed = runtime.getSync('run');
    this.#entryPoints.connectHost.applySync(undefined, [new ivm.Callback(hostFunction(keys))], BY_COPY);
    this.call('limitDepth', [depth]);
  }

  /** True once the isolate has run out of memory or has been disposed of. */
  get isGone(): boolean {
    return this.#isolate.isDisposed;
  }

  call(entryPoint: EntryPoint, values: (string | number | undefined)[], timeout?: number): unknown {
    const given = values.map(wrapLongText);
    // Each argument has a fixed cost, even one that is undefined.
    while (given.length > 0 && given.at(-1) === undefined) given.pop();
    if (entryPoint === 'run' && timeout === undefined) return unwrapLongText(this.#runUntimed(...given));
    const options = timeout === undefined ? BY_COPY : { ...BY_COPY, timeout };
    return unwrapLongText(this.#entryPoints[entryPoint].applySync(undefined, given, options));
  }

  /** Call it before each run. Tells whether the mock has run often enough to go without the isolate's timer. */
  load({ id, bundle, input }: ScriptedMock): boolean {
    const runs = this.#runs.get(id) ?? 0;
    if (runs > TIMED_RUNS) return true;
    if (runs === 0) {
      for (const name of bundle.libraries) this.#loadLibrary(name);
      if (input) this.#loadPlan(id, input.plan);
      else if (input === null) this.call('loadInput', [id]);
      this.call('define', [id, JSON.stringify(bundle)]);
    }
    this.#runs.set(id, runs + 1);
    return false;
  }

  loadState(id: number, json: Buffer, mostBytes: number): void {
    this.call('loadState', [id, json.toString(), json.length, mostBytes]);
    this.#states.add(id);
  }

  /** A mock or a state. */
  forget(id: number): void {
    if ((this.#runs.delete(id) || this.#states.delete(id)) && !this.isGone) this.call('forget', [id]);
  }

  dispose(): void {
    if (!this.isGone) this.#isolate.dispose();
  }

  #loadLibrary(name: string): void {
    if (!this.#libraries.has(name)) this.call('loadLibrary', [name, readBundle(name)]);
    this.#libraries.add(name);
  }

  /** A large service may have a mock for each of its operations, and they share one copy. */
  #loadPlan(mockId: number, plan: InputPlan): void {
    const holder = this.#planHolders.get(plan);
    this.#loadLibrary(plan.library);
    if (holder !== undefined && this.#runs.has(holder)) this.call('shareInput', [mockId, holder]);
    else this.call('loadInput', [mockId, plan.library, plan.json]);
    this.#planHolders.set(plan, mockId);
  }
}
