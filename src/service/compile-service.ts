import { allOrEveryError, atField, FieldError, type FieldPath, messageOf } from '../base/errors.js';
import { listOf } from '../base/list-of.js';
import type { MockRequest } from '../http/request.js';
import { type Json, stringifyJson } from '../json/json.js';
import { allMatchers } from '../match/combine-matchers.js';
import type { Matcher } from '../match/matcher.js';
import type { StoredMock } from '../model/mock-definition.js';
import { type AnswerDefinition, givesBody } from '../model/response-definition.js';
import type { Answer, Answerer, AnswerInput } from '../respond/answer.js';
import { compileAnswer, type ServiceRules } from '../respond/compile-answer.js';
import type { CompileContext, ScriptId } from '../sandbox/compile-context.js';
import { nameFor, operationAnswers, withScript } from './operation-answers.js';
import { type ServiceDescription, unknownName } from './service-description.js';

export interface Service extends Pick<
  ServiceDescription,
  'documents' | 'payloadFit' | 'otherMethods' | 'input'
> {
  readonly matcher?: Matcher;
  readonly answerer: Answerer;
}

/** Compiles the fields that mean the same for every kind of description. */
export async function compileService(
  description: ServiceDescription,
  definition: StoredMock,
  context: CompileContext,
): Promise<Service> {
  const rules = await rulesOf(description, definition, context);
  const { builtIn } = description;
  const builtInScript = builtIn && (await context.script([builtIn.field], 'response', builtIn.script));

  function compile(own: AnswerDefinition, field: FieldPath, handler?: ScriptId): Promise<Answerer> {
    const isLeftToUs =
      handler === undefined && !givesBody(own) && !own.responses && (own.statusCode ?? 200) < 300;
    const script = isLeftToUs ? builtInScript : handler;
    const [scripted, ownContext] = script === undefined ? [own, context] : withScript(own, script, context);
    return compileAnswer(
      scripted,
      field,
      ownContext,
      isLeftToUs && builtIn ? { ...rules, encode: builtIn.encode } : rules,
    );
  }

  // The mock's own fields come first, so that a fault in one is not reported again for each operation.
  const [usual, answers] = await allOrEveryError([
    compile(definition, []),
    operationAnswers(description, definition, context),
    atField([], () => checkOperations(description, definition, context)),
  ]);
  const answerers = new Map(
    await allOrEveryError(
      answers.map(async ({ name, written, own, handler }) => {
        const answerer = await compile(inherited(definition, own), ['operations', written], handler);
        if (!answerer.counted) return [name, answerer] as const;
        throw new FieldError(
          ['operations', written, 'responses'],
          `a sequence counts every call of its mock; move it to a mock of its own with "operation: ${name}"`,
        );
      }),
    ),
  );

  const answererFor = (operation = ''): Answerer => answerers.get(operation) ?? usual;

  function byOperation<T extends Answer | undefined>(
    { request }: AnswerInput,
    step: (answerer: Answerer) => T,
  ): T {
    const operation = description.operationFor(request)?.name;
    const answer = step(answererFor(operation));
    return answer && operation !== undefined ? { ...answer, notes: { ...answer.notes, operation } } : answer;
  }

  return {
    matcher: allMatchers([operationMatcher(description, definition.operation)], context.inWorker),
    documents: description.documents,
    payloadFit: description.payloadFit,
    otherMethods: description.otherMethods,
    input: description.input,
    answerer: {
      needsWorker: true,
      readsBody: true,
      counted: usual.counted,
      streamsRequest: false,
      validate: (input) => byOperation(input, (answerer) => answerer.validate(input)),
      respond: (input) => byOperation(input, (answerer) => answerer.respond(input)),
      soleScript: (request) => answererFor(description.operationFor(request)?.name).soleScript?.(request),
    },
  };
}

async function rulesOf(
  description: ServiceDescription,
  { validate = true, validateResponses = false }: StoredMock,
  context: CompileContext,
): Promise<ServiceRules> {
  const validates = validate || validateResponses;
  if (validates) context.checkInWorker();
  const validator = validates && context.inWorker ? await description.validator() : undefined;
  return {
    speaksSoap: description.speaksSoap,
    violations(request) {
      const operation = validate && description.operationFor(request);
      return operation && validator ? validator.request(operation, request) : [];
    },
    refusal(request, reasons) {
      const operation = description.operationFor(request);
      return operation && description.refusal?.(operation, reasons, request);
    },
    encode(output, request) {
      const operation = description.operationFor(request);
      const encoded = description.encode(operation, output, request);
      if (!operation || !validator || !validateResponses) return encoded;
      const violations = validator.response(operation, encoded, request, output);
      if (violations.length === 0) return encoded;
      throw new Error(
        `the response to ${operation.name} breaks the ${description.words.file}: ${violations.join('; ')}`,
      );
    },
  };
}

