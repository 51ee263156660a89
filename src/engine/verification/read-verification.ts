import { bracedParamRemedy } from '../../match/value/likely-slips.js';
import { checkShape } from '../../model/check/check-shape.js';
import { LONGEST_TIMER_MS, parseDuration } from '../../model/duration.js';
import { FieldError, formatField, messageOf, Refusal } from '../../base/errors.js';
import type { CallFilter, CountVerification, SequenceVerification, Times } from './verification.js';
import { verificationSchema } from './verification-schema.js';

export interface Bounds {
  atLeast: number;
  atMost: number;
}

export interface Demand {
  filters: CallFilter[];
  /** Absent for a sequence. */
  bounds?: Bounds;
  timeoutMs: number;
}

/** @throws Refusal that names each field that is wrong. */
export function readVerification(request: unknown, baseDir: string): Demand {
  const { value, errors } = checkShape(request, verificationSchema, { baseDir });
  refuseIfAny(errors);
  const { sequence, timeout = 0, ...counted } = value as CountVerification & Partial<SequenceVerification>;
  const { times, ...filter } = counted;
  for (const key of sequence ? Object.keys(counted) : []) {
    const remedy =
      key === 'times' ? 'repeat the step, or verify the count on its own' : 'put it in each step';
    errors.push(new FieldError([key], `does not go with "sequence"; ${remedy}`));
  }
  const demand = {
    filters: sequence ?? [filter],
    bounds: sequence ? undefined : boundsOf(times, errors),
    timeoutMs: millisecondsOf(timeout, errors),
  };
  demand.filters.forEach(({ path = '' }, step) => {
    // Taken as text, it would let "no such call" pass whatever was called.
    const remedy = bracedParamRemedy(path);
    const field = sequence ? ['sequence', step, 'path'] : ['path'];
    if (remedy) errors.push(new FieldError(field, `${remedy}, or %7B and %7D for the braces`));
  });
  refuseIfAny(errors);
  return demand;
}

function boundsOf(times: Times = { atLeast: 1 }, errors: FieldError[]): Bounds {
  if (typeof times === 'number') return { atLeast: times, atMost: times };
  const { atLeast = 0, atMost = Infinity } = times;
  if (Object.keys(times).length === 0)
    errors.push(new FieldError(['times'], 'sets no bound; give a number, atLeast or atMost'));
  if (atLeast > atMost)
    errors.push(
      new FieldError(['times'], `no count is at least ${atLeast} and at most ${atMost}; swap them`),
    );
  return { atLeast, atMost };
}

function millisecondsOf(timeout: number | string, errors: FieldError[]): number {
  try {
    return Math.min(parseDuration(timeout), LONGEST_TIMER_MS);
  } catch (error) {
    errors.push(new FieldError(['timeout'], messageOf(error)));
    return 0;
  }
}

function refuseIfAny(errors: readonly FieldError[]): void {
  if (errors.length === 0) return;
  throw new Refusal(
    'invalid',
    errors.map(({ field, message }) => ({ field: formatField(field) || undefined, message })),
  );
}
