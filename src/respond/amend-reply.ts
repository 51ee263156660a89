import type { Reply } from '../http/reply.js';
import type { AnswerDefinition } from '../model/response-definition.js';
import type { Answer } from './answer.js';
import { linesOf } from './headers/header-lines.js';
import { withHeaders, withoutHeaders } from './headers/raw-headers.js';

export function givesBody({
  body,
  bodyFile,
  bodyBase64,
  stream,
  response,
  echo,
  proxy,
  responses,
}: AnswerDefinition): boolean {
  const echoed = echo === true || echo === 'body' || undefined;
  return [body, bodyFile, bodyBase64, stream, response, echoed, proxy, responses].some(
    (given) => given !== undefined,
  );
}

/** Whether a default or `unmatched` response only adds headers and behaviours to the usual report. */
export const amendsReport = (definition: AnswerDefinition): boolean =>
  definition.statusCode === undefined && !givesBody(definition);

/** Gives an answer that has no body of its own the `usual` one, and its status unless that was set. */
export function amendReply(answer: Answer, usual: Reply, keepStatus = false): Answer {
  const { status, statusText, headers, body } = answer.reply;
  // A failure, chaos or a WebSocket has already taken the answer's place.
  if (body.length > 0 || answer.delivery?.stream) return answer;
  const own = linesOf(withoutHeaders(headers, ['content-length']));
  return {
    ...answer,
    reply: {
      status: keepStatus || status !== 200 ? status : usual.status,
      statusText,
      headers: withHeaders(usual.headers, own),
      body: usual.body,
    },
  };
}