/** An operation keeps the mock's behaviour, such as its delay or its chaos, but not what the mock answers. */
function inherited(mock: AnswerDefinition, own: AnswerDefinition): AnswerDefinition {
  const { responseHeaders, template, delay, chaos, callback, cors, print, require, requirements, invalid } =
    mock;
  return {
    ...{ responseHeaders, template, delay, chaos, callback, cors, print, require, requirements, invalid },
    ...(own.proxy === undefined && {
      trailers: mock.trailers,
      connection: mock.connection,
      compress: mock.compress,
    }),
    replyTo: mock.replyTo,
    ...own,
    headers: { ...mock.headers, ...own.headers },
    cookies: { ...mock.cookies, ...own.cookies },
  };
}

/** Passes calls of one operation, or of any that the service has. */
function operationMatcher(description: ServiceDescription, written: string | undefined): Matcher {
  const { operations, words, speaksSoap, pathParams } = description;
  const only = written === undefined ? undefined : nameFor(description, written);
  const test = (request: MockRequest): boolean => {
    const operation = description.operationFor(request);
    return operation !== undefined && (only === undefined || only === operation.name);
  };
  return {
    needsWorker: false,
    needsBody: speaksSoap,
    test,
    captures: pathParams,
    explain(request) {
      if (test(request)) return [];
      const expected =
        only ??
        (operations.size > 0 ? `one of ${listOf(operations.keys())}` : `none, as the ${words.file} has none`);
      const actual = description.operationFor(request)?.name ?? description.describeCall(request);
      return [{ check: words.operation, expected, actual }];
    },
  };
}

/** Finds now what would otherwise fail at the first call. @throws every fault found. */
function checkOperations(
  description: ServiceDescription,
  definition: StoredMock,
  context: CompileContext,
): void {
  const { operation: only, operations = {} } = definition;
  const errors: FieldError[] = [];
  const check = (
    written: string,
    nameField: FieldPath,
    { body }: AnswerDefinition,
    field: FieldPath,
  ): void => {
    const name = nameFor(description, written);
    if (!description.operations.has(name)) {
      const lacking = `the ${description.words.file} has no operation`;
      const known = [...description.operations.keys(), ...(description.aliases?.keys() ?? [])];
      errors.push(unknownName(nameField, lacking, name, known));
    } else if (body !== undefined && body !== '') {
      const fault = bodyFault(description, name, body, context);
      if (fault) errors.push(new FieldError([...field, 'body'], fault));
    }
  };

  if (only !== undefined) check(only, ['operation'], definition, []);
  for (const [name, answer] of Object.entries(operations)) {
    const field = ['operations', name];
    check(name, field, answer, field);
    if (only === undefined || nameFor(description, name) === nameFor(description, only)) continue;
    const remedy = 'remove "operation", or move this to a mock of its own';
    errors.push(new FieldError(field, `this mock answers only ${only}; ${remedy}`));
  }
  if (errors.length > 0) throw new AggregateError(errors);
}

/** Why no operation of this name can send the body. */
function bodyFault(
  description: ServiceDescription,
  name: string,
  body: Json,
  context: CompileContext,
): string | undefined {
  const variants = description.operations.get(name) ?? [];
  if (variants.every(({ output }) => !output)) return 'a one-way operation sends no body; remove it';
  const text = stringifyJson(body);
  // A template's values are not known yet.
  if (!description.checkBody || typeof body === 'string' || text.includes('{{')) return undefined;
  // The schema's patterns can be slow, so only a worker tries them.
  context.checkInWorker();
  if (!context.inWorker) return undefined;
  let fault: string | undefined;
  for (const operation of variants) {
    try {
      description.checkBody(operation, { kind: 'json', text });
      return undefined;
    } catch (error) {
      fault ??= messageOf(error);
    }
  }
  return fault;
}
