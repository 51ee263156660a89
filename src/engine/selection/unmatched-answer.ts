import { describeMismatch, type NearMiss } from '../../model/mismatch.js';
import type { MockDefinition } from '../../model/mock-definition.js';
import { amendReply, amendsReport } from '../../respond/amend-reply.js';
import type { Answer } from '../../respond/answer.js';
import { problemReply } from '../../respond/problem-reply.js';
import { faultReply } from '../../soap/fault-reply.js';
import { soapVersionOf } from '../../soap/version.js';
import type { Engine } from '../engine.js';
import type { Mock } from '../mock.js';
import { paramsOf } from '../routing/path-pattern.js';
import { answerOf, withNotes } from './answer-of.js';
import type { RoutedCall } from './candidates.js';
import { nearMisses } from './near-misses.js';
import { select, type Selection } from './select.js';

const LONGEST_PATH_SHOWN = 200;

/** The answer to a call that no ordinary mock took: the path's own `unmatched`, the port's default, or a report. */
export async function unmatchedAnswer(
  engine: Engine,
  call: RoutedCall,
  { rejected, notes }: Selection,
): Promise<{ answer: Answer; mock?: Mock }> {
  const misses = await nearMisses(engine, call, rejected);
  const noted = (answer: Answer): Answer => withNotes(answer, { ...notes, nearMisses: misses });
  const { unmatchedReply } = engine.options;
  const usual = (): Answer =>
    unmatchedReply ? { reply: unmatchedReply(call.request) } : report(call, misses);
  // A definition with neither status nor body, such as a bare `cors`, only adds its headers to the report.
  const completed = (answer: Answer, definition: MockDefinition = {}): Answer =>
    noted(
      definition.wsdl === undefined && amendsReport(definition) ? amendReply(answer, usual().reply) : answer,
    );

  const owner = call.onPath.find(({ logic }) => logic.unmatched);
  if (owner) {
    const choice = { mock: owner, params: paramsOf(owner.pattern, call.path), use: 0 };
    return {
      answer: completed(
        await answerOf(engine.workers, choice, call, 'unmatched'),
        owner.definition.unmatched,
      ),
    };
  }
  const fallback = await select(engine, call, true);
  if (fallback.choice) {
    const answer = await answerOf(engine.workers, fallback.choice, call);
    const { mock } = fallback.choice;
    return { answer: completed(withNotes(answer, fallback.notes), mock.definition), mock };
  }
  return { answer: noted(usual()) };
}

function report({ request, onPath }: RoutedCall, misses: NearMiss[]): Answer {
  const { method, port } = request.data;
  const closest = misses[0];
  const detail =
    `No mock answers ${method} ${request.path.slice(0, LONGEST_PATH_SHOWN)} on port ${port}.` +
    (closest
      ? ` The closest is "${closest.mock}": ${closest.mismatches.map(describeMismatch).join('; ')}`
      : '');
  // A SOAP client shows its user a Fault's reason, and nothing of a 404.
  if (onPath.some((mock) => mock.speaksSoap) && soapVersionOf(request)) {
    return { reply: faultReply(request, { code: 'Client', reason: detail }) };
  }
  return { reply: problemReply(404, 'No mock matched', detail, { nearMisses: misses }) };
}
