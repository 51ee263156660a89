import type { Answer } from '../answer.js';
import type { AddNotes, Exchange } from '../exchange.js';
import { sendStream } from '../stream/send-stream.js';
import { breakConnection } from './break-connection.js';
import type { Delivery } from './delivery.js';
import { breakStream, isHttp2 } from './over-http2.js';
import { printRequest } from './print-request.js';
import { sendReply } from './send-reply.js';
import { clientLeft, wait } from './wait.js';

/** The slow way out, for an answer with a delivery: print, wait, send, then call back. */
export async function carryOut(answer: Answer, delivery: Delivery, exchange: Exchange): Promise<void> {
  const { print, delayMs, callbacks } = delivery;
  if (print) printRequest(print, exchange);
  if (delayMs) await wait(delayMs, exchange);
  const noted = clientLeft(exchange)
    ? {
        ...answer,
        notes: {
          ...answer.notes,
          errors: [...(answer.notes?.errors ?? []), 'the client left before the response'],
        },
      }
    : answer;
  // Pending callbacks are noted from the start, so that whoever has seen the response can see them.
  const sender = callbacks?.length ? await import('../outgoing/send-callbacks.js') : undefined;
  const ready =
    sender && callbacks
      ? { ...noted, notes: { ...noted.notes, callbacks: callbacks.map(sender.pending) } }
      : noted;
  const addNotes = await send(ready, delivery, exchange);
  if (callbacks) sender?.sendCallbacks(callbacks, exchange, addNotes);
}

async function send(
  answer: Answer,
  { breakage, proxy, stream, websocket }: Delivery,
  exchange: Exchange,
): Promise<AddNotes> {
  if (breakage) return (isHttp2(exchange) ? breakStream : breakConnection)(breakage, answer, exchange);
  if (proxy) return (await import('../outgoing/forward.js')).forward(proxy, answer, exchange);
  if (websocket)
    return (await import('../websocket/accept-websocket.js')).acceptWebSocket(websocket, answer, exchange);
  return stream ? sendStream(stream, answer, exchange) : sendReply(answer, exchange);
}
