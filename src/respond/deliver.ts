import { messageOf } from '../base/errors.js';
import type { Answer } from './answer.js';
import { carryOut } from './delivery/carry-out.js';
import { framed } from './delivery/frame.js';
import type { Exchange } from './exchange.js';

/** Records the call and sends its answer on node:http. It never rejects. */
export async function deliver(answer: Answer, exchange: Exchange): Promise<void> {
  const { host, request, outgoing } = exchange;
  try {
    if (answer.delivery) return await carryOut(answer, answer.delivery, exchange);
    const reply = framed(answer.reply, request.data.method);
    exchange.record(reply, answer.notes);
    outgoing.writeHead(reply.status, reply.statusText, reply.headers).end(reply.body);
  } catch (error) {
    host.log.error(`could not send the response: ${messageOf(error)}`);
    outgoing.destroy();
  } finally {
    answer.slot?.release();
  }
}
