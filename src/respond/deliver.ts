import { messageOf } from '../model/errors.js';
import type { Answer } from './answer.js';
import { framed } from './delivery/frame.js';
import type { Exchange } from './exchange.js';

/** Records the call and sends its answer. It never throws or rejects. */
export function deliver(answer: Answer, exchange: Exchange): void | Promise<void> {
  const { outgoing, request, host } = exchange;
  try {
    const reply = framed(answer.reply, request.data.method);
    exchange.record(reply, answer.notes);
    outgoing.writeHead(reply.status, reply.statusText, reply.headers).end(reply.body);
  } catch (error) {
    host.log.error(`could not send the response: ${messageOf(error)}`);
    outgoing.destroy();
  }
}
