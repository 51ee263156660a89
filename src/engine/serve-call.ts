import { STATUS_CODES } from 'node:http';
import { messageOf, Refusal } from '../base/errors.js';
import { nestsTooDeeply } from '../http/nesting.js';
import { BodyRefusal, UploadAborted } from '../http/read-body.js';
import type { MockRequest } from '../http/request.js';
import { problemReply } from '../respond/problem-reply.js';
import type { Engine } from './engine.js';
import { CallRecord, type Outcome } from './journal/call-record.js';
import { MockFailure } from './mock-steps.js';
import { findCandidates, goesToStreamingProxy } from './selection/candidates.js';
import { protocolAnswer } from './selection/protocol-answers.js';
import { takeUse } from './selection/take-use.js';
import { unmatchedOutcome } from './selection/unmatched-answer.js';
import { UnknownSpace } from './spaces/spaces.js';
import { staysOpen } from './streams/open-streams.js';
import type { Transport } from './transport.js';

/** A call's whole life. Every transport ends here. */
export async function serveCall(server: Engine, transport: Transport): Promise<void> {
  const arrivedAt = performance.now();
  let engine = server;
  let outcome: Outcome;
  try {
    engine = server.scopeOf(transport.request);
    if (!goesToStreamingProxy(engine, transport.request)) {
      await transport.readBody();
      refuseDeepBody(engine, transport.request);
    }
    outcome = await answerRequest(engine, transport.request);
    if (staysOpen(outcome.answer)) outcome = engine.streams.admit(engine, transport.request, outcome);
  } catch (error) {
    if (error instanceof UploadAborted) return;
    outcome = failureOutcome(engine, error);
  }
  return transport.send(
    outcome.answer,
    new CallRecord(engine.journal, transport.request, outcome, arrivedAt),
  );
}

/** Route, match, take a use, validate, respond. */
async function answerRequest(engine: Engine, request: MockRequest): Promise<Outcome> {
  const call = engine.route(request);
  const byProtocol = protocolAnswer(call);
  if (byProtocol) return byProtocol;

  const steps = engine.workers.stepsFor(call);
  const matches = await steps.match(findCandidates(call, 'ordinary'));
  const choice = await takeUse(engine, call, matches);
  if (!choice) return unmatchedOutcome(engine, call, steps);
  const answer = (await steps.validate(choice)) ?? (await steps.respond(choice));
  return { kind: 'matched', mock: choice.mock, answer };
}

function refuseDeepBody(engine: Engine, request: MockRequest): void {
  const { depth } = engine.options.limits;
  const { body } = request.data;
  const tooDeep = body.length > depth && nestsTooDeeply(body, request.header('content-type'), depth);
  if (!tooDeep) return;
  throw new BodyRefusal(
    400,
    `the ${tooDeep} body nests deeper than the limit of ${depth} levels; raise it with --max-depth`,
  );
}

function failureOutcome({ options }: Engine, error: unknown): Outcome {
  if (error instanceof MockFailure) {
    const { mock, answer } = error;
    return { kind: mock.isDefault ? 'unmatched' : 'matched', mock, answer };
  }
  if (error instanceof UnknownSpace) {
    // It stays out of the journal, where a late call from an ended space would fail someone else's verification.
    options.log.warn(`refused a call: ${error.message}`);
    return { kind: 'uncounted', answer: { reply: problemReply(404, 'No such space', error.message) } };
  }
  const isOutage = error instanceof Refusal && error.kind === 'unavailable';
  const status = error instanceof BodyRefusal ? error.status : isOutage ? 503 : 500;
  if (status === 500)
    options.log.error(
      `a call failed inside Mockwright: ${error instanceof Error ? error.stack : String(error)}`,
    );
  const detail = messageOf(error);
  const reply = problemReply(status, STATUS_CODES[status] ?? '', detail);
  return { kind: 'unmatched', answer: { reply, notes: { errors: [detail] } } };
}
