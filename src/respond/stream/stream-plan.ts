import type { Repeat } from '../../model/response-definition.js';

/** How to cut a reply's body into pieces, and when to send each. It crosses from a worker as JSON. */
export interface StreamPlan {
  pieces: readonly PiecePlan[];
  repeat?: Repeat;
}

export interface PiecePlan {
  /** Absent for a pause. */
  kind?: 'text' | 'binary';
  size: number;
  delayMs: number;
  repeat?: Repeat;
  /** The event's id. */
  id?: string;
}

export interface Piece extends PiecePlan {
  bytes: Buffer;
}

const timesOf = (repeat: Repeat | undefined): number => (repeat === true ? Infinity : repeat || 1);

export const isEndless = ({ pieces, repeat }: StreamPlan): boolean =>
  pieces.length > 0 && (repeat === true || pieces.some((piece) => piece.repeat === true));

/** The sum of its delays. */
export function durationOf(plan: StreamPlan): number {
  if (isEndless(plan)) return Infinity;
  const round = plan.pieces.reduce((sum, { delayMs, repeat }) => sum + delayMs * timesOf(repeat), 0);
  return round && round * timesOf(plan.repeat);
}

/** Where in the body a piece begins. */
export const offsetOf = ({ pieces }: StreamPlan, index: number): number =>
  pieces.slice(0, index).reduce((sum, { size }) => sum + size, 0);

/** Every piece in the order of sending, repeats included. The first round begins at the index `first`. */
export function* piecesOf(plan: StreamPlan, body: Buffer, first = 0): Generator<Piece> {
  for (let round = 0; round < timesOf(plan.repeat) && plan.pieces.length > 0; round++) {
    const from = round === 0 ? first : 0;
    let offset = offsetOf(plan, from);
    for (const each of plan.pieces.slice(from)) {
      const piece = { ...each, bytes: body.subarray(offset, (offset += each.size)) };
      for (let time = 0; time < timesOf(each.repeat); time++) yield piece;
    }
  }
}
