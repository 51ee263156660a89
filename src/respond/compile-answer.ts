import type { BodyEncoder } from '../model/body-encoder.js';
import type { CompileContext } from '../model/compile-context.js';
import { allOrEveryError, atField, type FieldPath, messageOf } from '../model/errors.js';
import type { AnswerDefinition } from '../model/response-definition.js';
import { ScriptError } from '../model/script-output.js';
import { soapEncoder } from '../soap/soap-encoder.js';
import type { Answerer } from './answer.js';
import { buildReply } from './build-reply.js';
import { CallScope } from './call-scope.js';
import { compileGuard } from './compile-guard.js';
import { failureAnswer } from './failure-answer.js';
import { invalidReply } from './invalid-reply.js';
import { derivedPart, PER_CALL } from './part.js';
import { compileParts } from './response-parts.js';

/**
 * Compiles all that a mock does once it has been chosen. An `encoder` takes the place of the one for `soap`.
 * @throws FieldError, or an AggregateError of them.
 */
export async function compileAnswer(
  definition: AnswerDefinition,
  field: FieldPath,
  context: CompileContext,
  encoder?: BodyEncoder,
): Promise<Answerer> {
  const site = { field, context };
  const { soap } = definition;
  const speaksSoap = Boolean(encoder ?? soap);
  const [parts, guard, encode] = await allOrEveryError([
    compileParts(definition, site),
    compileGuard(definition, site, speaksSoap),
    encoder ?? (soap ? atField([...field, 'soap'], () => soapEncoder(soap)) : undefined),
  ]);
  const response = derivedPart([...parts.headers, parts.body, encode && PER_CALL], (scope) =>
    buildReply(parts, encode, scope),
  );
  return {
    heavy: response.heavy || Boolean(guard?.heavy),
    counted: false,
    streamsRequest: false,
    answer(input) {
      const scope = new CallScope(input);
      try {
        const reasons = guard?.value(scope);
        if (!reasons?.length) return response.value(scope);
        const reply = invalidReply(input.request, context.mockName, reasons, speaksSoap);
        return { reply, notes: { validationErrors: reasons } };
      } catch (error) {
        const message =
          error instanceof ScriptError ? error.message : `mock "${context.mockName}": ${messageOf(error)}`;
        return failureAnswer(input.request, message, speaksSoap);
      }
    },
  };
}
