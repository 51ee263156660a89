import type { Position } from '../../base/errors.js';
import type { Expression } from './ast.js';

// Generated code holds text only as JSON strings, so it has no NUL of its own.
const MARK = '\0';

/** The position of an operator or a member lies after its left side, which may be on an earlier line. */
export function startOf(node: Expression): Expression {
  if ('target' in node) return startOf(node.target);
  if ('left' in node) return startOf(node.left);
  if ('test' in node) return startOf(node.test);
  return node.kind === 'typed' ? startOf(node.operand) : node;
}

/** Notes in generated code that what follows comes from this line of the source. */
export const fromLine = ({ line }: Position, code: string): string => `${MARK}${line}${MARK}${code}`;

/** Turns those notes into line breaks, so that an error at run time names the line of the closure. */
export function alignLines(code: string): string {
  let line = 1;
  const pieces = code.split(MARK).map((piece, index) => {
    if (index % 2 === 0) return piece;
    const breaks = Math.max(Number(piece) - line, 0);
    line += breaks;
    return '\n'.repeat(breaks);
  });
  return pieces.join('');
}
