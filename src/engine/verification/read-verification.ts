import { bracedParamRemedy } from '../../match/value/likely-slips.js';
import { checkShape } from '../../model/check/check-shape.js';
import { LONGEST_TIMER_MS, parseDuration } from '../../model/duration.js';
import { FieldError, formatField, messageOf, Refusal } from '../../base/errors.js';
import { duration, type Fields, record, ref, type Schema, text } from '../../model/schema/schema.js';
import type { CallFilter, CountVerification, SequenceVerification, Times } from './verification.js';

const count: Schema = { type: 'integer', minimum: 0 };

const filterFields: Fields<CallFilter> = {
  mock: text('The name of the mock that answered.'),
  port: { type: 'integer', minimum: 1, maximum: 65535, description: 'The port that was called.' },
  matched: { type: 'boolean', description: 'false: the calls that no mock matched.' },
  operation: text('The name of the operation that was called.'),
  after: { ...count, description: 'The id of a call. Only later calls count.' },
  method: {
    type: ['string', 'array'],
    items: { type: 'string' },
    minItems: 1,
    description: 'One or a list.',
  },
  path: text('Exact, with :param segments and a final *rest.'),
  match: ref('match', 'Conditions on the request.'),
  predicate: {
    ...text('A TypeScript function (req, context) => boolean, or an export of a module: ./file.ts#name.'),
    'x-script': true,
  },
  vars: { type: 'object', description: 'JSON that the predicate reads as context.vars.' },
};

const fields: Fields<CountVerification & SequenceVerification> = {
  ...filterFields,
  times: record(
    { atLeast: count, atMost: count },
    {
      type: ['integer', 'object'],
      minimum: 0,
      description: 'Exactly so many, or a range. Absent: at least once.',
    },
  ),
  sequence: {
    type: 'array',
    items: record(filterFields),
    minItems: 1,
    description: 'Calls that must have arrived in this order.',
  },
  timeout: duration('How long to wait for calls on their way.'),
};

const verificationSchema = record(fields);

export interface Bounds {
  atLeast: number;
  atMost: number;
}

export interface Expected {
  filters: CallFilter[];
  /** Absent for a sequence. */
  bounds?: Bounds;
  timeoutMs: number;
}

/** @throws Refusal that names each field that is wrong. */
export function readVerification(request: unknown, baseDir: string): Expected {
  const { value, errors } = checkShape(request, verificationSchema, { baseDir });
  refuseIfAny(errors);
  const {
    sequence,
    timeout = 0,
    vars,
    ...counted
  } = value as CountVerification & Partial<SequenceVerification>;
  const { times, ...filter } = counted;
  for (const key of sequence ? Object.keys(counted) : []) {
    const remedy =
      key === 'times' ? 'repeat the step, or verify the count on its own' : 'put it in each step';
    errors.push(new FieldError([key], `does not go with "sequence"; ${remedy}`));
  }
  const expected = {
    filters: (sequence ?? [filter]).map((step: CallFilter) =>
      vars ? { ...step, vars: { ...vars, ...step.vars } } : step,
    ),
    bounds: sequence ? undefined : boundsOf(times, errors),
    timeoutMs: millisecondsOf(timeout, errors),
  };
  expected.filters.forEach(({ path = '' }, step) => {
    // Taken as text, it would let "no such call" pass whatever was called.
    const remedy = bracedParamRemedy(path);
    const field = sequence ? ['sequence', step, 'path'] : ['path'];
    if (remedy) errors.push(new FieldError(field, `${remedy}, or %7B and %7D for the braces`));
  });
  refuseIfAny(errors);
  return expected;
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
