import { signal } from '@preact/signals';
import type { CallPage, CallSummary } from '../../../control/api-types.js';
import { messageOf } from '../../../base/errors.js';
import { onChange } from '../api/changes.js';
import { paced } from '../api/paced.js';
import { getJson } from '../api/request.js';

const NEWEST_CALLS = 200;
const OLDER_CALLS = 2000;

const isSameCall = (a?: CallSummary, b?: CallSummary): boolean => a?.id === b?.id && a?.time === b?.time;

/**
 * The calls that pass a filter, newest first. It follows traffic by fetching only the newest page, so its
 * cost does not grow with the rate of calls. Older pages are fetched as they are scrolled to.
 */
export class CallList {
  readonly page = signal<CallPage<CallSummary> | undefined>(undefined);
  readonly error = signal('');
  /** Calls came in while the list was held. */
  readonly behind = signal(false);
  readonly #followTraffic = paced(() => this.#catchUp('traffic'));
  #held = false;
  #turn = 0;
  #extending: CallPage<CallSummary> | undefined;

  constructor(private readonly filter: string) {}

  /** Gives the function that stops following. */
  follow(): () => void {
    void this.refresh();
    const stops = [
      onChange(
        ['calls'],
        paced(() => this.#catchUp('calls')),
      ),
      onChange(['traffic', 'mocks'], this.#followTraffic),
    ];
    return () => stops.forEach((stop) => stop());
  }

  /** A held list stays still, so that it can be read. */
  hold(held: boolean): void {
    const isReleased = this.#held && !held;
    this.#held = held;
    if (isReleased) void this.refresh();
  }

  async refresh(): Promise<void> {
    const turn = ++this.#turn;
    this.behind.value = false;
    const page = await this.#fetch(`limit=${NEWEST_CALLS}`);
    if (page && turn === this.#turn) this.page.value = page;
  }

  async extend(): Promise<void> {
    const page = this.page.peek();
    if (!page?.next || this.#extending === page) return;
    this.#extending = page;
    const older = await this.#fetch(`limit=${OLDER_CALLS}&before=${page.calls.at(-1)?.id}`);
    this.#extending = undefined;
    if (!older || this.page.peek() !== page) return;
    this.page.value = { ...page, next: older.next, calls: [...page.calls, ...older.calls] };
  }

  /** A held list only notes that it is behind, unless its calls went with a clearing or a restart. */
  async #catchUp(change: 'calls' | 'traffic'): Promise<void> {
    const page = this.page.peek();
    const newest = page?.calls[0];
    if (!this.#held || !page) return this.refresh();
    if (change === 'traffic' && this.behind.peek()) return;
    const now = await this.#fetch('limit=1');
    if (!now) return;
    // A full journal drops a call for each new one, so the total alone does not tell.
    const isNewestShown = isSameCall(now.calls[0], newest);
    const isGone = change === 'calls' && !isNewestShown && !(await this.#stillHas(newest));
    if (!this.#held || isGone) return this.refresh();
    if (this.page.peek()?.calls[0] === newest) this.behind.value = !isNewestShown || now.total > page.total;
  }

  async #stillHas(call: CallSummary | undefined): Promise<boolean> {
    const found = call && (await this.#fetch(`limit=1&before=${call.id + 1}`));
    return !found || isSameCall(found.calls[0], call);
  }

  async #fetch(range: string): Promise<CallPage<CallSummary> | undefined> {
    try {
      const page = await getJson<CallPage<CallSummary>>(
        `calls?summary=true&order=newest&${range}&${this.filter}`,
      );
      this.error.value = '';
      return page;
    } catch (error) {
      this.error.value = messageOf(error);
      return undefined;
    }
  }
}
