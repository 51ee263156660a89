import { isAscii, isUtf8 } from 'node:buffer';
import { describePart, type Part, partText } from '../http/multipart.js';
import type { MockRequest } from '../http/request.js';
import type { ScriptBody, ScriptOutput } from './script-runner.js';
import type { BodyMessage, OutputMessage, PartMessage, RequestHead, BodyTexts } from './isolate/messages.js';

const NO_BODY: BodyTexts = { text: '', latin1Bytes: undefined, xmlText: undefined };

export function bodyTexts(request: MockRequest): BodyTexts {
  const { body } = request.data;
  if (body.length === 0) return NO_BODY;
  const { text, rootPart } = request;
  const bytesFollowFromText =
    (text.length === body.length && isAscii(body)) ||
    (Buffer.byteLength(text) === body.length && isUtf8(body));
  return {
    text,
    latin1Bytes: bytesFollowFromText ? undefined : body.toString('latin1'),
    xmlText: rootPart && request.xmlText,
  };
}

function partMessage(part: Part, isRoot: boolean): PartMessage {
  const { id, name, filename, position, charset } = part;
  const bytes = part.bytes.toString('latin1');
  // A file that is not text would be copied twice for nothing.
  const text = charset || filename === undefined || isUtf8(part.bytes) ? partText(part) : bytes;
  const isField = name !== undefined && filename === undefined;
  const attachment = isRoot ? undefined : (id ?? (isField ? undefined : (name ?? position)));
  return { ...describePart(part), bytes, text: text === bytes ? undefined : text, attachment };
}

export function headOf(request: MockRequest): RequestHead {
  const { data, form, parts, rootPart, soapAction } = request;
  return {
    data,
    soapAction,
    form: form ? [...form] : undefined,
    parts: parts?.map((part) => partMessage(part, part === rootPart)),
  };
}

export function outputOf(message: OutputMessage): ScriptOutput {
  const { body, status, headers, soapHeader, attachments, delivery } = message;
  return {
    body: bodyOf(body),
    status,
    headers,
    soapHeader: soapHeader && bodyOf(soapHeader),
    attachments: attachments?.map((attachment) => ({
      ...attachment,
      bytes: Buffer.from(attachment.bytes, 'latin1'),
    })),
    delivery: delivery && {
      ...delivery,
      proxy: delivery.proxy && {
        ...delivery.proxy,
        body: delivery.proxy.body && bodyOf(delivery.proxy.body),
        responseBody: delivery.proxy.responseBody && bodyOf(delivery.proxy.responseBody),
      },
      callbacks: delivery.callbacks?.map((callback) => ({ ...callback, body: bodyOf(callback.body) })),
      stream: delivery.stream?.map((item) => ({
        ...item,
        data: item.data && bodyOf(item.data),
        body: item.body && bodyOf(item.body),
      })),
    },
  };
}

function bodyOf(body: BodyMessage): ScriptBody {
  return body.kind === 'bytes'
    ? { kind: 'bytes', bytes: Buffer.from(body.text, 'latin1') }
    : (body as ScriptBody);
}
