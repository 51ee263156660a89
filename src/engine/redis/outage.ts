import { messageOf, Refusal } from '../../base/errors.js';

/** Leaves the address out of a socket error, because callers without a token can read this text. */
export const briefly = (error: unknown): string => (error as NodeJS.ErrnoException).code ?? messageOf(error);

export const unavailable = (why: string | undefined): Refusal =>
  new Refusal(
    'unavailable',
    `this needs what the replicas share, and Redis is unavailable (${why}); try again once it is back`,
  );

/** For background work that is tried again later. Any other error is a bug, and must not vanish. */
export function ignoreOutage(error: unknown): undefined {
  if (error instanceof Refusal) return undefined;
  throw error;
}
