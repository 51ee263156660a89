import type { ScriptRole } from '../../../sandbox/compile-context.js';
import type { ReplyOptions } from '../../../sandbox/isolate/reply.js';
import { truth } from './comparison.js';
import { runScript } from './create-runtime.js';
import { type NativeRequest, Request } from './request.js';
import { type Closure, javaText, needMap } from './values.js';

/** The sandbox's global. An import would be this bundle's own copy, whose replies the sandbox does not know. */
declare const reply: (options: ReplyOptions) => unknown;

const headerValue = (value: unknown): string | string[] =>
  Array.isArray(value) ? value.map(javaText) : javaText(value);

/** What TouK makes of each closure's result. */
const RESULTS: Record<ScriptRole, (result: unknown) => unknown> = {
  predicate: truth,
  response: (result) => javaText(result ?? ''),
  responseHeaders: (result) =>
    Object.fromEntries(
      [...needMap(result ?? new Map())]
        .filter(([, value]) => value !== null)
        .map(([name, value]) => [javaText(name), headerValue(value)]),
    ),
};

/** Runs a closure of the request. */
export function runClosure(role: ScriptRole, request: NativeRequest, closure: Closure): unknown {
  const { result, sleptMs } = runScript(() => RESULTS[role](closure(new Request(request))));
  return sleptMs > 0 ? reply({ body: result, delay: sleptMs }) : result;
}
