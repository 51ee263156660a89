import { START_STATE } from '../../model/mock-definition.js';
import type { TurnCandidate, Scenarios, Turn, TurnStore } from './turn-store.js';

interface Usage {
  uses: number;
  usedUp: boolean;
  /** Where rotation has put the mock: behind this order, and behind the mocks that were rotated earlier. */
  rotated?: { behind: number; rotation: number };
}

export class MemoryTurnStore implements TurnStore {
  readonly #usage = new Map<number, Usage>();
  readonly #states = new Map<string, string>();
  #paused = false;
  #rotations = 0;

  claim(candidates: readonly TurnCandidate[], lastOrder: number): Turn | undefined {
    let winner: TurnCandidate | undefined;
    for (const candidate of candidates) {
      if (this.#isReady(candidate) && (!winner || this.#compare(candidate, winner) < 0)) winner = candidate;
    }
    if (!winner) return undefined;
    const { scenario } = winner;
    if (scenario?.next !== undefined && !this.#paused) this.#states.set(scenario.name, scenario.next);
    return { winner: candidates.indexOf(winner), use: this.#takeUse(winner, lastOrder) };
  }

  knownUsedUp(id: number): boolean {
    return this.#usage.get(id)?.usedUp ?? false;
  }

  uses(ids: readonly number[]): number[] {
    return ids.map((id) => this.#usage.get(id)?.uses ?? 0);
  }

  refill(ids: readonly number[]): void {
    for (const id of ids) this.#usage.delete(id);
  }

  scenarios(): Scenarios {
    return { paused: this.#paused, states: new Map(this.#states) };
  }

  setScenario(name: string, state: string): void {
    this.#states.set(name, state);
  }

  pauseScenarios(paused: boolean): void {
    this.#paused = paused;
  }

  resetScenarios(names?: readonly string[]): void {
    for (const name of names ?? this.#states.keys()) this.#states.delete(name);
    if (!names) this.#paused = false;
  }

  #isReady({ id, scenario }: TurnCandidate): boolean {
    if (this.knownUsedUp(id)) return false;
    return scenario?.required?.includes(this.#states.get(scenario.name) ?? START_STATE) ?? true;
  }

  #compare(a: TurnCandidate, b: TurnCandidate): number {
    const [first, second] = [this.#usage.get(a.id)?.rotated, this.#usage.get(b.id)?.rotated];
    return (
      b.priority - a.priority ||
      (first?.behind ?? a.order) - (second?.behind ?? b.order) ||
      (first?.rotation ?? 0) - (second?.rotation ?? 0)
    );
  }

  #takeUse({ id, maxUses, cyclic, counted }: TurnCandidate, lastOrder: number): number {
    if (maxUses === undefined && !counted) return 0;
    const usage = this.#usage.get(id) ?? { uses: 0, usedUp: false };
    this.#usage.set(id, usage);
    const use = usage.uses++;
    if (maxUses !== undefined && usage.uses % maxUses === 0) {
      if (cyclic) usage.rotated = { behind: lastOrder, rotation: ++this.#rotations };
      else usage.usedUp = true;
    }
    return use;
  }
}
