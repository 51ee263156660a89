import type { TrialRequest } from '../control/api-types.js';
import type { Verification as VerificationOf } from '../engine/verification/verification.js';
import type { MockDefinition } from '../model/mock-definition.js';
import type { HeadersScript, PredicateScript, ResponseScript } from '../sandbox/script-types.js';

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

/** A mock as a file holds it, but each script may also be a function. */
export type Mock = WithAnyBody<
  MockDefinition<string | PredicateScript, string | ResponseScript, string | HeadersScript>
>;

export type Verification = VerificationOf<string | PredicateScript>;

export type RequestToTry = WithAnyBody<TrialRequest>;
