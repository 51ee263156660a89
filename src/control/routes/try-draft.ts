import { isUtf8 } from 'node:buffer';
import { Draft } from '../../engine/draft.js';
import type { Engine } from '../../engine/engine.js';
import { foreseeTurn } from '../../engine/foresee-turn.js';
import { reportReply } from '../../engine/journal/report-call.js';
import { messageRequest } from '../../engine/streams/message-request.js';
import type { MockInput } from '../../model/mock-input.js';
import type { MockRequest } from '../../http/request.js';
import { type Fields, record } from '../../model/schema/schema.js';
import type { Answer } from '../../respond/answer.js';
import { BYTES_TYPE } from '../../respond/body/content-type.js';
import type { CheckResult, TrialRequest, TrialResult } from '../api-types.js';
import { parseDocument, readDocument, type SentDocument, shaped } from '../http/read-document.js';
import { inputAt } from '../mock-inputs.js';
import type { Handler } from '../route.js';
import { TRIAL_REQUEST_SCHEMA, trialRequest } from '../trial-request.js';

interface Trial {
  mock: unknown;
  request?: TrialRequest;
  /** Compiles the mock and runs nothing, as an editor needs while a script is half written. */
  checkOnly?: boolean;
}

const TRIAL_SCHEMA = record(
  { mock: {}, request: TRIAL_REQUEST_SCHEMA, checkOnly: { type: 'boolean' } } satisfies Fields<Trial>,
  { required: ['mock'] },
);

export const tryDraft: Handler = async (ctx, control): Promise<TrialResult | CheckResult> => {
  const { engine, root, draftWorkers } = control;
  const document = await readDocument(ctx, control);
  const { mock, request = {}, checkOnly } = shaped<Trial>(document, TRIAL_SCHEMA, root);
  const input = await draftInput(document, mock, root);
  return draftWorkers.use(async (workers) => {
    const draft = await Draft.compile(engine, input, workers);
    const { warnings } = draft.mock;
    try {
      return checkOnly
        ? { warnings }
        : { ...(await run(engine, draft, trialRequest(request, draft.mock))), warnings };
    } finally {
      draft.dispose();
    }
  });
};

/** A mock that is given as text, as an editor holds it, gets its errors at the lines of that text. */
async function draftInput(body: SentDocument, mock: unknown, root: string): Promise<MockInput> {
  if (typeof mock !== 'string') return inputAt(body, ['mock'], mock, root);
  const document = await parseDocument(mock);
  return inputAt(document, [], document.value, root);
}

async function run(
  engine: Engine,
  draft: Draft,
  request: MockRequest,
): Promise<Omit<TrialResult, 'warnings'>> {
  const { mismatches: differences, notes: matchNotes } = await draft.match(request);
  const { mismatches: outOfTurn, scenario, answeredBy } = await foreseeTurn(engine, draft, request);
  const mismatches = [...differences, ...outOfTurn];
  if (mismatches.length > 0) return { matched: false, mismatches, scenario, ...matchNotes };
  const { reply, delivery, notes } = await answerOf(draft, request);
  const logs = [...(matchNotes?.logs ?? []), ...(notes?.logs ?? [])];
  return {
    matched: true,
    mismatches,
    response: reportReply(reply),
    delivery: delivery && withoutKeys(delivery),
    scenario,
    answeredBy,
    ...matchNotes,
    ...notes,
    logs: logs.length > 0 ? logs : undefined,
  };
}

/** For a WebSocket that is accepted, the request's body is a message to its script. */
async function answerOf(draft: Draft, request: MockRequest): Promise<Answer> {
  const answer = await draft.answer(request);
  const { body: bytes } = request.data;
  if (!answer.delivery?.websocket || bytes.length === 0) return answer;
  const isBinary = !isUtf8(bytes) || request.header('content-type') === BYTES_TYPE;
  return (await draft.answerMessage(messageRequest(request, 'trial', { bytes, isBinary }))) ?? answer;
}

/** A client certificate's private key must not leave the server. */
const withoutKeys = (delivery: object): object =>
  JSON.parse(
    JSON.stringify(delivery, (name, value: unknown) => (name === 'identity' ? undefined : value)),
  ) as object;
