import { asBytes, latin1FromBytes, utf8Bytes } from './encodings.js';
import type { OutputMessage } from './messages.js';
import { type ReplyOptions, ScriptReply } from './reply.js';
import { toDelivery } from './script-delivery.js';
import { optionalText, toBody, toHeaderList } from './script-values.js';

export { toHeaderList };

/** Turns what a response script returned into plain data. */
export function toOutput(returned: unknown): OutputMessage {
  if (!(returned instanceof ScriptReply)) return { body: toBody(returned) };
  const { status, headers, body, soapHeader, attachments } = returned.options;
  return {
    status: status === undefined ? undefined : Math.trunc(status),
    headers: toHeaderList(headers),
    body: toBody(body),
    soapHeader: soapHeader === undefined ? undefined : toBody(soapHeader, 'soapHeader'),
    attachments: attachments ? toAttachments(attachments) : undefined,
    delivery: toDelivery(returned.options),
  };
}

function toAttachments(given: NonNullable<ReplyOptions['attachments']>): OutputMessage['attachments'] {
  if (typeof given[Symbol.iterator] !== 'function') throw new TypeError('write attachments as a list');
  return Array.from(given, toAttachment);
}

function toAttachment(given: { id: unknown; contentType?: unknown; bytes: unknown }): {
  id: string;
  contentType: string;
  bytes: string;
} {
  const bytes = typeof given.bytes === 'string' ? utf8Bytes(given.bytes) : asBytes(given.bytes);
  if (typeof given.id !== 'string' || !bytes)
    throw new TypeError('write each attachment as { id, contentType, bytes }');
  return {
    id: given.id,
    contentType: optionalText(given.contentType) ?? 'application/octet-stream',
    bytes: latin1FromBytes(bytes),
  };
}
