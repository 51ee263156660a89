import { FieldError } from '../../base/errors.js';
import type { Repeat } from '../../model/response-definition.js';
import type { ScriptBody } from '../../sandbox/script-runner.js';
import { BYTES_TYPE } from '../body/content-type.js';
import { type Site, within } from '../site.js';
import { EVENT_STREAM_TYPE, eventText, idInText, type ServerSentEvent } from './event-text.js';
import type { Piece, StreamPlan } from './stream-plan.js';

/** One item of a stream, with its templates filled in and its delay drawn. */
export interface FilledItem extends Omit<ServerSentEvent, 'data'> {
  data?: ScriptBody;
  body?: ScriptBody;
  delayMs: number;
  repeat?: Repeat;
}

export interface StreamOutput {
  /** Each piece once. */
  body: { kind: 'bytes'; bytes: Buffer };
  contentType: string;
  stream: StreamPlan;
}

const EVENT_FIELDS = ['event', 'data', 'id', 'retryMs', 'comment'] as const;

const isEvent = (item: FilledItem): boolean => EVENT_FIELDS.some((name) => item[name] !== undefined);

/** Turns items into bytes and a plan for sending them. `site` is that of the list. @throws FieldError */
export function streamOutput(
  items: readonly FilledItem[],
  repeat: Repeat | undefined,
  site: Site,
): StreamOutput {
  const pieces = items.map((item, at) => pieceOf(item, within(site, at)));
  return {
    body: { kind: 'bytes', bytes: Buffer.concat(pieces.map(({ bytes }) => bytes)) },
    contentType: contentTypeOf(items),
    stream: { pieces: pieces.map(({ bytes: _bytes, ...plan }) => plan), repeat },
  };
}

/** @throws FieldError */
export function pieceOf(item: FilledItem, site: Site): Piece {
  const { delayMs, repeat, body } = item;
  const content = contentOf(item, site);
  const bytes = typeof content === 'string' ? Buffer.from(content) : (content ?? Buffer.alloc(0));
  const { messageBytes } = site.context.limits;
  if (bytes.length > messageBytes) {
    throw new FieldError(
      site.field,
      `is larger than the limit of ${messageBytes} bytes; split it, or raise --max-message-size`,
    );
  }
  if (content === undefined) return { bytes, size: 0, delayMs, repeat };
  const kind = typeof content === 'string' ? 'text' : 'binary';
  const id = body?.kind === 'text' ? idInText(body.text) : item.id;
  return { kind, bytes, size: bytes.length, delayMs, repeat, id };
}

/** Undefined for a pause. */
function contentOf(item: FilledItem, site: Site): string | Buffer | undefined {
  const { body, data } = item;
  if (!isEvent(item))
    return body && (body.kind === 'json' && !site.websocket ? `${body.text}\n` : plainOf(body, site));
  if (site.websocket)
    throw new FieldError(site.field, 'is a server-sent event; on a WebSocket, give the message as body');
  if (body) {
    throw new FieldError(
      [...site.field, 'body'],
      "is a plain chunk, and cannot be part of an event; an event's content goes in data",
    );
  }
  const text = data && plainOf(data, site);
  if (typeof text === 'object')
    throw new FieldError([...site.field, 'data'], 'is bytes, and an event holds only text; encode them');
  return eventText({ ...item, data: text }, site.field);
}

function plainOf(body: ScriptBody, { field }: Site): string | Buffer {
  if (body.kind === 'fault')
    throw new FieldError(field, 'cannot be a fault(); send text, bytes or JSON data');
  return body.kind === 'empty' ? '' : body.kind === 'bytes' ? body.bytes : body.text;
}

function contentTypeOf(items: readonly FilledItem[]): string {
  const kinds = new Set(items.flatMap(({ body }) => body?.kind ?? []));
  // Some clients read text without a charset as Latin-1.
  if (kinds.size === 0 || items.some(isEvent)) return `${EVENT_STREAM_TYPE}; charset=utf-8`;
  if (kinds.has('bytes')) return BYTES_TYPE;
  return kinds.size === 1 && kinds.has('json') ? 'application/x-ndjson' : 'text/plain; charset=utf-8';
}
