import type { BodyEncoder } from '../model/body-encoder.js';
import type { CompileContext } from '../model/compile-context.js';
import { allOrEveryError, atField, type FieldPath, messageOf } from '../model/errors.js';
import { FixedReply } from '../model/fixed-reply.js';
import type { MockRequest } from '../model/request.js';
import { type AnswerDefinition, PRINTED_PARTS } from '../model/response-definition.js';
import { ScriptError } from '../model/script-output.js';
import { soapEncoder } from '../soap/soap-encoder.js';
import type { Answer, Answerer, AnswerInput } from './answer.js';
import { CallScope } from './call-scope.js';
import { compileChoices } from './compile-choices.js';
import { compileGuard, type Guard } from './compile-guard.js';
import { compileInvalid } from './compile-invalid.js';
import { compileCors } from './cors.js';
import type { Delivery } from './delivery/delivery.js';
import { framed } from './delivery/frame.js';
import { failureAnswer } from './failure-answer.js';
import { costOf, NO_CALL } from './part.js';
import { within } from './site.js';
import { unknownName } from './template/value.js';

/**
 * Compiles all that a mock does once it has been chosen. An `encoder` takes the place of the one for `soap`.
 * A `contract` says why a request breaks its WSDL, and makes the answerer heavy.
 * @throws FieldError, or an AggregateError of them.
 */
export async function compileAnswer(
  definition: AnswerDefinition,
  field: FieldPath,
  context: CompileContext,
  encoder?: BodyEncoder,
  contract?: (request: MockRequest) => string[],
): Promise<Answerer> {
  const { soap, cors: corsRules } = definition;
  const encode = encoder ?? (soap ? await atField([...field, 'soap'], () => soapEncoder(soap)) : undefined);
  const site = { field, context, soap: encode !== undefined };
  const [response, wholeGuard, invalid, cors, print] = await allOrEveryError([
    compileChoices(definition, site, encode),
    compileGuard(definition, site, contract),
    compileInvalid(
      definition.invalid,
      { ...within(site, 'invalid'), template: definition.template },
      contract !== undefined,
    ),
    corsRules ? atField([...field, 'cors'], () => compileCors(corsRules)) : undefined,
    atField([...field, 'print'], () => printPlan(definition, context)),
  ]);

  const respond = (input: AnswerInput, guard: Guard | undefined): Answer => {
    const scope = new CallScope(input);
    try {
      const reasons = guard?.value(scope);
      if (!reasons?.length) return response.value(scope);
      scope.reasons = reasons;
      const refusal = invalid.value(scope);
      return { ...refusal, notes: { ...refusal.notes, validationErrors: reasons } };
    } catch (error) {
      const message =
        error instanceof ScriptError ? error.message : `mock "${context.mockName}": ${messageOf(error)}`;
      return failureAnswer(input.request, message, site.soap);
    }
  };

  const { heavy, readsBody, delivers = false } = costOf([response, wholeGuard, invalid]);
  const behind = (guard: Guard | undefined): Answerer => ({
    heavy,
    counted: response.counted,
    delivers: delivers || print !== undefined,
    soleScript: guard || cors ? undefined : response.soleScript,
    fixed: response.constant && !guard && !cors && !print ? fixedAnswer(response.value(NO_CALL)) : undefined,
    streamsRequest: !readsBody && onlyForwards(definition) && !guard && !print?.parts.includes('body'),
    answer(input) {
      const plain = cors?.refusal(input.request) ?? respond(input, guard);
      const answer = cors ? cors.decorate(plain, input.request) : plain;
      return print ? { ...answer, delivery: { ...answer.delivery, print } } : answer;
    },
  });
  const check = wholeGuard?.soleCheck;
  return check
    ? { ...behind(wholeGuard), whenValid: { check, answerer: behind(undefined) } }
    : behind(wholeGuard);
}

function fixedAnswer(answer: Answer): Answer {
  const { reply } = answer;
  return framed(reply, 'GET') === reply ? { ...answer, reply: new FixedReply(reply) } : answer;
}

/** Where a call may end without being forwarded, its body is read first so that the journal has it. */
const onlyForwards = ({ proxy, responses, chaos }: AnswerDefinition): boolean =>
  proxy !== undefined && !responses && !chaos;

function printPlan({ print }: AnswerDefinition, { mockName }: CompileContext): Delivery['print'] {
  if (!print) return undefined;
  const parts = print === true ? (['line', 'headers', 'body'] as const) : [print].flat();
  const wrong = parts.find((part) => !PRINTED_PARTS.includes(part));
  if (wrong) throw unknownName('part', wrong, PRINTED_PARTS);
  return { mock: mockName, parts };
}
