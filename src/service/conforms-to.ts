import { FieldError } from '../base/errors.js';
import type { MockRequest } from '../http/request.js';
import { allMatchers } from '../match/combine-matchers.js';
import type { Matcher } from '../match/matcher.js';
import type { ConformsTo, StoredMock } from '../model/mock-definition.js';
import { describe } from '../openapi/openapi-service.js';
import { compileAnswer } from '../respond/compile-answer.js';
import type { CompileContext } from '../sandbox/compile-context.js';
import type { Service } from './compile-service.js';
import { nameFor } from './operation-answers.js';
import { unknownName } from './service-description.js';

/** The mock's service, or its plain answer, for valid calls only. @throws FieldError */
export async function conformingOnly(
  service: Service | undefined,
  conformsTo: ConformsTo,
  definition: StoredMock,
  context: CompileContext,
): Promise<Service> {
  const matchers = await conformanceMatchers(conformsTo, definition, context);
  return {
    ...(service ?? { answerer: await compileAnswer(definition, [], context) }),
    matcher: allMatchers(service?.matcher ? [service.matcher, ...matchers] : matchers, context.inWorker),
    // A call with another method is no valid call, so it gets no 405 either.
    otherMethods: undefined,
  };
}

/** The first passes calls of the operations, and the second those among them that are valid. */
async function conformanceMatchers(
  { openapi, operation = [] }: ConformsTo,
  { name, port }: StoredMock,
  context: CompileContext,
): Promise<Matcher[]> {
  const description = await describe(openapi, { name, port }, context).catch((error: unknown) => {
    throw error instanceof FieldError ? new FieldError(['conformsTo', ...error.field], error.message) : error;
  });
  const { operations } = description;
  const only = [operation].flat().map((written) => nameFor(description, written));
  const unknown = only.find((each) => !operations.has(each));
  if (unknown !== undefined)
    throw unknownName(['conformsTo', 'operation'], 'the OpenAPI file has no operation', unknown, [
      ...operations.keys(),
    ]);
  const validator = context.inWorker ? await description.validator() : undefined;

  const isCalled = (request: MockRequest): boolean => {
    const called = description.operationFor(request);
    return called !== undefined && (only.length === 0 || only.includes(called.name));
  };
  const violations = (request: MockRequest): string[] => {
    const called = description.operationFor(request);
    return called && validator && isCalled(request) ? validator.request(called, request) : [];
  };
  const expected = only.join(' or ') || 'one of the OpenAPI file';
  return [
    {
      needsWorker: false,
      needsBody: false,
      captures: description.pathParams,
      test: isCalled,
      explain: (request) =>
        isCalled(request)
          ? []
          : [{ check: 'operation', expected, actual: description.describeCall(request) }],
    },
    {
      needsWorker: true,
      needsBody: true,
      test: (request) => violations(request).length === 0,
      explain: (request) =>
        violations(request).map((actual) => ({ check: 'conformsTo', expected: 'a valid call', actual })),
    },
  ];
}
