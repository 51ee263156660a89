import { isUtf8 } from 'node:buffer';
import { type MockRequest, NO_PARAMS } from '../model/request.js';
import type { ScriptBody, ScriptOutput } from '../model/script-output.js';
import type { CrossingBody, CrossingOutput, RequestHead } from './isolate/crossing.js';
import type { ScriptCall } from './script-call.js';

/** The arguments that carry a request into the isolate, in the order of the runtime's `run`. */
export function requestArguments(
  request: MockRequest,
  call: { seed: number; maxDepth: number; state: string | undefined },
): (string | undefined)[] {
  const { method, url, rawHeaders, body } = request.data;
  const { form, parts, rootPart, text } = request;
  const head: RequestHead = {
    method,
    url,
    rawHeaders,
    seed: call.seed,
    maxDepth: call.maxDepth,
    soapAction: request.soapAction,
    form: form ? [...form] : undefined,
    attachments: parts?.flatMap((part): [string, string][] => {
      const key = part.id ?? (part.filename === undefined ? undefined : part.name);
      return part === rootPart || key === undefined ? [] : [[key, part.bytes.toString('latin1')]];
    }),
  };
  const bytesFollowFromText = Buffer.byteLength(text) === body.length && isUtf8(body);
  return [
    JSON.stringify(head),
    text,
    call.state,
    bytesFollowFromText ? undefined : body.toString('latin1'),
    rootPart && request.xmlText,
  ];
}

/** The JSON of an `Invocation[]`, written by hand because that is several times faster. */
export function invocationsAsJson(calls: readonly ScriptCall[]): string {
  let json = '';
  for (const { mock, script, params, decisive } of calls) {
    json += `${json && ','}[${mock.id},${script},${decisive === true}${params === NO_PARAMS ? '' : `,${JSON.stringify(params)}`}]`;
  }
  return `[${json}]`;
}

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
