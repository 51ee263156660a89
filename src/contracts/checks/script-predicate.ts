import { RESPONSE_VIEWS } from '../format/provider-response.js';
import { FieldError, TextSyntaxError } from '../../base/errors.js';
import { compileFunction } from '../../sandbox/compile/compile-function.js';

const GETTERS = RESPONSE_VIEWS.map((name) => `get ${name}() { return $req.${name}; }`).join();

/** What a request cannot carry reaches the sandbox in its URL. */
export const scriptUrl = (status: number, contextJson: string): string => `/${status}?${contextJson}`;

/** A predicate that hands a response to the script. The script keeps its line numbers. */
export function scriptPredicate(script: string): string {
  try {
    const context = "JSON.parse($req.url.slice($req.url.indexOf('?') + 1))";
    return `($req) => (${compileFunction(script)}\n)({ status: Number($req.path[0]), ${GETTERS} }, ${context})`;
  } catch (error) {
    if (!(error instanceof TextSyntaxError)) throw error;
    throw new FieldError([], error.message.replace('req => req.json.id', 'res => res.json.id > 0'), error);
  }
}
