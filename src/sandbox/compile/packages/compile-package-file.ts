import type { AnyNode, Program } from 'acorn';
import { TextSyntaxError } from '../../../base/errors.js';
import { freeVariables } from '../free-variables.js';
import { parseJavaScript, positionAt, toCommonJs } from '../strip-types.js';
import { childrenOf, isFunction } from '../syntax-tree.js';
import { type JavaScript, toJavaScript } from '../to-javascript.js';
import type { UndefinedName } from '../undefined-names.js';
import type { PlaceInPackage } from './find-package.js';

const NODE_GLOBALS = /\b(?:process|Buffer|__dirname|__filename)\b/;
/** Many packages read this one, and count on a bundler to fill it in. */
const NODE_ENV = /(?<![\w$.'"`])process\.env\.NODE_ENV\b(?!\s*=[^=]|['"`])/g;

/**
 * A JavaScript file of a package, as CommonJS. What it may call later and the sandbox lacks is a warning.
 * @throws TextSyntaxError when it needs Node even to load.
 */
export function compilePackageFile(
  written: string,
  { name }: PlaceInPackage,
): JavaScript & { warnings: UndefinedName[] } {
  // In backticks, it is harmless inside a quoted string too.
  const source = written.replace(NODE_ENV, '`production`');
  // The last way is the slowest, and says best why a file cannot run.
  const compiled =
    asCommonJs(() => source) ?? asCommonJs(() => toCommonJs(source)) ?? toJavaScript(source, 'module');
  const uses = NODE_GLOBALS.test(source) ? unguardedUses(compiled.program) : [];
  const use = uses.find(({ isAtLoad }) => isAtLoad) ?? uses[0];
  if (!use) return { ...compiled, warnings: [] };
  const { line, column } = compiled.positionOf(use.offset);
  const lacking = `Node's "${use.name}", which the sandbox does not have`;
  if (use.isAtLoad)
    throw new TextSyntaxError(
      `the package "${name}" needs ${lacking}; use a package in pure JavaScript`,
      line,
      column,
    );
  const message = `a function of the package "${name}" uses ${lacking}`;
  return { ...compiled, warnings: [{ line, column, message, remedy: 'a call that reaches it will fail' }] };
}

/** Undefined for anything else. CommonJS stays as it is, and so is strict only if it says so. */
function asCommonJs(write: () => string): JavaScript | undefined {
  try {
    const code = write();
    const program = parseJavaScript(code, { sourceType: 'script', allowReturnOutsideFunction: true });
    return { code, program, positionOf: (offset) => positionAt(code, offset) };
  } catch {
    return undefined;
  }
}

interface Use {
  name: string;
  offset: number;
  isAtLoad: boolean;
}

/** The uses of Node's globals outside any `try`, in a file that never asks whether they exist. */
function unguardedUses(program: Program): Use[] {
  const free = new Set<AnyNode>(
    freeVariables(program).flatMap(({ node }) => (NODE_GLOBALS.test(node.name) ? node : [])),
  );
  const uses: Use[] = [];
  let asks = false;
  function visit(node: AnyNode, isAtLoad: boolean): void {
    if (node.type === 'UnaryExpression' && node.operator === 'typeof') asks ||= free.has(node.argument);
    if (node.type === 'Identifier' && free.has(node))
      uses.push({ name: node.name, offset: node.start, isAtLoad });
    if (node.type === 'TryStatement') return;
    const isConditional = isFunction(node) || /^(If|Conditional|Logical|PropertyDefinition)/.test(node.type);
    for (const child of childrenOf(node)) visit(child, isAtLoad && !isConditional);
  }
  if (free.size > 0) visit(program, true);
  return asks ? [] : uses;
}
