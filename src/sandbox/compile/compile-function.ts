import { type Position, TextSyntaxError } from '../../base/errors.js';
import { positionAt } from './strip-types.js';
import { type JavaScript, toJavaScript } from './to-javascript.js';
import { type UndefinedName, undefinedNames } from './undefined-names.js';

const STARTS_WITH_KEYWORD = /^(?:\s|\/\/.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*(?:async\s+)?function\b/;
const PREFIX = 'export default ';

/**
 * Turns a script's source into a JavaScript function expression with the same line numbers, and runs none of it.
 * @param names Asks for a warning of each name that is neither `provided` nor a global of the sandbox.
 * @throws TextSyntaxError
 */
export function compileFunction(
  source: string,
  names?: { provided: readonly string[]; warn: (name: UndefinedName) => void },
): string {
  // `function (req) {}` is no statement on its own.
  const prefix = STARTS_WITH_KEYWORD.test(source) ? PREFIX : '';
  const inSource = ({ line, column }: Position): Position => ({
    line,
    column: line === 1 ? Math.max(1, column - prefix.length) : column,
  });
  try {
    const compiled = toJavaScript(prefix + source, 'script');
    const code = extractFunction(compiled);
    if (names)
      for (const name of undefinedNames(compiled, names.provided)) names.warn({ ...name, ...inSource(name) });
    return code;
  } catch (error) {
    if (!(error instanceof TextSyntaxError)) throw error;
    const { line, column } = inSource(error);
    throw new TextSyntaxError(error.message, line, column);
  }
}

function extractFunction({ code, program, positionOf }: JavaScript): string {
  const [statement, extra] = program.body.filter(({ type }) => type !== 'EmptyStatement');
  const node =
    statement?.type === 'ExpressionStatement'
      ? statement.expression
      : statement?.type === 'ExportDefaultDeclaration'
        ? statement.declaration
        : undefined;
  const isFunction = node?.type.includes('Function') && !('generator' in node && node.generator);
  if (!node || !isFunction || extra) {
    const { line, column } = positionOf((isFunction ? extra : statement)?.start ?? 0);
    const message = 'a script must be one function, such as req => req.json.id; put shared code in imports';
    throw new TextSyntaxError(message, line, column);
  }
  return '\n'.repeat(positionAt(code, node.start).line - 1) + code.slice(node.start, node.end);
}
