import type { BodyEncoder } from './body-encoder.js';
import type { CompileContext } from '../sandbox/compile-context.js';
import { allOrEveryError, atField, type FieldPath, messageOf } from '../base/errors.js';
import type { MockRequest } from '../http/request.js';
import type { MockDefinition } from '../model/mock-definition.js';
import { type AnswerDefinition, PRINTED_PARTS } from '../model/response-definition.js';
import { ScriptError } from '../sandbox/script-runner.js';
import { soapEncoder } from './envelope/soap-encoder.js';
import type { Answer, Answerer, AnswerInput } from './answer.js';
import { CallScope } from './call-scope.js';
import { compileChoices } from './compile-choices.js';
import { compileGuard } from './compile-guard.js';
import { compileInvalid, type ServiceRefusal } from './compile-invalid.js';
import { compileCors } from './cors.js';
import type { Delivery } from './delivery/delivery.js';
import { failureAnswer } from './failure-answer.js';
import type { ReplyTo } from './outgoing/compile-reply-to.js';
import { costOf, IN_WORKER } from './part.js';
import { type Site, within } from './site.js';
import { unknownName } from './template/value.js';
import { compileHandshake } from './websocket/compile-handshake.js';

/** What the description of a service adds to an answer. The functions run in a worker. */
export interface ServiceRules {
  readonly speaksSoap: boolean;
  readonly encode: BodyEncoder;
  /** Why a request breaks the description. */
  readonly violations: (request: MockRequest) => string[];
  readonly refusal?: ServiceRefusal;
}

/** Compiles all that a mock does once it has been chosen. @throws FieldError, or an AggregateError of them. */
export async function compileAnswer(
  definition: AnswerDefinition & Pick<MockDefinition, 'websocket'>,
  field: FieldPath,
  context: CompileContext,
  service?: ServiceRules,
): Promise<Answerer> {
  const { soap, cors: corsRules, websocket, template } = definition;
  const encode =
    service?.encode ?? (soap ? await atField([...field, 'soap'], () => soapEncoder(soap)) : undefined);
  const site = { field, context, soap: service?.speaksSoap ?? Boolean(soap), websocket: Boolean(websocket) };
  const [response, guard, invalid, cors, print, replyTo, handshake] = await allOrEveryError([
    compileChoices(definition, site, encode),
    compileGuard(definition, site, service?.violations),
    compileInvalid(
      definition.invalid,
      { ...within(site, 'invalid'), template: definition.template },
      service,
    ),
    corsRules ? atField([...field, 'cors'], () => compileCors(corsRules)) : undefined,
    atField([...field, 'print'], () => printPlan(definition, context)),
    replyToOf(definition, within(site, 'replyTo')),
    websocket ? compileHandshake(websocket, { ...within(site, 'websocket'), template }) : undefined,
  ]);

  const refusalOf = (scope: CallScope): Answer | undefined => {
    const reasons = guard?.value(scope);
    if (!reasons?.length) return undefined;
    scope.reasons = reasons;
    const refusal = invalid.value(scope);
    return { ...refusal, notes: { ...refusal.notes, validationErrors: reasons } };
  };

  function orFailure<T>({ request }: AnswerInput, work: () => T): T | Answer {
    try {
      return work();
    } catch (error) {
      const message =
        error instanceof ScriptError ? error.message : `mock "${context.mockName}": ${messageOf(error)}`;
      return failureAnswer(request, message, site.soap);
    }
  }

  /** Whatever `work` gives, a failure too, goes where `ReplyTo` says, gets the CORS headers and is printed. */
  function finished<T extends Answer | undefined>(
    input: AnswerInput,
    work: (scope: CallScope) => T,
  ): T | Answer {
    const scope = new CallScope(input);
    const made = orFailure(input, () => work(scope));
    if (!made) return made;
    const plain = replyTo ? orFailure(input, () => replyTo.redirect(made, scope)) : made;
    const answer = cors ? cors.decorate(plain, input.request) : plain;
    return print ? { ...answer, delivery: { ...answer.delivery, print } } : answer;
  }

  const respond = handshake
    ? (scope: CallScope) => handshake.accept(response.value(scope), scope)
    : response.value;
  const { needsWorker, readsBody } = costOf([response, guard, invalid, handshake, replyTo && IN_WORKER]);
  return {
    needsWorker,
    readsBody,
    counted: response.counted,
    streamsRequest: !readsBody && onlyForwards(definition) && !guard && !print?.parts.includes('body'),
    validate: (input) =>
      finished(
        input,
        (scope) => cors?.refusal(input.request) ?? replyTo?.refusal(input.request) ?? refusalOf(scope),
      ),
    respond: (input) => finished(input, respond),
    soleScript: () => response.soleScript,
  };
}

/** Where a call may end without being forwarded, its body is read first so that the journal has it. */
const onlyForwards = ({ proxy, responses, chaos }: AnswerDefinition): boolean =>
  proxy !== undefined && !responses && !chaos;

async function replyToOf({ replyTo, template }: AnswerDefinition, site: Site): Promise<ReplyTo | undefined> {
  if (!replyTo) return undefined;
  return (await import('./outgoing/compile-reply-to.js')).compileReplyTo(replyTo, { ...site, template });
}

function printPlan({ print }: AnswerDefinition, { mockName }: CompileContext): Delivery['print'] {
  if (!print) return undefined;
  const parts = print === true ? (['line', 'headers', 'body'] as const) : [print].flat();
  const wrong = parts.find((part) => !PRINTED_PARTS.includes(part));
  if (wrong) throw unknownName('part', wrong, PRINTED_PARTS);
  return { mock: mockName, parts };
}
