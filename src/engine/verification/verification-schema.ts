import { duration, type Fields, record, ref, type Schema, text } from '../../model/schema/schema.js';
import type { CallFilter, CountVerification, SequenceVerification } from './verification.js';

const count: Schema = { type: 'integer', minimum: 0 };

const filterFields: Fields<CallFilter> = {
  mock: text('The name of the mock that answered.'),
  port: { type: 'integer', minimum: 1, maximum: 65535, description: 'The port that was called.' },
  method: {
    type: ['string', 'array'],
    items: { type: 'string' },
    minItems: 1,
    description: 'One or a list.',
  },
  path: text('Exact, with :param segments and a final *rest.'),
  match: ref('match', 'Conditions on the request.'),
  predicate: text('A TypeScript function (req, context) => boolean.'),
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

export const verificationSchema = record(fields);
