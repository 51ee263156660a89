import type { ScriptRole } from '../../sandbox/compile-context.js';
import type { TranslatedScript } from '../../sandbox/script-dialect.js';
import { ClosureWriter } from './closure-writer.js';
import { EXTENSIONS } from './extensions/all.js';
import { tokenize } from './lexer.js';
import { parseClosure } from './parser.js';
import { alignLines } from './source-lines.js';
import { fail, type Token } from './token.js';
import { Vocabulary } from './vocabulary.js';

/** TouK's own refusal comes before any other fault of the script. */
function forbidExit(tokens: readonly Token[]): void {
  tokens.forEach((token, index) => {
    for (const part of token.parts ?? []) if (typeof part !== 'string') forbidExit(part);
    const calls =
      token.text === 'System' && tokens[index + 1]?.text === '.' && tokens[index + 2]?.text === 'exit';
    if (calls) fail(token, 'System.exit is forbidden');
  });
}

/**
 * A Groovy closure as a JavaScript function of the native request, and the runtime that it needs.
 * @param imports alias → Java class
 * @throws TextSyntaxError at a syntax error, and at anything outside the subset.
 */
export function translateClosure(
  source: string,
  role: ScriptRole,
  imports: Record<string, string>,
): TranslatedScript {
  const tokens = tokenize(source);
  forbidExit(tokens);
  const sleepAdvice = role === 'response' ? undefined : 'move it to the response closure';
  const names = new Vocabulary(imports, EXTENSIONS);
  const closure = new ClosureWriter(names, sleepAdvice).script(parseClosure(tokens));
  const library = names.usesExtensions ? 'groovy_full' : 'groovy';
  const code = `(($groovy) => (req) => $groovy.run("${role}", req, ${closure}))($${library})`;
  return { code: alignLines(code), library };
}
