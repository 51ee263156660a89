import type { Http2ServerRequest } from 'node:http2';
import { EMPTY_BODY } from '../../http/read-body.js';
import type { Answer } from '../answer.js';
import type { AddNotes, Exchange } from '../exchange.js';
import { withoutHeaders } from '../headers/raw-headers.js';
import { problemReply } from '../problem-reply.js';
import type { Breakage } from './delivery.js';
import { FRAMING_HEADERS } from './frame.js';
import { onInterruption } from './wait.js';

/** Error codes of RFC 9113, 7. */
const [PROTOCOL_ERROR, INTERNAL_ERROR, CANCEL] = [1, 2, 8];
const HIGHEST_STATUS = 599;

export const isHttp2 = ({ incoming }: Exchange): boolean => incoming.httpVersionMajor === 2;

const streamOf = ({ incoming }: Exchange): Http2ServerRequest['stream'] =>
  (incoming as unknown as Http2ServerRequest).stream;

/** The answer as HTTP/2 can carry it. What it cannot do is said in the log and in the journal. */
export function fittedToHttp2(answer: Answer): Answer {
  const { reply, delivery, notes } = answer;
  if (reply.status > HIGHEST_STATUS) {
    const detail = `HTTP/2 cannot send the status ${reply.status}; use one up to ${HIGHEST_STATUS}, or HTTP/1.1`;
    const errors = [...(notes?.errors ?? []), detail];
    return {
      ...answer,
      reply: problemReply(500, 'Internal Server Error', detail),
      notes: { ...notes, errors },
    };
  }
  const { breakage, connection: { header } = {} } = delivery ?? {};
  const warning =
    breakage?.kind === 'raw' && breakage.base64 !== ''
      ? 'HTTP/2 cannot carry raw bytes, so the call was reset with PROTOCOL_ERROR; use HTTP/1.1 for this chaos'
      : header &&
        header !== 'close' &&
        `HTTP/2 has no Connection header, so "header: ${header}" has no effect`;
  if (!warning) return answer;
  return { ...answer, notes: { ...notes, logs: [...(notes?.logs ?? []), `warning: ${warning}`] } };
}

/** Chaos breaks one stream, since other calls share its connection. The journal gets status 0. */
export function breakStream(breakage: Breakage, { reply, notes }: Answer, exchange: Exchange): AddNotes {
  const { outgoing } = exchange;
  const reset = (code: number): void => streamOf(exchange).close(code);
  const half = breakage.kind === 'truncate' ? reply.body.subarray(0, reply.body.length >> 1) : EMPTY_BODY;
  const addNotes = exchange.record({ status: 0, headers: [], body: half }, notes);
  if (breakage.kind === 'truncate') {
    const length = ['content-length', String(reply.body.length || 1)];
    outgoing.writeHead(reply.status, [...withoutHeaders(reply.headers, FRAMING_HEADERS), ...length]);
    outgoing.write(half, () => setImmediate(reset, INTERNAL_ERROR));
  } else if (breakage.kind !== 'raw') reset(INTERNAL_ERROR);
  else if (breakage.base64 !== '') reset(PROTOCOL_ERROR);
  else if (!breakage.keepOpen) reset(CANCEL);
  else {
    const forget = onInterruption(exchange, () => {
      forget();
      reset(CANCEL);
    });
  }
  return addNotes;
}

/** Sends GOAWAY: the calls under way finish, and the client opens a new connection for the next. */
export function goAway(afterMs: number, exchange: Exchange): void {
  const { session } = streamOf(exchange);
  if (afterMs === 0) return session?.close();
  exchange.outgoing.once('finish', () => setTimeout(() => session?.close(), afterMs).unref());
}
