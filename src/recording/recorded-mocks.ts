import { createHash } from 'node:crypto';
import { followingRequest, withAnyRpcId } from '../contracts/examples/call-ids.js';
import type { ExampleCall } from '../contracts/examples/example-call.js';
import { textCondition } from '../contracts/examples/gaps.js';
import { splitByTraits } from '../contracts/examples/split-by-traits.js';
import { type CallGroup, tellApart } from '../contracts/examples/tell-apart.js';
import { toMock } from '../contracts/examples/to-mock.js';
import { groupBy } from '../base/group-by.js';
import { stringifyJson } from '../json/json.js';
import type { MockDefinition } from '../model/mock-definition.js';
import { findHeader } from '../http/multi-map.js';
import type { ResponseDefinition } from '../model/response-definition.js';
import { fileNamer } from '../contracts/export/file-namer.js';
import type { RecordedCall } from './mask-call.js';
import { recordedStream } from './recorded-stream.js';
import type { Secrets } from './secrets.js';
import { callName, storedBody, storedHeaders } from './stored-message.js';

/** The request headers whose purpose is to choose an answer. Any other has to show that it does. */
const CHOOSING =
  /^(accept|accept-language|authorization|cookie|if-(none-)?match|if-(un)?modified-since|(if-)?range|soapaction|x-api-key)$/;

/** The statuses that make sense only as the answer to these headers. */
const CAUSES: Partial<Record<number, readonly string[]>> = {
  206: ['range'],
  304: ['if-none-match', 'if-modified-since'],
  412: ['if-match', 'if-none-match', 'if-unmodified-since'],
  416: ['range'],
};

const examples = new WeakMap<RecordedCall, ExampleCall>();

export function recordedMocks(
  calls: readonly RecordedCall[],
  secrets: Secrets | undefined,
  nameOf = fileNamer(),
): MockDefinition[] {
  const groups = tellApart(
    calls.map((call) => {
      const example = examples.get(call) ?? { ...exampleOf(call), unmask: (text) => secrets?.unmask(text) };
      examples.set(call, example);
      return example;
    }),
  );
  return groups
    .flatMap(splitByTraits)
    .map((group) => ({ ...toMock(withCauses(group), 'sequence'), name: nameOf(group.calls[0].name) }));
}

/** For calls through the forward proxy: each mock answers only the host that was called. */
export function recordedMocksByHost(
  calls: readonly RecordedCall[],
  secrets: Secrets | undefined,
): MockDefinition[] {
  const nameOf = fileNamer();
  const hasPort = ([host]: [string, unknown]): number => Number(/:\d+$/.test(host));
  // A host without a port stands for all of its ports, so it comes last.
  return [...groupBy(calls, ({ request }) => request.header('host')?.toLowerCase())]
    .sort((one, other) => hasPort(other) - hasPort(one))
    .flatMap(([host, own]) =>
      recordedMocks(own, secrets, (name) => nameOf(`${host} ${name}`)).map(
        ({ name, method, path, match, ...rest }) => ({
          name,
          method,
          path,
          match: { host, ...match },
          ...rest,
        }),
      ),
    );
}

/** A 304 must not answer a plain request, even if none was recorded. */
function withCauses(group: CallGroup): CallGroup {
  const { calls, headers, conditions = [] } = group;
  const names = new Set(calls.flatMap(({ answer }) => CAUSES[answer.statusCode ?? 200] ?? []));
  const needed = [...names]
    .filter((name) => !headers.has(name) && calls.every(({ request }) => request.headers.has(name)))
    .map((name) => {
      const values = new Set(calls.map(({ request }) => request.header(name) ?? ''));
      return { headers: { [name]: { oneOf: [...values].map(textCondition) } } };
    });
  return { ...group, conditions: [...conditions, ...needed] };
}

const hashOf = (value: unknown): string => createHash('sha256').update(stringifyJson(value)).digest('hex');

function exampleOf(call: RecordedCall): ExampleCall {
  const { request } = call;
  const answer = answerOf(call);
  const { headers = {}, template: _, ...content } = followingRequest(answer, request, false);
  const telling = ['content-type', 'location', 'content-length', 'content-range'].map(
    (name) => headers[name] ?? null,
  );
  // Two calls that got the same events have the same answer, whatever their pace.
  const answerKey = hashOf([content, telling, call.pacing?.staysOpen ?? false]);
  return {
    name: callName(request),
    request: withAnyRpcId(request),
    choosesBy: CHOOSING,
    answer: streamedAnswer(answer, call) ?? followingRequest(answer, request),
    answerKey,
    wholeAnswerKey: hashOf([answerKey, headers]),
  };
}

/** Undefined unless the call got events. */
function streamedAnswer(
  answer: ResponseDefinition,
  { request, reply, pacing }: RecordedCall,
): ResponseDefinition | undefined {
  const stream = pacing ? recordedStream(reply.body, pacing) : [];
  if (stream.length === 0) return undefined;
  const { body: _text, bodyBase64: _bytes, ...head } = answer;
  // Headers that follow the request turn templates on, which would fill in the events' own braces.
  return { ...(reply.body.includes('{{') ? head : followingRequest(head, request)), stream };
}

function answerOf({ request, reply: { status, headers: raw, body } }: RecordedCall): ResponseDefinition {
  // There is no body to take a HEAD's length from.
  const statesLength = request.data.method === 'HEAD' && status !== 204 && status !== 304;
  const length = statesLength ? findHeader(raw, 'content-length') : undefined;
  const untyped = body.length > 0 && findHeader(raw, 'content-type') === undefined;
  const headers = {
    ...storedHeaders(raw, ['date']),
    ...(untyped && { 'content-type': null }),
    ...(length !== undefined && { 'content-length': length }),
  };
  return {
    ...(status !== 200 && { statusCode: status }),
    ...(Object.keys(headers).length > 0 && { headers }),
    ...(statesLength && length === undefined && { connection: { contentLength: false } }),
    ...storedBody(body, raw),
  };
}
