import { FieldError, type FieldPath, messageOf } from '../../base/errors.js';
import { LONGEST_TIMER_MS, parseDuration } from '../../model/duration.js';
import type { CloseDefinition } from '../../model/websocket-definition.js';

export interface ClosePlan {
  code: number;
  reason: string;
  delayMs?: number;
}

/** What a client sees when the connection ends without a closing frame. */
export const DROPPED = 1006;
export const MOST_REASON_BYTES = 123;

const isCloseCode = (code: number): boolean =>
  Number.isInteger(code) &&
  ((code >= 1000 && code <= 1014 && code !== 1004 && code !== 1005) || (code >= 3000 && code <= 4999));

/** @throws FieldError */
export function closePlan(given: number | CloseDefinition, field: FieldPath): ClosePlan {
  const { code = 1000, reason = '', delay = 0 } = typeof given === 'number' ? { code: given } : given;
  if (!isCloseCode(code))
    throw new FieldError(field, `${code} is no close code; use 1000 to 1003, 1006 to 1014, or 3000 to 4999`);
  if (Buffer.byteLength(reason) > MOST_REASON_BYTES)
    throw new FieldError(
      [...field, 'reason'],
      `is longer than the ${MOST_REASON_BYTES} bytes that a closing frame holds`,
    );
  try {
    return { code, reason, delayMs: Math.min(parseDuration(delay), LONGEST_TIMER_MS) };
  } catch (error) {
    throw new FieldError([...field, 'delay'], messageOf(error));
  }
}
