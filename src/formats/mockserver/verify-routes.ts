import type { CallFilter, Verification } from '../../engine/verification/verification.js';
import { verify } from '../../engine/verification/verify.js';
import type { JsonObject } from '../../json/json.js';
import type { Reply } from '../../http/reply.js';
import { emptyReply, textReply } from '../compat/admin-replies.js';
import type { AdminCall, CompatServer } from '../compat/admin-route.js';
import type { Fields } from '../reading/fields.js';
import { getExpectation, httpRequestOf } from './expectations.js';
import { jacksonJson } from '../java/jackson-json.js';
import { normalForm } from './normal-form.js';
import { namesSpec } from './openapi-specs.js';
import { recordedRequest } from './recorded.js';
import { requestMatch } from './request-match.js';
import { callsMatching, readStrictly } from './sent-filter.js';
import { sentJson } from './sent-json.js';

const MOST_SHOWN = 'maximumNumberOfRequestToReturnInVerificationFailure';

interface Step {
  /** Absent for an OpenAPI description, for which native verification has no condition. */
  filter?: CallFilter;
  shown: JsonObject;
}

export async function verifyCount(call: AdminCall): Promise<Reply> {
  const { server } = call;
  const { step, atLeast, atMost, mostShown } = readStrictly(await sentJson(call), server, (sent) => {
    const times = sent.object('times');
    const bound = (key: string): number | undefined => {
      const count = sent.value('times') === undefined ? 1 : (times.int(key) ?? -1);
      return count < 0 ? undefined : count;
    };
    const byRequest = stepOf(sent.object('httpRequest'), server);
    const byId =
      sent.value('expectationId') === undefined ? undefined : stepById(sent.object('expectationId'), server);
    return {
      step: byId ?? byRequest,
      atLeast: bound('atLeast'),
      atMost: bound('atMost'),
      mostShown: sent.int(MOST_SHOWN),
    };
  });
  const failure = `Request not found ${describeTimes(atLeast, atMost)}, expected:<${jacksonJson(step.shown)}>`;
  if (step.filter)
    return rule({ ...step.filter, times: { atLeast: atLeast ?? 0, atMost } }, failure, mostShown, server);

  const { length } = await callsMatching({ httpRequest: step.shown }, server);
  const { entries, total } = await server.engine.journal.read({ port: server.port });
  const dropped = total - entries.length;
  if (length >= (atLeast ?? 0) && length + dropped <= (atMost ?? Infinity)) return emptyReply(202);
  const doubt = dropped > 0 ? `, and the journal has dropped ${dropped} calls` : '';
  return textReply(406, `${failure} but was found ${length} times${doubt}`);
}

export async function verifySequence(call: AdminCall): Promise<Reply> {
  const { server } = call;
  const { steps, mostShown } = readStrictly(await sentJson(call), server, (sent) => ({
    steps: [
      ...sent.objects('httpRequests').map((httpRequest) => stepOf(httpRequest, server)),
      ...sent.objects('expectationIds').map((id) => stepById(id, server)),
    ],
    mostShown: sent.int(MOST_SHOWN),
  }));
  if (steps.length === 0) return emptyReply(202);
  const failure = `Request sequence not found, expected:<${jacksonJson(steps.map(({ shown }) => shown))}>`;
  const sequence = steps.flatMap(({ filter }) => filter ?? []);
  if (sequence.length === steps.length) return rule({ sequence }, failure, mostShown, server);

  let previous = -Infinity;
  for (const { shown } of steps) {
    const next = (await callsMatching({ httpRequest: shown }, server)).find(({ id }) => id > previous);
    if (!next) return textReply(406, `${failure} but was not found`);
    previous = next.id;
  }
  return emptyReply(202);
}

function stepOf(httpRequest: Fields, { port }: CompatServer): Step {
  const shown = normalForm(
    Object.fromEntries(httpRequest.keys.map((key) => [key, httpRequest.value(key) ?? null])),
  );
  if (namesSpec(shown)) return { shown };
  const conditions = requestMatch(httpRequest);
  // Without conditions the count is exact, however many calls the journal has dropped.
  return { filter: Object.keys(shown).length > 0 ? { port, ...conditions } : { port }, shown };
}

function stepById(fields: Fields, server: CompatServer): Step {
  const mock = getExpectation(fields.text('id') ?? '', server);
  return { filter: { mock: mock.definition.name }, shown: httpRequestOf(mock) };
}

function describeTimes(atLeast: number | undefined, atMost: number | undefined): string {
  const counted = (count = 0): string => (count === 1 ? 'once' : `${count} times`);
  if (atMost === undefined) return `at least ${counted(atLeast)}`;
  if (atLeast === undefined) return `at most ${counted(atMost)}`;
  return atLeast === atMost ? `exactly ${counted(atMost)}` : `between ${atLeast} and ${atMost} times`;
}

async function rule(
  verification: Verification,
  failure: string,
  mostShown: number | undefined,
  server: CompatServer,
): Promise<Reply> {
  const { engine, port, root } = server;
  const { outcome, message } = await verify(engine, verification, { root });
  if (outcome === 'passed') return emptyReply(202);
  if (outcome === 'inconclusive') return textReply(406, `${failure} but it cannot be told: ${message}`);
  const { entries, total } = await engine.journal.read({ port });
  if (total >= (mostShown ?? 10))
    return textReply(406, `${failure} but was not found, found ${total} other requests`);
  const requests = entries.map(recordedRequest);
  const shown =
    requests.length === 0
      ? '[]'
      : jacksonJson(requests.length === 1 && !('sequence' in verification) ? requests[0] : requests);
  return textReply(406, `${failure} but was:<${shown}>`);
}
