import type { ContractDefinition } from '../contracts/format/contract-definition.js';
import type { RunOptions } from '../contracts/run-suites.js';
import type { Limits } from '../base/limits.js';
import type { HeadersDefinition } from '../model/response-definition.js';
import type { TrialRequest } from '../control/api-types.js';
import type { Verification as VerificationOf } from '../engine/verification/verification.js';
import type { MockDefinition } from '../model/mock-definition.js';
import type {
  Context,
  HeadersScript,
  Message,
  PredicateScript,
  Request,
  ResponseScript,
} from '../sandbox/script-types.js';

/** TypeScript does not count a value of an interface type as JSON, so `body` and the like take any here. */
type WithAnyBody<Answer> = Answer extends string
  ? Answer
  : {
      [Field in keyof Answer]: Field extends 'body' | 'data'
        ? unknown
        : Field extends 'vars' | 'initialState'
          ? object
          : Field extends 'unmatched'
            ? WithAnyBody<Answer[Field]>
            : Field extends 'responses' | 'operations' | 'stream'
              ? EachWithAnyBody<Answer[Field]>
              : Answer[Field];
    };
type EachWithAnyBody<Answers> = { [Key in keyof Answers]: WithAnyBody<Answers[Key]> };

/** Declared as a method, whose parameters TypeScript lets a script narrow, as to `Context<Cart>`. */
type Script<Signature extends (req: never, context: never) => unknown> =
  string | { script(req: Request, context: Context): ReturnType<Signature> }['script'];

type MessageHandler = string | { script(message: Message, context: Context): unknown }['script'];

/** A mock as a file holds it, but each script may also be a function. */
export type Mock = WithAnyBody<
  MockDefinition<Script<PredicateScript>, Script<ResponseScript>, Script<HeadersScript>, MessageHandler>
>;

export type Verification = VerificationOf<Script<PredicateScript>>;

export type RequestToTry = WithAnyBody<TrialRequest>;

/** A contract as a file holds it, but its request, script and captures may also be functions. */
export type Contract = ContractDefinition<unknown>;

/** A list of contracts, or the path of a contract file or folder. */
export type Contracts = readonly Contract[] | string;

export interface ContractSettings {
  /** Sent with every request of a list of contracts. A file has its own. */
  headers?: HeadersDefinition;
  /** Where the relative paths of a list of contracts start. The default is the working folder. */
  root?: string;
  limits?: Partial<Limits>;
}

export type ContractOptions = ContractSettings & RunOptions;
