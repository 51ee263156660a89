import { FieldError, type FieldPath } from '../base/errors.js';
import { listOf } from '../base/list-of.js';
import { nearestWord } from '../base/nearest-word.js';
import type { Reply } from '../http/reply.js';
import type { MockRequest, PathParams } from '../http/request.js';
import type { BodyEncoder, EncodedBody } from '../respond/body-encoder.js';
import type { InputSource } from '../sandbox/input-plan.js';
import type { ScriptBody, ScriptOutput } from '../sandbox/script-runner.js';

export interface ServiceOperation {
  readonly name: string;
  /** Absent when the operation sends no body. */
  readonly output?: unknown;
}

/** What a mock needs of a file that describes a service, a WSDL or an OpenAPI file. It gets back only its own operations. */
export interface ServiceDescription<Operation extends ServiceOperation = ServiceOperation> {
  /** As messages call them: `WSDL` and `SOAP operation`. */
  readonly words: { readonly file: string; readonly operation: string };
  readonly speaksSoap: boolean;
  /** By name. A name can have several, such as overloads. */
  readonly operations: ReadonlyMap<string, readonly Operation[]>;
  /** Other names that a mock may call an operation by, such as `GET /orders`, each with the operation's own. */
  readonly aliases?: ReadonlyMap<string, string>;
  /** The main process runs this, several times for a call. */
  operationFor(request: MockRequest): Operation | undefined;
  /** What a call that fits no operation asked for. */
  describeCall(request: MockRequest): string;
  /** What the operation's own path took from the request, for `req.params`. */
  readonly pathParams?: (request: MockRequest) => PathParams;
  /** For a call that fits no operation: the methods with which it would. */
  readonly otherMethods?: (request: MockRequest) => readonly string[];
  /** For services that share a path: the file declares the call's payload, or knows the call only loosely. */
  readonly payloadFit?: (request: MockRequest) => 'exact' | 'loose' | undefined;
  /** Answers a request for the file itself, or for one that it imports. */
  readonly documents?: (request: MockRequest) => Reply | undefined;
  /** How scripts get `req.input`. A worker asks once for each mock whose code may read that. */
  readonly input?: () => InputSource;
  /** Writes what a mock gave in the form that the file declares. An empty body becomes a sample. */
  encode(operation: Operation | undefined, output: ScriptOutput, request: MockRequest): EncodedBody;
  /** @throws when `encode` would refuse this body. */
  checkBody?(operation: Operation, body: ScriptBody): void;
  /** The answer to an invalid request, where the file has a say in it. */
  refusal?(operation: Operation, reasons: readonly string[], request: MockRequest): EncodedBody;
  /** A script of our own, for the operations that the mock gives no answer. `field` is the one that asks for it. */
  readonly builtIn?: { readonly field: string; readonly script: string; readonly encode: BodyEncoder };
  /** For workers only. Undefined, after a warning, when the schemas do not compile. */
  validator(): Promise<ServiceValidator<Operation> | undefined>;
}

/** Says where and why a message breaks the description. */
export interface ServiceValidator<Operation> {
  request(operation: Operation, request: MockRequest): string[];
  response(operation: Operation, response: EncodedBody, request: MockRequest, given: ScriptOutput): string[];
}

/** `lacking` is the start of the message, such as `the WSDL has no service`. */
export function unknownName(
  field: FieldPath,
  lacking: string,
  name: string,
  known: readonly string[],
): FieldError {
  const nearest = nearestWord(name, known);
  const remedy = nearest ? `did you mean "${nearest}"?` : `it has ${listOf(known) || 'none'}`;
  return new FieldError(field, `${lacking} "${name}"; ${remedy}`);
}
