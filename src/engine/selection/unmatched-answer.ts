import { describeMismatch, type NearMiss } from '../../model/mismatch.js';
import { amendReply, amendsReport } from '../../respond/amend-reply.js';
import { type Answer, withNotes } from '../../respond/answer.js';
import { problemReply } from '../../respond/problem-reply.js';
import { faultReply } from '../../respond/envelope/fault-reply.js';
import { soapVersionOf } from '../../respond/envelope/version.js';
import { descriptionFile } from '../../service/described-service.js';
import type { Engine, RoutedCall } from '../engine.js';
import type { Outcome } from '../journal/call-record.js';
import type { Choice, MockSteps } from '../mock-steps.js';
import { paramsOf } from '../routing/path-pattern.js';
import { findCandidates } from './candidates.js';
import { nearMisses } from './near-misses.js';
import { documentReply } from './protocol-answers.js';
import { takeUse } from './take-use.js';

const LONGEST_PATH_SHOWN = 200;

/** For a call that no ordinary mock took: a WSDL, the path's own `unmatched`, the port's default, or a report. */
export async function unmatchedOutcome(engine: Engine, call: RoutedCall, steps: MockSteps): Promise<Outcome> {
  const document = documentReply(call);
  if (document) return { kind: 'uncounted', answer: { reply: document } };

  const misses = await nearMisses(engine, call, steps.rejected);
  const { unmatchedReply } = engine.options;
  const usual = (): Answer =>
    unmatchedReply ? { reply: unmatchedReply(call.request, misses) } : report(call, misses);
  const choice =
    pathOwner(call) ?? (await takeUse(engine, call, await steps.match(findCandidates(call, 'default'))));
  if (!choice)
    return { kind: 'unmatched', answer: withNotes(usual(), { ...steps.notes, nearMisses: misses }) };

  const own = (await steps.validate(choice)) ?? (await steps.respond(choice));
  const isDefault = choice.answerer === 'answerer';
  const { unmatched = {} } = choice.mock.definition;
  // A definition with neither status nor body, such as a bare `cors`, only adds its headers to the report.
  const amends = isDefault
    ? descriptionFile(choice.mock.definition) === undefined && amendsReport(choice.mock.definition)
    : amendsReport(unmatched);
  const answer = withNotes(amends ? amendReply(own, usual().reply) : own, { nearMisses: misses });
  return { kind: 'unmatched', answer, mock: isDefault ? choice.mock : undefined };
}

/** The first mock on the path that says how to answer the calls that nothing matches. */
function pathOwner({ onPath, path }: RoutedCall): Choice | undefined {
  const mock = onPath.find(({ logic }) => logic.unmatched);
  return mock && { mock, params: paramsOf(mock.pattern, path), use: 0, answerer: 'unmatched' };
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
  const allow = [...new Set(onPath.flatMap(({ logic }) => logic.otherMethods?.(request) ?? []))].join(', ');
  if (allow !== '' && !onPath.some(({ logic }) => logic.payloadFit?.(request))) {
    const reply = problemReply(405, 'Method Not Allowed', `This path takes ${allow}, and not ${method}.`);
    return { reply: { ...reply, headers: [...reply.headers, 'allow', allow] } };
  }
  return { reply: problemReply(404, 'No mock matched', detail, { nearMisses: misses }) };
}
