import { isAscii, isUtf8 } from 'node:buffer';
import type { MockRequest } from '../model/request.js';
import type { ScriptBody, ScriptOutput } from '../model/script-output.js';
import { headersAsJson } from './headers-json.js';
import type { CrossingBody, CrossingOutput, RequestHead } from './isolate/crossing.js';

/** The arguments that carry a request into the isolate, in the order of the runtime's `run`. */
export function requestArguments(
  request: MockRequest,
  call: { seed: number; maxDepth: number; state: string | undefined },
): (string | undefined)[] {
  const { method, url, rawHeaders, body } = request.data;
  const { form, parts, rootPart, text } = request;
  const { soapAction } = request;
  const rare: Partial<RequestHead> | undefined =
    form || parts || soapAction !== undefined
      ? {
          soapAction,
          form: form ? [...form] : undefined,
          attachments: parts?.flatMap((part): [string, string][] => {
            const key = part.id ?? (part.filename === undefined ? undefined : part.name);
            return part === rootPart || key === undefined ? [] : [[key, part.bytes.toString('latin1')]];
          }),
        }
      : undefined;
  // A `RequestHead`, written by hand because that is several times faster.
  const headJson =
    `{"method":${quoted(method)},"url":${quoted(url)},"rawHeaders":${headersAsJson(rawHeaders)},` +
    `"seed":${call.seed},"maxDepth":${call.maxDepth}${rare ? `,${JSON.stringify(rare).slice(1)}` : '}'}`;
  const bytesFollowFromText =
    (text.length === body.length && isAscii(body)) ||
    (Buffer.byteLength(text) === body.length && isUtf8(body));
  if (bytesFollowFromText && !rootPart && call.state === undefined) return [headJson, text];
  return [
    headJson,
    text,
    call.state,
    bytesFollowFromText ? undefined : body.toString('latin1'),
    rootPart && request.xmlText,
  ];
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
