import { type Position, TextSyntaxError } from '../../base/errors.js';
import { isFastPathOn } from '../../base/fast-paths.js';
import { rememberRecent } from '../../base/remember-recent.js';
import { shapeOf } from './script-shape.js';
import { positionAt } from './strip-types.js';
import { asPlainJavaScript, type JavaScript, toJavaScript } from './to-javascript.js';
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
  if (names && isSound(source.trimEnd(), names.provided)) return source.trimEnd();
  const prefix = prefixFor(source);
  const inSource = ({ line, column }: Position): Position => ({
    line,
    column: line === 1 ? Math.max(1, column - prefix.length) : column,
  });
  try {
    const compiled = toJavaScript(prefix + source, 'script');
    const code = extractFunction(compiled);
    if (names && !isSound(code, names.provided))
      for (const name of undefinedNames(compiled, names.provided)) names.warn({ ...name, ...inSource(name) });
    return code;
  } catch (error) {
    if (!(error instanceof TextSyntaxError)) throw error;
    const { line, column } = inSource(error);
    throw new TextSyntaxError(error.message, line, column);
  }
}

/** `function (req) {}` is no statement on its own. */
const prefixFor = (source: string): string => (STARTS_WITH_KEYWORD.test(source) ? PREFIX : '');

/** True only for one JavaScript function, with nothing around it and no undefined name. */
function isSound(script: string, provided: readonly string[]): boolean {
  const shape = isFastPathOn('script-shapes') ? shapeOf(script) : undefined;
  return shape !== undefined && isSoundShape(JSON.stringify([shape, provided]));
}

/** Generated mocks repeat a few scripts with other literals, and parsing each would take a third of their start-up. */
const isSoundShape = rememberRecent((key) => {
  const [shape, provided] = JSON.parse(key) as [string, string[]];
  const parsed = asPlainJavaScript(prefixFor(shape) + shape);
  try {
    return !!parsed && extractFunction(parsed) === shape && undefinedNames(parsed, provided).length === 0;
  } catch {
    return false; // Compiling the script itself says what is wrong, and where.
  }
});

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
