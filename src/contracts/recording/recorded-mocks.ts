import { createHash } from 'node:crypto';
import type { ExampleCall } from '../../compat/examples/example-call.js';
import { tellApart } from '../../compat/examples/tell-apart.js';
import { toMock } from '../../compat/examples/to-mock.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import { findHeader } from '../../model/multi-map.js';
import { fileNamer } from '../export/file-namer.js';
import type { RecordedCall } from './mask-call.js';
import { callName, storedBody, storedHeaders } from './stored-message.js';

/** The request headers that choose an answer. Others, such as trace ids, differ from call to call. */
const CHOOSING =
  /^(accept|accept-language|authorization|cookie|if-none-match|if-match|range|soapaction|x-api-key)$/;

const examples = new WeakMap<RecordedCall, ExampleCall>();

export function recordedMocks(calls: readonly RecordedCall[]): MockDefinition[] {
  const nameOf = fileNamer();
  const groups = tellApart(
    calls.map((call) => {
      const example = examples.get(call) ?? exampleOf(call);
      examples.set(call, example);
      return example;
    }),
  );
  return groups.map((group) => ({ ...toMock(group, 'sequence'), name: nameOf(group.calls[0].name) }));
}

function exampleOf({ request, reply }: RecordedCall): ExampleCall {
  const { status, headers: raw } = reply;
  const body = storedBody(reply.body, raw);
  const untyped = reply.body.length > 0 && findHeader(raw, 'content-type') === undefined;
  const headers = { ...storedHeaders(raw, ['date']), ...(untyped && { 'content-type': null }) };
  const telling = ['content-type', 'location'].map((name) => findHeader(raw, name));
  return {
    name: callName(request),
    request,
    choosesBy: CHOOSING,
    answer: {
      ...(status !== 200 && { statusCode: status }),
      ...(Object.keys(headers).length > 0 && { headers }),
      ...body,
    },
    answerKey: createHash('sha256')
      .update(JSON.stringify([status, telling]))
      .update(reply.body)
      .digest('hex'),
  };
}
