import type { Answer } from '../respond/answer.js';
import type { Engine } from './engine.js';
import type { Mock } from './mock.js';
import { answerOf, withNotes } from './selection/answer-of.js';
import type { RoutedCall } from './selection/candidates.js';
import { select } from './selection/select.js';
import { documentReply, preflightAnswer } from './selection/side-answers.js';
import { unmatchedAnswer } from './selection/unmatched-answer.js';
import { soapRefusal, withoutOtherServices } from './soap-routing.js';

export interface Outcome {
  readonly answer: Answer;
  readonly mock?: Mock;
  /** An `aside` is neither: see side-answers.ts. */
  readonly kind: 'matched' | 'unmatched' | 'aside';
}

/** The middle of a request's life: match, take a use, validate, respond. server/serve-call.ts has its two ends. */
export async function answerCall(engine: Engine, call: RoutedCall): Promise<Outcome> {
  const preflight = preflightAnswer(call);
  if (preflight) return { answer: preflight, kind: 'aside' };

  const isSoap = call.onPath.some((mock) => mock.speaksSoap);
  const refusal = isSoap && soapRefusal(call);
  if (refusal) return { answer: refusal, kind: 'unmatched' };

  // Most calls have nothing to wait for, and each `await` would cost them a microtask.
  const selecting = select(engine, isSoap ? withoutOtherServices(call) : call, false);
  const selection = selecting instanceof Promise ? await selecting : selecting;
  const { choice, notes } = selection;
  if (choice) {
    const answering = answerOf(engine.workers, choice, call);
    const answer = answering instanceof Promise ? await answering : answering;
    return { answer: withNotes(answer, notes), mock: choice.mock, kind: 'matched' };
  }

  const document = documentReply(call);
  if (document) return { answer: { reply: document }, kind: 'aside' };
  return { ...(await unmatchedAnswer(engine, call, selection)), kind: 'unmatched' };
}
