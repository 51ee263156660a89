import type { Matcher } from '../../match/matcher.js';
import type { CompileContext } from '../../sandbox/compile-context.js';
import { allOrEveryError, atField, FieldError, type FieldPath, messageOf } from '../../base/errors.js';
import type { StoredMock } from '../../model/mock-definition.js';
import type { Reply } from '../../http/reply.js';
import type { MockRequest } from '../../http/request.js';
import type { AnswerDefinition } from '../../model/response-definition.js';
import type { OperationDefinition } from '../../model/wsdl-definition.js';
import { soapEncoder } from '../../respond/envelope/soap-encoder.js';
import type { MessageValidator } from '../validate/message-validator.js';
import type { Wsdl } from '../wsdl/wsdl.js';
import { publishedDocument } from '../wsdl/publish.js';
import { readWsdl } from '../wsdl/read-wsdl.js';
import type { Answer, Answerer, AnswerInput } from '../../respond/answer.js';
import { compileAnswer } from '../../respond/compile-answer.js';
import { checkOperations } from './check-operations.js';
import { operationEncoder } from './operation-encoder.js';
import { operationMatcher } from './operation-matcher.js';
import { servedPorts } from './served-ports.js';

export interface WsdlMock {
  matcher: Matcher;
  answerer: Answerer;
  /** Answers `?wsdl` and its imports, in the main process. */
  documents: (request: MockRequest) => Reply | undefined;
  payloadFit: (request: MockRequest) => 'exact' | 'loose' | undefined;
}

export async function compileWsdlMock(definition: StoredMock, context: CompileContext): Promise<WsdlMock> {
  const {
    wsdl: path = '',
    locations,
    service,
    servicePort,
    operation,
    operations = {},
    soap,
    validate = true,
    validateResponses = false,
  } = definition;
  const { files } = context;
  const wsdl = await atField(['wsdl'], () => readWsdl(path, files, locations));
  const wsdlKey = JSON.stringify([path, locations]);
  const served = await files.shared(`ports ${wsdlKey} ${JSON.stringify([service, servicePort])}`, () =>
    servedPorts(wsdl, definition),
  );

  // Of many mocks on one WSDL, only the first reports what is wrong with it.
  await files.shared(`warnings ${wsdlKey}`, () =>
    wsdl.warnings.forEach((warning) => context.warn(['wsdl'], warning)),
  );
  const validator =
    validate || validateResponses
      ? await files.shared(`validator ${wsdlKey}`, () => validatorFor(wsdl, context))
      : undefined;

  const inEnvelope = await atField(['soap'], () => soapEncoder(soap || true));
  const encoder = operationEncoder(served, inEnvelope, validateResponses ? validator : undefined);
  const violations = (request: MockRequest): string[] => {
    const called = validate ? served.dispatcher.operationFor(request) : undefined;
    return (called && validator?.message(called.input, request)) ?? [];
  };
  const compile = (answer: AnswerDefinition, field: FieldPath): Promise<Answerer> =>
    compileAnswer(answer, field, context, encoder, violations);
  // The mock's own fields come first, so that a fault in one is not reported again for each operation.
  const [usual] = await allOrEveryError([
    compile(definition, []),
    atField([], () => checkOperations(definition, served, context)),
  ]);
  const answerers = new Map(
    await allOrEveryError(
      Object.entries(operations).map(async ([name, own]) => {
        const answerer = await compile(inherited(definition, own), ['operations', name]);
        if (!answerer.counted) return [name, answerer] as const;
        throw new FieldError(
          ['operations', name, 'responses'],
          `a sequence counts every call of its mock; move it to a mock of its own with "operation: ${name}"`,
        );
      }),
    ),
  );

  function byOperation<T extends Answer | undefined>(
    { request }: AnswerInput,
    step: (answerer: Answerer) => T,
  ): T {
    const operation = served.dispatcher.operationFor(request)?.name;
    const answer = step(answerers.get(operation ?? '') ?? usual);
    return answer && operation !== undefined ? { ...answer, notes: { ...answer.notes, operation } } : answer;
  }

  const here = definition.path === undefined ? [] : served.ports;
  return {
    matcher: operationMatcher(served, operation),
    documents: (request) => publishedDocument(wsdl, here, request),
    payloadFit(request) {
      if (!served.dispatcher.operationFor(request)) return undefined;
      return served.dispatcher.declaresPayload(request) ? 'exact' : 'loose';
    },
    answerer: {
      needsWorker: true,
      counted: usual.counted,
      streamsRequest: false,
      delivers: [usual, ...answerers.values()].some(({ delivers }) => delivers),
      validate: (input) => byOperation(input, (answerer) => answerer.validate(input)),
      respond: (input) => byOperation(input, (answerer) => answerer.respond(input)),
    },
  };
}

/** An operation keeps the mock's behaviour, such as its delay or its chaos, but not what the mock answers. */
function inherited(mock: AnswerDefinition, own: OperationDefinition): AnswerDefinition {
  const { responseHeaders, template, delay, chaos, callback, cors, print, require, requirements, invalid } =
    mock;
  return {
    responseHeaders,
    template,
    delay,
    chaos,
    callback,
    cors,
    print,
    require,
    requirements,
    invalid,
    ...(own.proxy === undefined && { connection: mock.connection, compress: mock.compress }),
    ...own,
    headers: { ...mock.headers, ...own.headers },
    cookies: { ...mock.cookies, ...own.cookies },
  };
}

/** Undefined in the main process, and for schemas that do not compile. */
async function validatorFor(wsdl: Wsdl, context: CompileContext): Promise<MessageValidator | undefined> {
  context.checkInWorker();
  if (!context.inWorker) return undefined;
  const { MessageValidator } = await import('../validate/message-validator.js');
  try {
    return await MessageValidator.compile(wsdl, context.xsdEngine, context.limits.depth);
  } catch (error) {
    context.warn(['wsdl'], `validation is off, because ${messageOf(error).replace(/#\d+(?=:)/g, '')}`);
    return undefined;
  }
}
