import { readFileSync } from 'node:fs';
import { packageFile } from '../model/package-file.js';
import { type Isolate, type IsolateReference, loadIsolatedVm } from './isolated-vm.js';
import { unwrapLongText, wrapLongText } from './isolate/long-text.js';
import type { CrossingRequest } from './request-crossing.js';
import type { ScriptBundle } from './script-bundle.js';

const ENTRY_POINTS = [
  'define',
  'forget',
  'loadLibrary',
  'run',
  'runSeries',
  'result',
  'runningScript',
] as const;
type EntryPoint = (typeof ENTRY_POINTS)[number];

/**
 * isolated-vm keeps each call's timer until it would have fired, which costs a fifth of a worker under load.
 * A script that hangs after this many runs is stopped by the pool's watchdog instead, a little later.
 */
const TIMED_RUNS = 1000;
const PROMISE_WORDS = /\b(?:async|fromAsync|import|Promise)\b/;
const BY_COPY = { arguments: { copy: true }, result: { copy: true } } as const;

const readBundle = (name: string): string => readFileSync(packageFile(`dist/isolate/${name}.js`), 'utf8');

/** One isolate with the runtime in it, and the mocks that have been loaded so far. Lives in a worker. */
export class ScriptIsolate {
  readonly #isolate: Isolate;
  readonly #entryPoints: Record<EntryPoint, IsolateReference>;
  /** Mock id → how often its scripts have been run, and whether they seem to use promises. */
  readonly #mocks = new Map<number, { runs: number; mayDefer: boolean }>();
  readonly #libraries = new Set<string>();
  /** What the runtime is known to hold from its last run. */
  #heldOrder?: string;
  #heldHead?: string;

  constructor(memoryBytes: number) {
    this.#isolate = new (loadIsolatedVm().Isolate)({
      memoryLimit: Math.max(8, Math.ceil(memoryBytes / 2 ** 20)),
      // The thread that ran the script is lost for good, so the supervisor must start another worker.
      onCatastrophicError: () => process.kill(process.pid, 'SIGKILL'),
    });
    const code = `(function(module){"use strict";${readBundle('runtime')}\n;return module.exports.entryPoints})({})`;
    const runtime = this.#isolate
      .createContextSync()
      .evalSync(code, { reference: true, filename: 'runtime' });
    const entries = ENTRY_POINTS.map((name) => [name, runtime.getSync(name, { reference: true })]);
    this.#entryPoints = Object.fromEntries(entries) as Record<EntryPoint, IsolateReference>;
  }

  /** True once the isolate has run out of memory or has been disposed of. */
  get isGone(): boolean {
    return this.#isolate.isDisposed;
  }

  call(entryPoint: EntryPoint, values: (string | number | undefined)[], timeout?: number): unknown {
    const options = timeout === undefined ? BY_COPY : { ...BY_COPY, timeout };
    return unwrapLongText(
      this.#entryPoints[entryPoint].applySync(undefined, values.map(wrapLongText), options),
    );
  }

  /** Without a `request`, the task is about the one before. Every argument is copied twice, so few are given. */
  run(
    orderJson: string,
    request: CrossingRequest | undefined,
    call: { seed: number; state: string | undefined },
    timeout: number | undefined,
  ): unknown {
    const headJson = request?.headJson ?? this.#heldHead;
    const values = [
      request?.text,
      call.seed,
      orderJson === this.#heldOrder ? undefined : orderJson,
      headJson === this.#heldHead ? undefined : headJson,
      request && call.state,
      request?.latin1Bytes,
      request?.xmlText,
    ];
    while (values.length > 0 && values.at(-1) === undefined) values.pop();
    this.#heldOrder = this.#heldHead = undefined;
    const written = this.call('run', values, timeout);
    this.#heldOrder = orderJson;
    this.#heldHead = headJson;
    return written ?? this.call('result', []);
  }

  runSeries(orderJson: string, requests: string, mostOutput: number): string {
    const values = orderJson === this.#heldOrder ? [requests, mostOutput] : [requests, mostOutput, orderJson];
    this.#heldOrder = this.#heldHead = undefined;
    const results = this.call('runSeries', values) as string;
    this.#heldOrder = orderJson;
    return results;
  }

  /** Call it before each run. Tells whether the mock has run often enough to go without the isolate's timer. */
  load(id: number, bundle: ScriptBundle): boolean {
    const loaded = this.#mocks.get(id);
    if (loaded) return ++loaded.runs > TIMED_RUNS;
    for (const name of bundle.libraries) {
      if (!this.#libraries.has(name)) this.call('loadLibrary', [name, readBundle(name)]);
      this.#libraries.add(name);
    }
    this.call('define', [id, JSON.stringify(bundle)]);
    const mayDefer = [...bundle.scripts, ...bundle.modules].some(({ code }) => PROMISE_WORDS.test(code));
    this.#mocks.set(id, { runs: 1, mayDefer });
    return false;
  }

  /** A series has no timer, and would run a promise's callbacks only at its end, during another call. */
  trustsInSeries(id: number): boolean {
    const loaded = this.#mocks.get(id);
    return loaded !== undefined && loaded.runs > TIMED_RUNS && !loaded.mayDefer;
  }

  forget(id: number): void {
    if (this.#mocks.delete(id) && !this.isGone) this.call('forget', [id]);
  }

  dispose(): void {
    if (!this.isGone) this.#isolate.dispose();
  }
}
