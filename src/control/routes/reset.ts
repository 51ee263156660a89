import { reset } from '../../engine/reset.js';
import { type Fields, record } from '../../model/schema/schema.js';
import type { ResetRequest } from '../api-types.js';
import { readDocument, shaped } from '../http/read-document.js';
import type { Handler } from '../route.js';

const RESET_SCHEMA = record({
  to: { type: 'string', enum: ['files'] },
  mocks: { type: 'boolean' },
  calls: { type: 'boolean' },
  scenarios: { type: 'boolean' },
  state: { type: 'boolean' },
  uses: { type: 'boolean' },
  clock: { type: 'boolean' },
  port: { type: 'integer', minimum: 1, maximum: 65_535 },
} satisfies Fields<ResetRequest>);

export const resetServer: Handler = async (ctx, control) => {
  const document = await readDocument(ctx, control, {});
  await reset(control.engine, shaped<ResetRequest>(document, RESET_SCHEMA, control.root));
};
