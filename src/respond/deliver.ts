import { messageOf } from '../model/errors.js';
import type { Answer } from './answer.js';
import { carryOut } from './delivery/carry-out.js';
import { framed } from './delivery/frame.js';
import { sendSoon } from './delivery/send-queue.js';
import type { Exchange } from './exchange.js';

/** Records the call and sends its answer. It never throws or rejects. */
export function deliver(answer: Answer, exchange: Exchange): void | Promise<void> {
  if (answer.delivery)
    return carryOut(answer, answer.delivery, exchange).catch((error) => giveUp(error, exchange));
  try {
    const reply = framed(answer.reply, exchange.request.data.method);
    exchange.record(reply, answer.notes);
    const { status, statusText, headers, body } = reply;
    sendSoon(exchange.outgoing.writeHead(status, statusText, headers), body);
  } catch (error) {
    giveUp(error, exchange);
  }
}

function giveUp(error: unknown, { host, outgoing }: Exchange): void {
  host.log.error(`could not send the response: ${messageOf(error)}`);
  outgoing.destroy();
}
