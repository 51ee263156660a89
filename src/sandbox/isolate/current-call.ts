import type { Fake } from '../../base/fake-type.js';
import { type Random, seededRandom } from '../../base/random.js';
import type { StateHolder } from '../state-patch.js';
import { libraryNamed } from './loaded-mock.js';
import type { CallStart } from './messages.js';
import type { RequestViews } from './request-views.js';
import type { StateCopy } from './state-copy.js';

const MOST_LOG_LINES = 100;
const LONGEST_LOG_LINE = 4000;
const MOST_WARNINGS = 5;

/** What the scripts of one request share. */
export class CurrentCall {
  /** The mock whose script is running, or ran last. */
  mockId = -1;
  scriptId = -1;
  stateWantedBy?: number;
  hasSeenState = false;
  readonly #seed: number;
  readonly #holder?: StateHolder;
  #fake?: Fake;
  #logs?: string[];
  #warnings?: Set<string>;

  constructor(
    start: CallStart,
    readonly views: RequestViews,
    readonly stateCopy: StateCopy | undefined,
  ) {
    this.#seed = start.seed;
    this.#holder = stateCopy?.begin(start.keepsLastChanges);
  }

  get state(): object {
    return this.#requireState().state;
  }

  set state(value: unknown) {
    const holder = this.#requireState();
    if (typeof value !== 'object' || value === null || Array.isArray(value))
      throw new TypeError('state must be an object');
    holder.state = value;
  }

  get fake(): Fake {
    const createFake = libraryNamed('fake') as (random: Random) => Fake;
    return (this.#fake ??= createFake(seededRandom(this.#seed ^ this.scriptId)));
  }

  enter(mockId: number, scriptId: number): void {
    this.mockId = mockId;
    this.scriptId = scriptId;
    this.#fake = undefined;
  }

  log(line: string): void {
    this.#logs ??= [];
    if (this.#logs.length > MOST_LOG_LINES) return;
    if (this.#logs.length === MOST_LOG_LINES) this.#logs.push('(further lines were left out)');
    else this.#logs.push(line.length > LONGEST_LOG_LINE ? `${line.slice(0, LONGEST_LOG_LINE)}…` : line);
  }

  warn(message: string): void {
    this.#warnings ??= new Set();
    if (this.#warnings.size === MOST_WARNINGS || this.#warnings.has(message)) return;
    this.#warnings.add(message);
    this.log(`warning: ${message}`);
  }

  takeLogs(): string[] | undefined {
    const logs = this.#logs;
    this.#logs = undefined;
    return logs;
  }

  /** Most calls need no state, so it is sent only once a mock has shown that it wants it. */
  #requireState(): StateHolder {
    this.hasSeenState = true;
    if (this.#holder) return this.#holder;
    this.stateWantedBy ??= this.mockId;
    throw new Error('the call will run again with its state');
  }
}

export const warn = (message: string): void => currentCall().warn(message);

let current: CurrentCall | undefined;

export function setCurrentCall(call: CurrentCall): void {
  current = call;
}

export function currentCall(): CurrentCall {
  if (!current) throw new Error('no call is running');
  return current;
}
