import type { Program } from 'acorn';
import { TextSyntaxError } from '../../model/errors.js';
import { parseJavaScript, stripTypes } from './strip-types.js';

/** `f<T>(x)` is valid JavaScript too, with another meaning. */
const MAY_HOLD_TYPE_ARGUMENTS = /[^=]>\s*[(`]/;
const STARTS_WITH_KEYWORD = /^(?:\s|\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*(?:async\s+)?function\b/;
const PREFIX = 'export default ';

/**
 * Turns a script's source into a JavaScript function expression with the same line numbers, and runs none of it.
 * @throws TextSyntaxError
 */
export function compileFunction(source: string): string {
  // `function (req) {}` is no statement on its own.
  const prefix = STARTS_WITH_KEYWORD.test(source) ? PREFIX : '';
  try {
    return extractFunction(...parseAsJavaScriptOrTypeScript(prefix + source));
  } catch (error) {
    if (!(error instanceof TextSyntaxError) || error.line > 1) throw error;
    throw new TextSyntaxError(error.message, 1, Math.max(1, error.column - prefix.length));
  }
}

function parseAsJavaScriptOrTypeScript(source: string): [string, Program] {
  if (!MAY_HOLD_TYPE_ARGUMENTS.test(source)) {
    try {
      return [source, parseJavaScript(source)];
    } catch {
      // It has types or a fault. Most scripts have neither, and never load the slower TypeScript parser.
    }
  }
  const code = stripTypes(source, { asCommonJs: false });
  return [code, parseJavaScript(code)];
}

function extractFunction(code: string, program: Program): string {
  const [statement, extra] = program.body.filter(({ type }) => type !== 'EmptyStatement');
  const node =
    statement?.type === 'ExpressionStatement'
      ? statement.expression
      : statement?.type === 'ExportDefaultDeclaration'
        ? statement.declaration
        : undefined;
  const isFunction = node?.type.includes('Function') && !('generator' in node && node.generator);
  const linesBefore = (offset = 0): string[] => code.slice(0, offset).split('\n');
  if (!node || !isFunction || extra) {
    const lines = linesBefore((isFunction ? extra : statement)?.start);
    const message = 'a script must be one function, such as req => req.json.id; put shared code in imports';
    throw new TextSyntaxError(message, lines.length, (lines.at(-1)?.length ?? 0) + 1);
  }
  return '\n'.repeat(linesBefore(node.start).length - 1) + code.slice(node.start, node.end);
}
