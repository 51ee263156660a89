import { isWithin, type JournalEntry, type JournalScope, type JournalView } from '../stores/journal-store.js';

interface Tally {
  matched: number;
  unmatched: number;
}

interface CountedCall {
  readonly request: { readonly port: number };
  readonly mockId: number | undefined;
  readonly matched: boolean;
}

/** How many calls there were, whether the journal still holds them or not. */
export class Tallies {
  /** Port → mock id, or 0 for none → calls. */
  readonly #ports = new Map<number, Map<number, Tally>>();

  /** Gives how many such calls there now are. */
  count({ request, mockId, matched }: CountedCall, calls: number): number {
    const tally = this.#tally(request.port, mockId);
    return matched ? (tally.matched += calls) : (tally.unmatched += calls);
  }

  /** Takes a call back, also after its mock has been forgotten. */
  uncount({ request, mockId = 0, matched }: CountedCall): void {
    const ofPort = this.#ports.get(request.port);
    const tally = ofPort?.get(mockId) ?? ofPort?.get(0);
    if (tally) tally[matched ? 'matched' : 'unmatched']--;
  }

  total({ mockId, port, matched }: JournalScope): number {
    let total = 0;
    for (const ofPort of port === undefined ? this.#ports.values() : [this.#ports.get(port)]) {
      for (const tally of (mockId === undefined ? ofPort?.values() : [ofPort?.get(mockId)]) ?? []) {
        if (tally)
          total += (matched === false ? 0 : tally.matched) + (matched === true ? 0 : tally.unmatched);
      }
    }
    return total;
  }

  /** The calls of a scope: those of `kept` that are in it, and how many there have been. */
  view(kept: readonly JournalEntry[], scope: JournalScope): JournalView {
    const entries = kept.filter((entry) => isWithin(scope, entry));
    const total = this.total(scope);
    return { total, dropped: Math.max(0, total - entries.length), entries };
  }

  /** Every count that is not 0. */
  list(): (Required<JournalScope> & { calls: number })[] {
    const counts = [];
    for (const [port, ofPort] of this.#ports) {
      for (const [mockId, { matched, unmatched }] of ofPort) {
        if (matched !== 0) counts.push({ port, mockId, matched: true, calls: matched });
        if (unmatched !== 0) counts.push({ port, mockId, matched: false, calls: unmatched });
      }
    }
    return counts;
  }

  clear(port?: number): void {
    if (port === undefined) this.#ports.clear();
    else this.#ports.delete(port);
  }

  /** Their calls still count for their ports. */
  forgetMocks(mockIds: readonly number[]): void {
    for (const [port, ofPort] of this.#ports) {
      for (const mockId of mockIds) {
        const tally = ofPort.get(mockId);
        if (!tally) continue;
        ofPort.delete(mockId);
        const rest = this.#tally(port, undefined);
        rest.matched += tally.matched;
        rest.unmatched += tally.unmatched;
      }
    }
  }

  #tally(port: number, mockId = 0): Tally {
    let ofPort = this.#ports.get(port);
    if (!ofPort) this.#ports.set(port, (ofPort = new Map<number, Tally>()));
    let tally = ofPort.get(mockId);
    if (!tally) ofPort.set(mockId, (tally = { matched: 0, unmatched: 0 }));
    return tally;
  }
}
