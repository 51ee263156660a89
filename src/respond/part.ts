import type { Matcher } from '../match/matcher.js';
import type { CallScope } from './call-scope.js';

export interface Cost {
  /** It must run in a worker. */
  readonly needsWorker: boolean;
  /** It never looks at the call, so it can be worked out at compile time. */
  readonly constant: boolean;
  readonly readsBody: boolean;
}

/** One compiled piece of a response. */
export interface Part<T> extends Cost {
  readonly value: (scope: CallScope) => T;
}

export const CONSTANT: Cost = { needsWorker: false, constant: true, readsBody: false };
export const PER_CALL: Cost = { needsWorker: false, constant: false, readsBody: false };
export const READS_BODY: Cost = { needsWorker: false, constant: false, readsBody: true };
export const IN_WORKER: Cost = { needsWorker: true, constant: false, readsBody: true };

/** Stands in for the call where a constant part is worked out. */
export const NO_CALL = undefined as unknown as CallScope;

export const constantPart = <T>(value: T): Part<T> => ({ ...CONSTANT, value: () => value });

export const matcherCost = ({ needsWorker, needsBody }: Matcher): Cost => ({
  needsWorker,
  constant: false,
  readsBody: needsBody,
});

export function costOf(parts: readonly (Cost | undefined)[]): Cost {
  return {
    needsWorker: parts.some((part) => part?.needsWorker),
    constant: parts.every((part) => part?.constant ?? true),
    readsBody: parts.some((part) => part?.readsBody),
  };
}

/** A part that is made of others, and is worked out now if they are all constant. */
export function derivedPart<T>(from: readonly (Cost | undefined)[], value: Part<T>['value']): Part<T> {
  const cost = costOf(from);
  return cost.constant ? constantPart(value(NO_CALL)) : { ...cost, value };
}
