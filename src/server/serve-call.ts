import { STATUS_CODES } from 'node:http';
import { answerCall, type Outcome } from '../engine/answer-call.js';
import type { Engine } from '../engine/engine.js';
import { goesToStreamingProxy } from '../engine/selection/candidates.js';
import { messageOf, Refusal } from '../model/errors.js';
import { BodyRefusal, hasBody, UploadAborted } from '../model/read-body.js';
import { deliver } from '../respond/deliver.js';
import { problemReply } from '../respond/problem-reply.js';
import type { CallExchange } from './call-exchange.js';

/** A request's whole life: read, route, answer, then write and journal. */
export async function serveCall(engine: Engine, exchange: CallExchange): Promise<void> {
  try {
    if (hasBody(exchange.incoming)) {
      if (streamsBody(engine, exchange)) exchange.wireBody = undefined;
      else await exchange.readBody();
    }
    exchange.outcome = await answerCall(engine, engine.route(exchange.request));
  } catch (error) {
    if (error instanceof UploadAborted) return;
    exchange.outcome = failure(engine, error);
  }
  const { answer } = exchange.outcome;
  if (answer.delivery) await exchange.whileUnderWay(answer.reply, () => deliver(answer, exchange));
  else void deliver(answer, exchange);
}

function streamsBody(engine: Engine, { request }: CallExchange): boolean {
  return (
    Boolean(engine.mocks.byPort.get(request.data.port)?.streaming) &&
    goesToStreamingProxy(engine.route(request), engine.turns)
  );
}

function failure(engine: Engine, error: unknown): Outcome {
  const status =
    error instanceof BodyRefusal
      ? error.status
      : error instanceof Refusal && error.kind === 'unavailable'
        ? 503
        : 500;
  if (status === 500)
    engine.options.log.error(
      `a call failed inside Mockwright: ${error instanceof Error ? error.stack : String(error)}`,
    );
  const detail = messageOf(error);
  return {
    answer: { reply: problemReply(status, STATUS_CODES[status] ?? '', detail), notes: { errors: [detail] } },
    kind: 'unmatched',
  };
}
