import { findHeader } from '../../http/multi-map.js';
import { EMPTY_BODY } from '../../http/read-body.js';
import type { StreamOutcome } from '../../model/call.js';
import type { Answer } from '../answer.js';
import { FRAMING_HEADERS, framed, isBodiless } from '../delivery/frame.js';
import { withTrailers } from '../delivery/trailers.js';
import { clientLeft, onAbort, onInterruption, sleep } from '../delivery/wait.js';
import { AT_ONCE, paceOf, writeBody } from '../delivery/write-body.js';
import type { AddNotes, Exchange } from '../exchange.js';
import { withoutHeaders } from '../headers/raw-headers.js';
import { EVENT_STREAM_TYPE } from './event-text.js';
import { durationOf, isEndless, offsetOf, piecesOf, type StreamPlan } from './stream-plan.js';

/** A stream that is asked to end may first finish, if that takes no longer than this. */
const GRACE_MS = 5000;

/**
 * Sends a body piece by piece, each once the one before has left, so that a slow client costs no memory.
 * The journal has the call from the start, with each piece once, and is told how the stream ended.
 */
export async function sendStream(plan: StreamPlan, answer: Answer, exchange: Exchange): Promise<AddNotes> {
  const { outgoing, request } = exchange;
  const { method } = request.data;
  const first = resumeAt(plan, request.headers.get('last-event-id')?.[0]);
  // Only a 204 keeps an EventSource from reconnecting for ever.
  const status = first === undefined ? 204 : answer.reply.status;
  const statusText = first === undefined ? undefined : answer.reply.statusText;
  const headers = withoutHeaders(answer.reply.headers, FRAMING_HEADERS);
  if (first === undefined || isBodiless(status) || method === 'HEAD') {
    const head = { status, statusText, headers, body: EMPTY_BODY };
    const reply = isBodiless(status) ? framed(head, method) : head;
    const addNotes = exchange.record(reply, answer.notes);
    outgoing.writeHead(status, statusText, reply.headers).end();
    return addNotes;
  }

  const body = answer.reply.body.subarray(plan.repeat ? 0 : offsetOf(plan, first));
  const addNotes = exchange.record({ status, headers, body }, { ...answer.notes, stream: { state: 'open' } });
  outgoing
    .writeHead(status, statusText, withTrailers({ status, headers }, answer.delivery?.trailers, exchange))
    .flushHeaders();
  const hasEvents = findHeader(headers, 'content-type')?.startsWith(EVENT_STREAM_TYPE) === true;
  const stopProbing = hasEvents ? probeAtHalfClose(exchange) : undefined;
  const stream = await sendPieces(plan, first, answer, exchange);
  stopProbing?.();
  addNotes({ stream });
  // Half of a download must not pass for the whole.
  if (stream.closedBy === 'server' && !hasEvents && !isEndless(plan)) outgoing.destroy();
  else outgoing.end();
  return addNotes;
}

/** The index of the first piece to send. Undefined when the client has had the last one. */
function resumeAt(plan: StreamPlan, lastEventId: string | undefined): number | undefined {
  const { pieces } = plan;
  const seen = lastEventId ? pieces.findIndex(({ id }) => id === lastEventId) : -1;
  if (seen < 0) return 0;
  if (pieces[seen]?.repeat === true) return seen;
  return isEndless(plan) || pieces.slice(seen + 1).some(({ kind }) => kind) ? seen + 1 : undefined;
}

async function sendPieces(
  plan: StreamPlan,
  first: number,
  { reply, delivery, slot }: Answer,
  exchange: Exchange,
): Promise<StreamOutcome> {
  const pace = delivery?.drip ? paceOf(delivery.drip, reply.body.length) : AT_ONCE;
  const finishAt = performance.now() + durationOf(plan);
  let reason: string | undefined;
  let wakeUp = (): void => undefined;
  const forgetSlot =
    slot &&
    onAbort(slot.ended, () => {
      if (finishAt - performance.now() <= GRACE_MS) return;
      reason = String(slot.ended.reason);
      wakeUp();
    });
  const interruption = (): Pick<StreamOutcome, 'closedBy' | 'reason'> | undefined => {
    if (clientLeft(exchange)) return { closedBy: 'client' };
    if (exchange.host.stopping.aborted) reason ??= 'the server is stopping';
    return reason === undefined ? undefined : { closedBy: 'server', reason };
  };

  let sent = 0;
  let cut: ReturnType<typeof interruption>;
  for (const { kind, bytes, delayMs } of piecesOf(plan, reply.body, first)) {
    // With nothing to write and no wait, a repeat would never let another call in.
    if ((delayMs > 0 || bytes.length === 0) && !interruption())
      await sleep(delayMs, (wake) => onInterruption(exchange, (wakeUp = wake)));
    if ((cut = interruption())) break;
    await writeBody(bytes, pace, exchange);
    if (kind) sent++;
  }
  forgetSlot?.();
  return { state: 'closed', closedBy: 'mock', ...cut, sent };
}

/** Only a write shows whether a client that has ended its half has gone, so it is sent an empty comment. */
function probeAtHalfClose({ incoming, outgoing }: Exchange): (() => void) | undefined {
  if (incoming.httpVersionMajor !== 1) return undefined;
  const { socket } = incoming;
  const probe = (): void => void outgoing.write(':\n');
  socket.once('end', probe);
  return () => socket.off('end', probe);
}
