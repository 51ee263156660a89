import { libraryNamed } from './loaded-mock.js';
import type { Invocation } from './messages.js';
import type { RequestViews } from './request-views.js';

export type InputView = 'input' | 'inputHeaders';

/** Gives fresh data each time, since a script may change it. `call` is what `InputSource.describe` gave. */
export type InputReader = (view: InputView, call: unknown, request: RequestViews) => unknown;

/** The default export of an `InputPlan`'s library. */
export type InputLibrary = (planJson: string) => InputReader;

/** By mock. Null for one that has no service description. */
const readers = new Map<number, InputReader | null>();

export function loadInput(mockId: number, library?: string, planJson = ''): void {
  readers.set(mockId, library === undefined ? null : (libraryNamed(library) as InputLibrary)(planJson));
}

export function shareInput(mockId: number, holderId: number): void {
  readers.set(mockId, readers.get(holderId) ?? null);
}

export function forgetInput(mockId: number): void {
  readers.delete(mockId);
}

export function readInput(
  view: InputView,
  { mockId, inputCall }: Invocation,
  request: RequestViews,
): unknown {
  const read = readers.get(mockId);
  if (read === undefined)
    throw new ReferenceError(`req.${view} is prepared only for mocks whose code has that word in it`);
  return read && inputCall !== undefined ? read(view, inputCall, request) : null;
}
