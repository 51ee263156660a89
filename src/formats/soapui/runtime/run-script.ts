import { messageOf, TextSyntaxError } from '../../../base/errors.js';
import { rememberRecent } from '../../../base/remember-recent.js';
import { createRuntime } from '../../groovy/runtime/create-runtime.js';
import { lineOf, type ScriptKind, translateScript } from '../script/translate-script.js';
import { EXTENSIONS } from './extensions.js';

type Compiled = (runtime: unknown, variable: (name: string) => unknown) => unknown;

const LONGEST_REMEMBERED = 64 * 1024;
const runtime = createRuntime(EXTENSIONS);

// Translated here and not when the mock is added, since `${=1 + ${count}}` is code only once it is expanded.
const compiled = rememberRecent((key): Compiled => {
  const code = translateScript(...(JSON.parse(key) as Parameters<typeof translateScript>));
  // oxlint-disable-next-line no-eval -- this code runs inside the isolate
  return (0, eval)(code) as Compiled;
}, LONGEST_REMEMBERED);

export function runGroovy(
  source: string,
  kind: ScriptKind,
  language: string | undefined,
  variable: (name: string) => unknown,
): unknown {
  return compiled(JSON.stringify([source, kind, language ?? 'Groovy']))(runtime, variable);
}

/** An error whose message says where it happened. */
export class ScriptFailure extends Error {
  static of(script: string, error: unknown): ScriptFailure {
    if (error instanceof ScriptFailure) return error;
    if (error instanceof TextSyntaxError)
      return new ScriptFailure(`${script} cannot run: line ${error.line}: ${error.message}`);
    const line = lineOf(error as Error);
    return new ScriptFailure(`${script} failed${line ? ` at line ${line}` : ''}: ${messageOf(error)}`);
  }
}
