import { FieldError, formatField, Refusal } from '../../base/errors.js';
import type { SentPush } from '../../engine/streams/sent-push.js';
import { stringifyJson } from '../../json/json.js';
import { duration, type Fields, record } from '../../model/schema/schema.js';
import type { CloseDefinition } from '../../model/websocket-definition.js';
import { decodeBase64 } from '../../respond/body/decode-base64.js';
import { type ClosePlan, closePlan } from '../../respond/websocket/close-plan.js';
import type { PushRequest, PushResult } from '../api-types.js';
import { HttpError } from '../http/http-error.js';
import { readDocument, readField, shaped } from '../http/read-document.js';
import type { Handler } from '../route.js';

const PUSH_SCHEMA = record({
  body: {},
  bodyBase64: { type: 'string' },
  close: record(
    {
      code: { type: 'integer' },
      reason: { type: 'string' },
      delay: duration('A wait before closing.'),
    } satisfies Fields<CloseDefinition>,
    { type: ['integer', 'object'] },
  ),
  connection: { type: 'string' },
} satisfies Fields<PushRequest>);

export const pushMessage: Handler = async (ctx, control): Promise<PushResult> => {
  const { engine, root } = control;
  const given = shaped<PushRequest>(await readDocument(ctx, control), PUSH_SCHEMA, root);
  const { name, definition } = engine.mocks.get(ctx.params.name ?? '');
  if (!definition.websocket)
    throw new HttpError(409, `mock "${name}" has no websocket, so it has no connections`);
  const { limits, replicas } = engine.options;
  const message = messageIn(given, limits.messageBytes);
  const close = given.close === undefined ? undefined : checkedClose(given.close);
  if (!message && !close)
    throw new Refusal('invalid', 'there is nothing to send; give body, bodyBase64 or close');

  const push = { mock: name, connection: given.connection, message, close };
  // The others come first, so that nothing is sent here if Redis is down.
  const elsewhere = (await replicas?.push(push)) ?? 0;
  return { connections: elsewhere + engine.streams.push(engine, push) };
};

function messageIn({ body, bodyBase64 }: PushRequest, mostBytes: number): SentPush['message'] {
  if (body === undefined && bodyBase64 === undefined) return undefined;
  if (body !== undefined && bodyBase64 !== undefined)
    throw new Refusal('invalid', 'body and bodyBase64 both give the message; keep one');
  const bytes =
    bodyBase64 === undefined
      ? Buffer.from(typeof body === 'string' ? body : stringifyJson(body))
      : readField('bodyBase64', () => decodeBase64(bodyBase64));
  if (bytes.length > mostBytes)
    throw new HttpError(
      413,
      `the message is larger than the limit of ${mostBytes} bytes; raise it with --max-message-size`,
    );
  return { base64: bytes.toString('base64'), isBinary: bodyBase64 !== undefined };
}

function checkedClose(given: number | CloseDefinition): ClosePlan {
  try {
    return closePlan(given, ['close']);
  } catch (error) {
    if (!(error instanceof FieldError)) throw error;
    throw new Refusal('invalid', [{ field: formatField(error.field), message: error.message }]);
  }
}
