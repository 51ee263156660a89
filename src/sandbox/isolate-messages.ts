import { isAscii, isUtf8 } from 'node:buffer';
import { plainAddress } from '../base/addresses.js';
import { describePart, type Part, partText } from '../http/multipart.js';
import type { MockRequest } from '../http/request.js';
import type { ScriptBody, ScriptOutput } from './script-runner.js';
import type {
  BodyMessage,
  OutputMessage,
  PartMessage,
  RequestHead,
  RequestTexts,
} from './isolate/messages.js';

export function requestTexts(request: MockRequest, maxDepth: number): RequestTexts {
  const { text, rootPart } = request;
  const { body } = request.data;
  const bytesFollowFromText =
    (text.length === body.length && isAscii(body)) ||
    (Buffer.byteLength(text) === body.length && isUtf8(body));
  return {
    headJson: JSON.stringify(headOf(request, maxDepth)),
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

function headOf(request: MockRequest, maxDepth: number): RequestHead {
  const { method, url, rawHeaders, secure, remoteAddress } = request.data;
  const { form, parts, rootPart, soapAction } = request;
  return {
    method,
    url,
    rawHeaders,
    secure,
    clientAddress: plainAddress(remoteAddress),
    maxDepth,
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
