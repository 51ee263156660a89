import { atField, FieldError } from '../base/errors.js';
import type { MockRequest } from '../http/request.js';
import { percentDecode } from '../http/url-parts.js';
import type { StoredMock } from '../model/mock-definition.js';
import { plainEncoder } from '../respond/body/plain-encoder.js';
import type { CompileContext } from '../sandbox/compile-context.js';
import type { ServiceDescription } from '../service/service-description.js';
import type { ApiRuntime } from './api-runtime.js';
import type { Api, Operation } from './read/api.js';
import { readApi } from './read/read-api.js';
import { rememberScript } from './remember/remember-script.js';
import type { Fault } from './request/check-request.js';
import { type Route, Router } from './router.js';

const PLAN = { library: 'openapi-input', json: '' };
const LONGEST_SHOWN = 200;
const MOST_WARNINGS = 50;

/** The service that a mock's OpenAPI file describes. Mocks that are added together share the costly parts. */
export async function describe(
  path: string,
  definition: StoredMock,
  context: CompileContext,
): Promise<ServiceDescription<Operation>> {
  const { locations, remember = false, validate = true } = definition;
  const { files } = context;
  if (definition.soap) throw new FieldError(['soap'], 'does not go with openapi; remove one of them');
  const api = await atField(['openapi'], () => readApi(path, files, locations));
  const key = JSON.stringify([path, locations]);
  const { operations, aliases } = await files.shared(`openapi names ${key}`, () => {
    // Of many mocks on one file, only the first reports what is wrong with it.
    if (!context.inWorker) for (const warning of warningsOf(api)) context.warn(['openapi'], warning);
    return {
      operations: new Map(api.operations.map((each) => [each.name, [each]])),
      aliases: new Map(api.operations.flatMap(({ name, route }) => (name === route ? [] : [[route, name]]))),
    };
  });
  const router = await files.shared(
    `openapi router ${key} ${definition.path}`,
    () => new Router(api.operations, definition.path),
  );
  // The main process never calls on it.
  const runtime = (context.inWorker &&
    (await files.shared(
      `openapi runtime ${key}`,
      async () => new (await import('./api-runtime.js')).ApiRuntime(api),
    ))) as ApiRuntime;

  const routeOf = (request: MockRequest): Route => router.routeOf(request) as Route;
  const faultsOf = (request: MockRequest): Fault[] =>
    validate ? runtime.faults(routeOf(request), request) : [];

  return {
    words: { file: 'OpenAPI file', operation: 'operation' },
    speaksSoap: false,
    operations,
    aliases,
    operationFor: (request) => router.routeOf(request)?.operation,
    describeCall: ({ data, path: asked }) => `${data.method} ${asked.slice(0, LONGEST_SHOWN)}`,
    pathParams: (request) =>
      Object.fromEntries(
        [...(router.routeOf(request)?.rawParams ?? [])].map(([name, raw]) => [name, percentDecode(raw)]),
      ),
    otherMethods: (request) => (router.routeOf(request) ? [] : router.methodsAt(request)),
    payloadFit: (request) => router.routeOf(request) && (routeOf(request).isUnderBase ? 'exact' : 'loose'),
    input: () => ({
      plan: PLAN,
      describe: (request) =>
        router.routeOf(request) && runtime.inputCall(routeOf(request), request, remember),
    }),
    encode: (operation, output, request) =>
      operation ? runtime.encode(operation, output, request) : plainEncoder(output, request),
    refusal: (operation, reasons, request) =>
      runtime.refusal(operation, request.view(faultsOf), reasons, request),
    builtIn: remember
      ? {
          field: 'remember',
          script: String(rememberScript),
          encode: (output, request) =>
            router.routeOf(request)
              ? runtime.encodeOutcome(routeOf(request), output, request)
              : plainEncoder(output, request),
        }
      : undefined,
    validator: () =>
      Promise.resolve({
        request: (_operation, request) => request.view(faultsOf).map(({ reason }) => reason),
        response: (operation, encoded, _request, given) => runtime.checkResponse(operation, given, encoded),
      }),
  };
}

function warningsOf({ documents: { warnings } }: Api): string[] {
  const more = warnings.length - MOST_WARNINGS;
  return more > 0 ? [...warnings.slice(0, MOST_WARNINGS), `and ${more} more flaws`] : warnings;
}
