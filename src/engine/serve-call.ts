import { STATUS_CODES } from 'node:http';
import { answerCall, type Outcome } from '../engine/answer-call.js';
import type { Engine } from '../engine/engine.js';
import { messageOf, Refusal } from '../model/errors.js';
import { BodyRefusal, UploadAborted } from '../model/read-body.js';
import { problemReply } from '../respond/problem-reply.js';
import type { IncomingCall } from './incoming-call.js';

/** A request's whole life: read, route, answer, then write and journal. */
export async function serveCall(call: IncomingCall): Promise<void> {
  const { engine } = call;
  try {
    const receiving = call.receive();
    if (receiving) await receiving;
    call.outcome = await answerCall(engine, engine.route(call.request));
  } catch (error) {
    if (error instanceof UploadAborted) return;
    call.outcome = failure(engine, error);
  }
  return call.deliver(call.outcome.answer);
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
