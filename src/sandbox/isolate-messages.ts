import { isAscii, isUtf8 } from 'node:buffer';
import { describePart, type Part, partText } from '../model/multipart.js';
import type { MockRequest } from '../model/request.js';
import type { ScriptBody, ScriptOutput } from '../model/script-output.js';
import { headersAsJson } from './headers-json.js';
import type { CrossingBody, CrossingOutput, CrossingPart, RequestHead } from './isolate/crossing.js';

/** A request in the pieces that the runtime's `run` takes. */
export interface CrossingRequest {
  readonly headJson: string;
  readonly text: string;
  readonly latin1Bytes: string | undefined;
  readonly xmlText: string | undefined;
}

export function toCrossing(request: MockRequest, maxDepth: number): CrossingRequest {
  const { text, rootPart } = request;
  const { body } = request.data;
  const bytesFollowFromText =
    (text.length === body.length && isAscii(body)) ||
    (Buffer.byteLength(text) === body.length && isUtf8(body));
  return {
    headJson: headJsonOf(request, maxDepth),
    text,
    latin1Bytes: bytesFollowFromText ? undefined : body.toString('latin1'),
    xmlText: rootPart && request.xmlText,
  };
}

function crossingPart(part: Part, isRoot: boolean): CrossingPart {
  const { id, name, filename, position, charset } = part;
  const bytes = part.bytes.toString('latin1');
  // A file that is not text would cross twice for nothing.
  const text = charset || filename === undefined || isUtf8(part.bytes) ? partText(part) : bytes;
  const isField = name !== undefined && filename === undefined;
  const attachment = isRoot ? undefined : (id ?? (isField ? undefined : (name ?? position)));
  return { ...describePart(part), bytes, text: text === bytes ? undefined : text, attachment };
}

/** The latest head that owes nothing to its body. */
let last: (Pick<RequestHead, 'method' | 'url' | 'rawHeaders' | 'maxDepth'> & { json: string }) | undefined;

/** A `RequestHead`, written by hand because that is several times faster. */
function headJsonOf(request: MockRequest, maxDepth: number): string {
  const { method, url, rawHeaders } = request.data;
  if (
    last?.rawHeaders === rawHeaders &&
    last.url === url &&
    last.method === method &&
    last.maxDepth === maxDepth
  )
    return last.json;
  const { form, parts, rootPart, soapAction } = request;
  const rare: Partial<RequestHead> | undefined =
    form || parts || soapAction !== undefined
      ? {
          soapAction,
          form: form ? [...form] : undefined,
          parts: parts?.map((part) => crossingPart(part, part === rootPart)),
        }
      : undefined;
  const json =
    `{"method":${quoted(method)},"url":${quoted(url)},"rawHeaders":${headersAsJson(rawHeaders)},` +
    `"maxDepth":${maxDepth}${rare ? `,${JSON.stringify(rare).slice(1)}` : '}'}`;
  // A multipart body that cannot be read has no parts, but the next with these headers may.
  if (!form && !request.mediaType.type.startsWith('multipart/'))
    last = { method, url, rawHeaders, maxDepth, json };
  return json;
}

const quoted = (text: string): string => (/^[ !#-[\]-~]*$/.test(text) ? `"${text}"` : JSON.stringify(text));

export function fromCrossing({
  body,
  status,
  headers,
  soapHeader,
  attachments,
}: CrossingOutput): ScriptOutput {
  return {
    body: bodyFromCrossing(body),
    status,
    headers,
    soapHeader: soapHeader && bodyFromCrossing(soapHeader),
    attachments: attachments?.map((attachment) => ({
      ...attachment,
      bytes: Buffer.from(attachment.bytes, 'latin1'),
    })),
  };
}

function bodyFromCrossing(body: CrossingBody): ScriptBody {
  return body.kind === 'bytes'
    ? { kind: 'bytes', bytes: Buffer.from(body.text, 'latin1') }
    : (body as ScriptBody);
}
