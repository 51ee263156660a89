import { messageOf } from '../../base/errors.js';
import type { CompileContext } from '../../sandbox/compile-context.js';
import { ScriptError, type ScriptOutput } from '../../sandbox/script-runner.js';
import type { Answer, Answerer } from '../answer.js';
import { CallScope } from '../call-scope.js';
import { failureAnswer } from '../failure-answer.js';
import { scriptedDelivery } from '../scripted-delivery.js';
import type { Site } from '../site.js';
import { scriptedStream } from '../stream/scripted-stream.js';
import { streamOutput } from '../stream/stream-output.js';

/** The `message` script as an answerer, whose request is one message. It answers with a 101, or fails with a 500. */
export async function compileMessage(source: string, context: CompileContext): Promise<Answerer> {
  const site = { field: ['websocket', 'message'], context, websocket: true };
  const script = await context.script(site.field, 'response', source);
  return {
    needsWorker: true,
    readsBody: true,
    counted: false,
    streamsRequest: false,
    validate: () => undefined,
    respond(input) {
      try {
        return answerOf(input.scripts.response(script), site, new CallScope(input));
      } catch (error) {
        const message =
          error instanceof ScriptError ? error.message : `mock "${context.mockName}": ${messageOf(error)}`;
        return failureAnswer(input.request, message, false);
      }
    },
  };
}

function answerOf(output: ScriptOutput, site: Site, scope: CallScope): Answer {
  const { status, headers, delivery } = output;
  const { callbacks, proxy, statusText, connection } = delivery ?? {};
  if (headers?.length || (status ?? statusText ?? callbacks ?? proxy ?? connection) !== undefined)
    throw new Error('in answer to a message, reply() takes only body, stream, repeat, delay and close');
  const items = output.body.kind === 'empty' ? [] : [{ body: output.body, delayMs: 0 }];
  const { body, stream } = scriptedStream(output, site, scope) ?? streamOutput(items, undefined, site);
  return {
    reply: { status: 101, headers: [], body: body.bytes },
    delivery: { ...(delivery && scriptedDelivery(delivery, site, scope, { responseHeaders: [] })), stream },
  };
}
