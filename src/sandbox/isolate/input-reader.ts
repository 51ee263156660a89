import type { RequestViews } from './request-views.js';

export type InputView = 'input' | 'inputHeaders';

/** Gives fresh data each time, since a script may change it. `call` is what `InputSource.describe` gave. */
export type InputReader = (view: InputView, call: unknown, request: RequestViews) => unknown;

/** The default export of an `InputPlan`'s library. */
export type InputLibrary = (planJson: string) => InputReader;
