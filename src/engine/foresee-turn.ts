import type { Mismatch } from '../model/mismatch.js';
import { stringifyJson } from '../json/json.js';
import { START_STATE } from '../model/mock-definition.js';
import type { MockRequest } from '../http/request.js';
import type { Draft } from './draft.js';
import type { Engine } from './engine.js';
import type { Mock } from './mock.js';
import { turnMismatches } from './selection/local-mismatches.js';

export interface ForeseenTurn {
  /** Why it is not the draft's turn. */
  mismatches: Mismatch[];
  /** The draft's scenario, as it stands. */
  scenario?: { name: string; state: string };
  /** A served mock that would take the call first. */
  answeredBy?: string;
}

/** Whether it would be a draft's turn, if it were saved and `request` came now. Changes nothing. */
export async function foreseeTurn(engine: Engine, draft: Draft, request: MockRequest): Promise<ForeseenTurn> {
  const { turns, mocks } = engine;
  const { mock } = draft;
  const served = mocks.find(mock.name);
  const rivals = mocks
    .onPort(mock.definition.port)
    .flatMap(({ all }) => [...all])
    // In a space, a draft would go before all of the server's mocks.
    .filter((other) => mocks.owns(other) || (mock.isDefault && !other.isDefault && mocks.serves(other)))
    .filter((other) => other !== served && comesFirst(other, mock, served?.order ?? Infinity))
    .sort(
      (a, b) => Number(a.isDefault) - Number(b.isDefault) || b.priority - a.priority || a.order - b.order,
    );
  const involved = served ? [served, ...rivals] : rivals;

  const needsStates = [mock, ...rivals].some(({ scenario }) => scenario);
  const states = needsStates ? (await turns.scenarios()).states : undefined;
  // The store's own hint may be out of date on a replica.
  const limited = involved.filter(({ maxUses, cyclic }) => maxUses !== undefined && !cyclic);
  const uses = limited.length > 0 ? await turns.uses(limited.map(({ id }) => id)) : [];
  const usedUp = new Set(limited.filter(({ maxUses = 0 }, at) => (uses[at] ?? 0) >= maxUses));

  // Saving an edit starts its uses and its time to live again.
  const isUnedited = served && stringifyJson(served.definition) === stringifyJson(mock.definition);
  const outOfTurn = (one: Mock): Mismatch[] => [
    ...turnMismatches({ ...one, maxUses: undefined }, engine, states),
    ...(usedUp.has(one) ? [{ check: 'maxUses', expected: 'a use left', actual: 'used up' }] : []),
  ];
  const mismatches = outOfTurn(isUnedited ? served : { ...mock, ttlMs: undefined });
  const name = mock.scenario?.name;
  const scenario = name === undefined ? undefined : { name, state: states?.get(name) ?? START_STATE };
  for (const rival of mismatches.length > 0 ? [] : rivals) {
    if (outOfTurn(rival).length === 0 && (await draft.alsoMatches(rival, request)))
      return { mismatches, scenario, answeredBy: rival.name };
  }
  return { mismatches, scenario };
}

/** Cyclic mocks change places as they are used, so between those only priority is certain. */
function comesFirst(other: Mock, mock: Mock, order: number): boolean {
  if (other.isDefault !== mock.isDefault) return mock.isDefault;
  if (other.priority !== mock.priority) return other.priority > mock.priority;
  return !other.cyclic && other.order < order;
}
