import type { MockRequest, PathParams } from '../http/request.js';
import type { ScriptBundle } from './script-bundle.js';

/** How the isolate makes `req.input` from the request, which it parses for scripts anyway. */
export interface InputPlan {
  /** A bundle under dist/isolate whose default export is an `InputLibrary`. */
  readonly library: string;
  /** What that library needs to know of the service. Mocks with the same plan object share one copy in the isolate. */
  readonly json: string;
}

export interface InputSource {
  readonly plan: InputPlan;
  /** What the library needs to know of one call, as JSON data: its operation, say. Undefined: there is no input. */
  describe(request: MockRequest, params: PathParams): unknown;
}

const INPUT_WORDS = /\binput(?:Headers)?\b/;

/** A plan is costly for a large service, so it is made only for code that may read the input. */
export function namesInput({ scripts, modules }: ScriptBundle): boolean {
  return [...scripts, ...modules].some(({ code }) => typeof code === 'string' && INPUT_WORDS.test(code));
}
