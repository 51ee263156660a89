// An expectation with a callback is a native mock that forwards its calls to a route of this same server.
// That route asks the client over its WebSocket, and answers with what the client's function returned.
import { setTimeout } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { messageOf } from '../../base/errors.js';
import { type Pair, pairsOf, valueNamed, withoutPairs } from '../../http/edit-pairs.js';
import type { Reply } from '../../http/reply.js';
import type { RequestData } from '../../http/request.js';
import { isRecord, type Json, stringifyJson } from '../../json/json.js';
import { parseJson } from '../../json/parse-json.js';
import { parseDuration } from '../../model/duration.js';
import { textBytes } from '../../respond/body/text-bytes.js';
import { withoutControls } from '../../respond/headers/header-text.js';
import { endToEndHeaders } from '../../respond/headers/raw-headers.js';
import { textReply } from '../compat/admin-replies.js';
import type { AdminCall, AdminRoute, CompatServer } from '../compat/admin-route.js';
import type { Action } from './actions.js';
import {
  CALLBACK_TIMEOUT_MS,
  type CallbackClients,
  CallbackFailure,
  CORRELATION_HEADER,
} from './callback-clients.js';
import { delayOf } from './duration.js';
import { headersToSend, originOf, queryText, readRequest, targetOf } from './read-request.js';
import { type MessageBody, readResponse } from './read-response.js';
import { recordedRequest, recordedResponse } from './recorded.js';
import { sendRequest } from './send-request.js';
import { readStrictly } from './sent-filter.js';

const ROUTE = '/_mockserver_callback';
/** Tells the route what forwarding would hide: the call's scheme, and its client's address. */
const ORIGIN_HEADER = 'x-mockwright-received';
/** They describe the bytes of another message. */
const FRAMING = ['content-length', 'content-encoding', CORRELATION_HEADER.toLowerCase()];

type Kind = 'respond' | 'forward' | 'forward-and-respond';

export function callbackActions(server: CompatServer): Record<string, Action> {
  const action =
    (forwards: boolean): Action =>
    (callback) => {
      const clientId =
        callback.text('clientId') || callback.fail('clientId', 'is missing; let a client add it');
      const seesResponse = callback.flag('responseCallback');
      const kind: Kind = forwards ? (seesResponse ? 'forward-and-respond' : 'forward') : 'respond';
      return {
        delay: delayOf(callback),
        template: true,
        proxy: {
          url: `${server.url}${ROUTE}/${encodeURIComponent(clientId ?? '')}/${kind}`,
          headers: { [ORIGIN_HEADER]: '{{request.scheme}} {{request.remoteAddress}}' },
          preserveHost: true,
          timeout: 3 * CALLBACK_TIMEOUT_MS,
          onError: { statusCode: 404, body: '' },
        },
      };
    };
  return { httpResponseObjectCallback: action(false), httpForwardObjectCallback: action(true) };
}

export const isResponseCallback = (proxiedTo: string): boolean =>
  new RegExp(`${ROUTE}/[^/]+/respond/`).test(proxiedTo);

export const callbackRoutes = (clients: CallbackClients): AdminRoute[] => [
  {
    method: 'GET',
    path: `${ROUTE}_websocket`,
    feed: clients.feed,
    handle: () => textReply(400, 'connect with a WebSocket'),
  },
  {
    path: `${ROUTE}/:client/*rest`,
    proxyTarget: true,
    handle: (call) =>
      callBack(call, clients).catch((error: unknown) => {
        call.server.log.warn(`a callback was answered with 404: ${messageOf(error)}`);
        return {
          status: 404,
          headers: [],
          body: Buffer.from(error instanceof CallbackFailure ? error.body : ''),
        };
      }),
  },
];

async function callBack(
  { request: forwarded, params, server }: AdminCall,
  clients: CallbackClients,
): Promise<Reply> {
  const { client = '' } = params;
  const [, kind, url = '/'] = /^\/[^/]+\/[^/]+\/([^/?]+)(.*)$/.exec(forwarded.data.url) ?? [];
  const [scheme, remoteAddress = ''] = forwarded.header(ORIGIN_HEADER)?.split(' ') ?? [];
  const via = forwarded.header('via') ?? '';
  const earlierVia = via.replace(/(^|, )[^,]*$/, '');
  const rawHeaders = [
    ...endToEndHeaders(forwarded.data.rawHeaders, [ORIGIN_HEADER, 'via', 'content-encoding']),
    ...(earlierVia ? ['Via', earlierVia] : []),
  ];
  const request: RequestData = {
    ...forwarded.data,
    url,
    rawHeaders,
    secure: scheme === 'https',
    remoteAddress,
  };
  const shown = { ...recordedRequest({ request }), remoteAddress };
  const answer = await clients.ask(client, shown);
  if (kind === 'respond') return replyOf(answer, server);

  const outgoing = readStrictly(answer, server, readRequest);
  const lines = headersToSend(outgoing);
  const sent: RequestData = {
    ...request,
    method: outgoing.method ?? 'GET',
    url: targetOf(outgoing.path, queryText(outgoing.query)),
    // Via lets the mock recognise a call that comes back to it.
    rawHeaders: [...endToEndHeaders(lines.flat(), [...FRAMING, 'via']), 'Via', via],
    body: keepsBody(answer, shown) ? request.body : bytesOf(outgoing, lines),
  };
  const reply = await sendRequest(originOf(outgoing), sent, server.engine.options.limits.bodyBytes);
  if (kind === 'forward') return reply;

  const response = recordedResponse({ request: sent, reply });
  const changed = await clients.ask(client, recordedRequest({ request: sent }), response);
  const final = await replyOf(changed, server);
  return keepsBody(changed, response) ? { ...final, body: reply.body } : final;
}

/** A body that comes back as it was shown keeps its bytes, which writing its JSON anew would change. */
const keepsBody = (answer: Json, shown: Record<string, unknown>): boolean =>
  isRecord(answer) && isDeepStrictEqual(answer.body ?? null, parseJson(stringifyJson(shown.body ?? null)));

function bytesOf({ body = '', bodyBase64 }: MessageBody, headers: Pair[]): Buffer {
  const type = valueNamed(headers, 'content-type');
  return bodyBase64 === undefined ? textBytes(body, type) : Buffer.from(bodyBase64, 'base64');
}

async function replyOf(answer: Json, server: CompatServer): Promise<Reply> {
  const response = readStrictly(answer, server, (fields) => {
    const read = readResponse(fields);
    if (read.bodyFile !== undefined) fields.fail('body', 'cannot be a FILE in a callback; give its content');
    if (read.connection) fields.warn('connectionOptions', "has no effect in a callback's response");
    return read;
  });
  const { statusCode: status = 200, statusText, headers = {}, delay } = response;
  const given = Object.entries(headers).flatMap(([name, values]) =>
    [values ?? []].flat().flatMap((value) => [name, value]),
  );
  const lines = withoutPairs(pairsOf(endToEndHeaders(given)), FRAMING);
  if (delay) await setTimeout(parseDuration(delay), undefined, { ref: false });
  return {
    status,
    statusText: statusText && withoutControls(statusText),
    headers: lines.flat(),
    body: bytesOf(response, lines),
  };
}
