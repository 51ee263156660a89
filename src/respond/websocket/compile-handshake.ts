import { isUtf8 } from 'node:buffer';
import { allOrEveryError, atField, FieldError } from '../../base/errors.js';
import { findHeader } from '../../http/multi-map.js';
import type { Reply } from '../../http/reply.js';
import type { MockRequest } from '../../http/request.js';
import { asksForWebSocket } from '../../http/websocket.js';
import { isRecord, type Json } from '../../json/json.js';
import type { Matcher } from '../../match/matcher.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import type { StreamItem } from '../../model/response-definition.js';
import type { Answer } from '../answer.js';
import { BYTES_TYPE } from '../body/content-type.js';
import type { CallScope } from '../call-scope.js';
import { FRAMING_HEADERS } from '../delivery/frame.js';
import { withoutHeaders } from '../headers/raw-headers.js';
import { type Cost, costOf } from '../part.js';
import { type Site, within } from '../site.js';
import { compileItems } from '../stream/compile-stream.js';
import { streamOutput } from '../stream/stream-output.js';
import type { StreamPlan } from '../stream/stream-plan.js';
import { closePlan } from './close-plan.js';

/** These describe a body, or are the handshake's own. */
const NOT_FOR_101 = [
  ...FRAMING_HEADERS,
  'content-type',
  'connection',
  'upgrade',
  'sec-websocket-accept',
  'sec-websocket-protocol',
];
const HTTP_ONLY = ['proxy', 'compress', 'conditional', 'connection', 'trailers', 'wsdl', 'openapi'];

const isHandshake = (request: MockRequest): boolean =>
  request.data.method === 'GET' && asksForWebSocket(request.header('upgrade'));

/** Leaves the other calls on a path to other mocks. */
export const HANDSHAKE_MATCHER: Matcher = {
  needsWorker: false,
  needsBody: false,
  test: isHandshake,
  explain: (request) =>
    isHandshake(request)
      ? []
      : [
          {
            check: 'header upgrade',
            expected: 'a WebSocket handshake',
            actual: `a plain ${request.data.method}`,
          },
        ],
};

export interface Handshake extends Cost {
  /** Turns a 200 into a 101, after which its body or stream is sent as messages. Any other status refuses the client. */
  accept(answer: Answer, scope: CallScope): Answer;
}

/** @throws FieldError for a field that has no meaning on a WebSocket. */
export function checkWebSocketMock(definition: MockDefinition): void {
  const [stray] = Object.entries(definition).find(([name, value]) => value && HTTP_ONLY.includes(name)) ?? [];
  if (stray) throw new FieldError([stray], 'does not go with websocket; remove one of them');
  if (![definition.method ?? 'GET'].flat().includes('GET'))
    throw new FieldError(['method'], 'must be GET, as a WebSocket handshake is; leave it out');
}

export async function compileHandshake(
  given: NonNullable<MockDefinition['websocket']>,
  site: Site,
): Promise<Handshake> {
  const { open = [], protocols: names, close: closing } = typeof given === 'object' ? given : {};
  const [opening, close] = await allOrEveryError([
    compileItems((typeof open === 'string' ? [open] : open).map(itemOf), undefined, within(site, 'open')),
    closing === undefined
      ? undefined
      : atField(site.field, () => closePlan(closing, [...site.field, 'close'])),
  ]);
  const protocols = names === undefined ? undefined : [names].flat();
  return {
    ...costOf([opening]),
    accept(answer, scope) {
      const { reply, delivery = {} } = answer;
      if (reply.status !== 200 || delivery.proxy) return answer;
      const { body, stream: openPlan } = opening.value(scope);
      return {
        ...answer,
        reply: {
          status: 101,
          headers: withoutHeaders(reply.headers, NOT_FOR_101),
          body: Buffer.concat([body.bytes, reply.body]),
        },
        delivery: {
          ...delivery,
          websocket: { open: openPlan, protocols },
          stream: delivery.stream ?? asOneMessage(reply, site),
          close: delivery.close ?? close,
        },
      };
    },
  };
}

function itemOf(message: Json): StreamItem {
  const isBytes =
    isRecord(message) && typeof message.base64 === 'string' && Object.keys(message).length === 1;
  return isBytes ? { bodyBase64: message.base64 as string } : { body: message };
}

function asOneMessage({ headers, body }: Reply, site: Site): StreamPlan {
  const isText = isUtf8(body) && findHeader(headers, 'content-type') !== BYTES_TYPE;
  const items = body.length === 0 ? [] : [{ body: { kind: 'bytes', bytes: body } as const, delayMs: 0 }];
  const { pieces } = streamOutput(items, undefined, site).stream;
  return { pieces: pieces.map((piece) => ({ ...piece, kind: isText ? 'text' : 'binary' })) };
}
