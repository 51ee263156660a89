import { setImmediate as yieldToCalls } from 'node:timers/promises';
import type { Engine } from '../engine.js';
import type { JournalEntry, JournalStore } from '../stores/journal-store.js';
import { CallJudge, type Judgement } from './call-judge.js';
import { callsUnderWay, isUnderWay } from './calls-under-way.js';
import type { CallFilter } from './verification.js';

const LARGEST_BATCH = 64;

export interface JudgedCall extends Judgement {
  readonly entry: JournalEntry;
}

/** What the journal says of one filter at one moment. */
export interface Findings {
  readonly judge: CallJudge;
  /** The calls that the journal holds in the filter's scope, oldest first. */
  readonly calls: JudgedCall[];
  /** Calls in the scope that it does not hold. */
  readonly dropped: number;
}

export const ofKind = ({ calls }: Findings, kind: Judgement['kind']): JudgedCall[] =>
  calls.filter((call) => call.kind === kind);

export const uncheckedIn = (findings: Findings): number =>
  findings.dropped + ofKind(findings, 'truncated').length + ofKind(findings, 'broken').length;

/** Runs a filter over the journal, as often as asked, and judges each call only once. */
export class Survey {
  #judged = new Map<number, Judgement>();
  /** A check that overran once would do so on each of thousands of calls, so it is not run again. */
  #breakdown?: Judgement;

  constructor(
    private readonly journal: JournalStore,
    readonly judge: CallJudge,
  ) {}

  async take(signal: AbortSignal | undefined): Promise<Findings> {
    const { scope } = this.judge;
    const { entries: held, dropped } = await this.journal.read(scope);
    // Read second, so that a call that is answered in between does not count twice.
    const entries = [...held, ...callsUnderWay(this.journal).within(scope)];
    const fresh = entries.filter(({ id }) => !this.#judged.has(id));
    for (
      let from = 0, size = 1;
      from < fresh.length;
      from += size, size = Math.min(size * 2, LARGEST_BATCH)
    ) {
      await Promise.all(fresh.slice(from, from + size).map((entry) => this.#judgeOnce(entry)));
      await yieldToCalls();
      signal?.throwIfAborted();
    }
    const calls = entries.map((entry) => ({ ...(this.#judged.get(entry.id) as Judgement), entry }));
    this.#judged = new Map(calls.map((call) => [call.entry.id, call]));
    // A report cannot point to a call that has no id in the journal yet.
    const reported = calls.filter(({ entry, kind }) => kind !== 'mismatch' || !isUnderWay(entry));
    return { judge: this.judge, calls: reported, dropped };
  }

  async #judgeOnce(entry: JournalEntry): Promise<void> {
    const judgement = this.#breakdown ?? (await this.judge.judge(entry));
    if (judgement.kind === 'broken') this.#breakdown = judgement;
    this.#judged.set(entry.id, judgement);
  }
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
