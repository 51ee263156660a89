import { compileMatch } from '../match/compile-match.js';
import { hasLargeBody, type Matcher, needsWorkerFor } from '../match/matcher.js';
import type { CompileContext, ScriptId } from '../sandbox/compile-context.js';
import { allOrEveryError } from '../base/errors.js';
import type { StoredMock } from '../model/mock-definition.js';
import type { MockRequest, PathParams } from '../http/request.js';
import type { Answer, Answerer } from '../respond/answer.js';
import { compileAnswer } from '../respond/compile-answer.js';
import { compileCors, type Cors } from '../respond/cors.js';
import { failureAnswer } from '../respond/failure-answer.js';
import { checkWebSocketMock, HANDSHAKE_MATCHER } from '../respond/websocket/compile-handshake.js';
import { compileMessage } from '../respond/websocket/compile-message.js';
import type { Service } from '../service/compile-service.js';
import { describedService } from '../service/described-service.js';

/** The part of a mock that the main process and the workers both compile. */
export interface MockLogic extends Pick<Service, 'documents' | 'payloadFit' | 'otherMethods' | 'input'> {
  readonly matchers: readonly Matcher[];
  readonly predicate: ScriptId | undefined;
  readonly answerer: Answerer;
  readonly unmatched: Answerer | undefined;
  /** Answers the messages of a WebSocket. */
  readonly message: Answerer | undefined;
  readonly cors?: Cors;
}

export const ANSWERERS = ['answerer', 'unmatched', 'message'] as const;
export type AnswererName = (typeof ANSWERERS)[number];

export async function compileLogic(definition: StoredMock, context: CompileContext): Promise<MockLogic> {
  const { cors, websocket } = definition;
  if (websocket) checkWebSocketMock(definition);
  const script = typeof websocket === 'object' ? websocket.message : undefined;
  const [matcher, predicate, service, unmatched, message] = await allOrEveryError([
    definition.match && compileMatch(definition.match, ['match'], context),
    definition.predicate === undefined
      ? undefined
      : context.script(['predicate'], 'predicate', definition.predicate),
    compileAnswerer(definition, context),
    definition.unmatched && compileAnswer({ cors, ...definition.unmatched }, ['unmatched'], context),
    script === undefined ? undefined : compileMessage(script, context),
  ]);
  return {
    matchers: [websocket ? HANDSHAKE_MATCHER : undefined, matcher, service.matcher].filter(
      (each) => each !== undefined,
    ),
    predicate,
    answerer: service.answerer,
    unmatched,
    message,
    cors: cors ? compileCors(cors) : undefined,
    documents: service.documents,
    payloadFit: service.payloadFit,
    otherMethods: service.otherMethods,
    input: service.input,
  };
}

async function compileAnswerer(definition: StoredMock, context: CompileContext): Promise<Service> {
  const service = await describedService(definition, context);
  return service ?? { answerer: await compileAnswer(definition, [], context) };
}

export function withCaptures({ matchers }: MockLogic, request: MockRequest, params: PathParams): PathParams {
  let all = params;
  for (const { captures } of matchers) if (captures) all = { ...all, ...captures(request, params) };
  return all;
}

/** What a pattern that needs a worker has captured is known only there. */
export const answersInWorker = ({ matchers }: MockLogic, answerer: Answerer, request: MockRequest): boolean =>
  answerer.needsWorker ||
  (answerer.readsBody && hasLargeBody(request)) ||
  matchers.some((matcher) => matcher.captures && needsWorkerFor(matcher, request));

export const speaksSoap = ({ soap, wsdl }: StoredMock): boolean => Boolean(soap) || wsdl !== undefined;

/** Whether a match is not enough, because uses or a scenario decide whose turn it is. */
export function takesTurns({ maxUses = -1, scenario }: StoredMock, logic: MockLogic): boolean {
  return maxUses > 0 || scenario !== undefined || logic.answerer.counted;
}

/** The 500 for a call that failed before its mock's answerer could run, or finish. */
export function brokenAnswer(logic: MockLogic, soap: boolean, request: MockRequest, message: string): Answer {
  const answer = failureAnswer(request, message, soap);
  return logic.cors?.decorate(answer, request) ?? answer;
}
