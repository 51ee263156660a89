import type { MockRequest } from '../http/request.js';
import { parseJson } from '../json/parse-json.js';
import { SchemaValidator } from '../match/api-schema/schema-validator.js';
import type { EncodedBody } from '../respond/body-encoder.js';
import { linesOf } from '../respond/headers/header-lines.js';
import { withHeaders } from '../respond/headers/raw-headers.js';
import type { ScriptOutput } from '../sandbox/script-runner.js';
import type { Api, Operation } from './read/api.js';
import { Memory } from './remember/memory.js';
import type { Outcome } from './remember/remember-script.js';
import { checkRequest, type Fault } from './request/check-request.js';
import { describeInput } from './request/describe-input.js';
import type { InputCall } from './request/input-call.js';
import { checkResponse } from './response/check-response.js';
import { Refusals, refusalStatus } from './response/refusal.js';
import { problem, Responder } from './response/responder.js';
import type { Route } from './router.js';
import { Sampler } from './sample/sampler.js';

/** All that runs a file's schemas, which only a worker may do. Mocks on one file share it. */
export class ApiRuntime {
  readonly #sampler = new Sampler('response');
  readonly #responder = new Responder(this.#sampler);
  readonly #refusals = new Refusals(this.#responder, this.#sampler);
  readonly #requests = new SchemaValidator({ direction: 'request' });
  #responses?: SchemaValidator;
  #memory?: Memory;

  constructor(private readonly api: Api) {}

  faults(route: Route, request: MockRequest): Fault[] {
    return checkRequest(route, request, this.#requests);
  }

  /** `reasons` may include those of the mock's own conditions, which are no `faults`. */
  refusal(
    operation: Operation,
    faults: readonly Fault[],
    reasons: readonly string[],
    request: MockRequest,
  ): EncodedBody {
    return this.#refusals.encode(operation, refusalStatus(operation.messages(), faults), reasons, request);
  }

  encode(operation: Operation, output: ScriptOutput, request: MockRequest): EncodedBody {
    return this.#responder.encode(operation, output, request);
  }

  checkResponse(operation: Operation, given: ScriptOutput, encoded: EncodedBody): string[] {
    this.#responses ??= new SchemaValidator({ direction: 'response' });
    return checkResponse(operation, given, encoded, this.#responses);
  }

  inputCall(route: Route, request: MockRequest, remembers: boolean): InputCall {
    return {
      ...describeInput(route, request),
      step: remembers ? this.#remembering.stepFor(route, request) : undefined,
    };
  }

  /** Writes what the script of `remember` gave. */
  encodeOutcome(route: Route, given: ScriptOutput, request: MockRequest): EncodedBody {
    const { operation } = route;
    if (given.body.kind !== 'json') return this.encode(operation, given, request);
    const outcome = parseJson(given.body.text) as unknown as Outcome;
    if (outcome.kind === 'missing' || outcome.kind === 'taken') {
      const [status, words] = outcome.kind === 'missing' ? [404, 'no item has'] : [409, 'another item has'];
      const reason = `${words} the id "${outcome.id?.slice(0, 200)}"`;
      const declared = this.#refusals.encode(operation, status, [reason], request);
      return declared.body === '' ? { ...declared, ...problem(status, reason) } : declared;
    }
    const output = this.#remembering.outputFor(route, outcome, given.status, request);
    const encoded = this.encode(operation, { ...output, headers: given.headers }, request);
    return {
      ...encoded,
      status: output.status,
      headers: withHeaders(encoded.headers ?? [], linesOf(output.headers ?? [])),
    };
  }

  get #remembering(): Memory {
    return (this.#memory ??= new Memory(this.api, this.#sampler));
  }
}
