import { pacer } from '../../base/pacer.js';
import type { Engine } from '../engine.js';
import type { Bookmark, JournalEntry, JournalStore } from '../stores/journal-store.js';
import { CallJudge, type Judgement } from './call-judge.js';
import { callsUnderWay, isUnderWay } from './calls-under-way.js';
import type { CallFilter } from './verification.js';

const LARGEST_BATCH = 64;
const BATCH_BYTES = 256 * 1024;

export interface JudgedCall extends Judgement {
  readonly entry: JournalEntry;
}

/** What the journal says of one filter at one moment. */
export interface Findings {
  readonly judge: CallJudge;
  /** The calls that the journal holds in the filter's scope, with its method and path, oldest first. */
  readonly calls: JudgedCall[];
  /** Those with another method or path. Only a report of failure needs to know how else they differ. */
  readonly elsewhere: JournalEntry[];
  /** Calls in the scope that it does not hold, unless all of them came before `after`. */
  readonly dropped: number;
}

export const ofKind = ({ calls }: Findings, kind: Judgement['kind']): JudgedCall[] =>
  calls.filter((call) => call.kind === kind);

export const uncheckedIn = (findings: Findings): number =>
  findings.dropped + ofKind(findings, 'truncated').length + ofKind(findings, 'broken').length;

/** The matching calls that have come since the last `Findings`. It may overstate them, but misses none. */
export interface Gain {
  readonly count: number;
  /** When the first of them arrived. */
  readonly firstTime: number;
}

const NO_GAIN: Gain = { count: 0, firstTime: Infinity };

/** Runs a filter over the journal, as often as asked, and judges each call only once. */
export class Survey {
  readonly #judged = new WeakMap<JournalEntry, Judgement>();
  /** A check that overran once would do so on each of thousands of calls, so it is not run again. */
  #breakdown?: Judgement;
  #last: { bookmark: Bookmark; total: number } = { bookmark: '', total: 0 };
  #gain = NO_GAIN;

  constructor(
    private readonly journal: JournalStore,
    readonly judge: CallJudge,
  ) {}

  /** Looks at the whole journal. */
  async take(signal: AbortSignal | undefined): Promise<Findings> {
    const { judge, journal } = this;
    const { after } = judge.filter;
    const { entries, dropped, lastLostId, bookmark, total } = await journal.read(judge.scope);
    [this.#last, this.#gain] = [{ bookmark, total }, NO_GAIN];
    // Read second, so that a call that is answered in between does not count twice.
    const underWay = callsUnderWay(journal).within(judge.scope);
    const calls = await this.#judgeAll([...entries, ...underWay], signal);
    return {
      judge,
      // A report cannot point to a call that has no id in the journal yet.
      calls: calls.filter(({ entry, kind }) => kind !== 'mismatch' || !isUnderWay(entry)),
      elsewhere: entries.filter((entry) => entry.id > (after ?? 0) && !this.#judged.has(entry)),
      dropped: after !== undefined && lastLostId <= after ? 0 : dropped,
    };
  }

  /** Looks only at the calls that have come since it last looked. */
  async catchUp(signal: AbortSignal | undefined): Promise<Gain> {
    const { judge, journal } = this;
    const { entries, bookmark, total } = await journal.readSince(this.#last.bookmark, judge.scope);
    const notKept = judge.onlyCounts ? Math.max(0, total - this.#last.total - entries.length) : 0;
    this.#last = { bookmark, total };
    const underWay = callsUnderWay(journal).within(judge.scope);
    const fresh = [...entries, ...underWay.filter((entry) => !this.#judged.has(entry))];
    const matching = (await this.#judgeAll(fresh, signal)).filter(({ kind }) => kind === 'match');
    return (this.#gain = {
      count: this.#gain.count + matching.length + notKept,
      firstTime: matching.reduce((first, { entry }) => Math.min(first, entry.time), this.#gain.firstTime),
    });
  }

  /** Passes over calls that came too early, or have another method or path. */
  async #judgeAll(given: readonly JournalEntry[], signal: AbortSignal | undefined): Promise<JudgedCall[]> {
    const { after = 0 } = this.judge.filter;
    const entries = given.filter((entry) => entry.id > after && this.judge.mayMatch(entry));
    const pause = pacer();
    for (const batch of inBatches(entries.filter((entry) => !this.#judged.has(entry)))) {
      await Promise.all(batch.map((entry) => this.#judgeOnce(entry)));
      await pause();
      signal?.throwIfAborted();
    }
    return entries.map((entry) => ({ ...(this.#judged.get(entry) as Judgement), entry }));
  }

  async #judgeOnce(entry: JournalEntry): Promise<void> {
    const judgement = this.#breakdown ?? (await this.judge.judge(entry));
    if (judgement.kind === 'broken') this.#breakdown = judgement;
    this.#judged.set(entry, judgement);
  }
}

/** Batches start small, so that a check that breaks down is found before many have been started. */
function* inBatches(entries: readonly JournalEntry[]): Generator<JournalEntry[]> {
  let batch: JournalEntry[] = [];
  let [size, bytes] = [1, 0];
  for (const entry of entries) {
    bytes += entry.request.body.length;
    if (batch.push(entry) < size && bytes < BATCH_BYTES) continue;
    yield batch;
    [batch, size, bytes] = [[], Math.min(size * 2, LARGEST_BATCH), 0];
  }
  yield batch;
}

/** The calls that pass a filter: oldest first, and then those that are not answered yet. @throws Refusal */
export async function matchingCalls(
  engine: Engine,
  filter: CallFilter,
  root: string,
): Promise<JournalEntry[]> {
  const judge = await CallJudge.compile(engine, filter, root, '');
  try {
    return ofKind(await new Survey(engine.journal, judge).take(undefined), 'match').map(({ entry }) => entry);
  } finally {
    judge.dispose();
  }
}
