import { messageOf } from '../base/errors.js';
import type { Answer } from './answer.js';
import { carryOut } from './delivery/carry-out.js';
import { framed } from './delivery/frame.js';
import { fittedToHttp2, isHttp2 } from './delivery/over-http2.js';
import type { Exchange } from './exchange.js';

/** Records the call and sends its answer on node:http or node:http2. It never rejects. */
export async function deliver(given: Answer, exchange: Exchange): Promise<void> {
  const { host, request, outgoing } = exchange;
  const answer = isHttp2(exchange) ? fittedToHttp2(given) : given;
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
