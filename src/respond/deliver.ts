import { Batch } from '../model/batch.js';
import { messageOf } from '../model/errors.js';
import type { Answer } from './answer.js';
import { textIfSmall } from './delivery/body-text.js';
import { carryOut } from './delivery/carry-out.js';
import { framed } from './delivery/frame.js';
import type { Exchange } from './exchange.js';

const endings = new Batch('write', end);

/** Records the call and sends its answer. It never throws or rejects. */
export function deliver(answer: Answer, exchange: Exchange): void | Promise<void> {
  if (answer.delivery)
    return carryOut(answer, answer.delivery, exchange).catch((error) => giveUp(error, exchange));
  try {
    const reply = framed(answer.reply, exchange.request.data.method);
    exchange.record(reply, answer.notes);
    const { status, statusText, headers, body } = reply;
    exchange.outgoing.writeHead(status, statusText, headers);
    endings.add({ body, exchange });
  } catch (error) {
    giveUp(error, exchange);
  }
}

function end({ body, exchange }: { body: Buffer; exchange: Exchange }): void {
  try {
    exchange.outgoing.end(textIfSmall(body), 'latin1');
  } catch (error) {
    giveUp(error, exchange);
  }
}

function giveUp(error: unknown, { host, outgoing }: Exchange): void {
  host.log.error(`could not send the response: ${messageOf(error)}`);
  outgoing.destroy();
}
