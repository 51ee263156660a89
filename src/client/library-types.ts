import type { TrialRequest } from '../control/api-types.js';
import type { Verification as VerificationOf } from '../engine/verification/verification.js';
import type { MockDefinition } from '../model/mock-definition.js';
import type {
  Context,
  HeadersScript,
  PredicateScript,
  Request,
  ResponseScript,
} from '../sandbox/script-types.js';

/** TypeScript does not count a value of an interface type as JSON, so `body` takes anything here. */
type WithAnyBody<Answer> = {
  [Field in keyof Answer]: Field extends 'body'
    ? unknown
    : Field extends 'unmatched'
      ? WithAnyBody<Answer[Field]>
      : Field extends 'responses' | 'operations'
        ? EachWithAnyBody<Answer[Field]>
        : Answer[Field];
};
type EachWithAnyBody<Answers> = { [Key in keyof Answers]: WithAnyBody<Answers[Key]> };

/** Declared as a method, whose parameters TypeScript lets a script narrow, as to `Context<Cart>`. */
type Script<Signature extends (req: never, context: never) => unknown> =
  string | { script(req: Request, context: Context): ReturnType<Signature> }['script'];

/** A mock as a file holds it, but each script may also be a function. */
export type Mock = WithAnyBody<
  MockDefinition<Script<PredicateScript>, Script<ResponseScript>, Script<HeadersScript>>
>;

export type Verification = VerificationOf<Script<PredicateScript>>;

export type RequestToTry = WithAnyBody<TrialRequest>;
