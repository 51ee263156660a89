import type { Program } from 'acorn';
import { type Position, TextSyntaxError } from '../../base/errors.js';
import { findFault, findUnsupported } from './check-typescript.js';
import { freeVariables } from './free-variables.js';
import { builtIns } from './sandbox-globals.js';
import { parseJavaScript, positionAt, stripTypes } from './strip-types.js';

/** `f<T>(x)` is valid JavaScript too, with another meaning. */
const MAY_HOLD_TYPE_ARGUMENTS = /[^=]>\s*[(`]/;
const MAY_NOT_RUN = /\bimport\s*\.\s*meta\b|\busing\s+[\w$]+\s*[=:]/;
const MAY_BE_DROPPED = /\b(?:namespace|module|declare)[\s/]|\bexport\s*\{/;

export interface JavaScript {
  /** It has the line numbers of the source. */
  code: string;
  program: Program;
  /** Where an offset in `code` is in the source. */
  positionOf: (offset: number) => Position;
}

/** Compiles a script, or a module as CommonJS, and runs none of it. @throws TextSyntaxError */
export function toJavaScript(source: string, kind: 'script' | 'module'): JavaScript {
  const plain = kind === 'script' ? asPlainJavaScript(source) : undefined;
  if (plain) return plain;
  let compiled: JavaScript;
  try {
    compiled = fromTypeScript(source, kind === 'module');
  } catch (error) {
    throw findFault(source) ?? error;
  }
  const unsupported = (MAY_BE_DROPPED.test(source) || MAY_NOT_RUN.test(source)) && findUnsupported(source);
  if (unsupported) throw unsupported;
  refuseLostAliases(source, compiled);
  return compiled;
}

/** Most scripts have no types and no fault, and never load the slower TypeScript parser. */
export function asPlainJavaScript(code: string): JavaScript | undefined {
  if (MAY_HOLD_TYPE_ARGUMENTS.test(code) || MAY_NOT_RUN.test(code)) return undefined;
  try {
    return { code, program: parseJavaScript(code), positionOf: (offset) => positionAt(code, offset) };
  } catch {
    return undefined;
  }
}

/** Sucrase keeps `import a = b.c`, but drops or renames the import of `b`. */
function refuseLostAliases(source: string, { program, positionOf }: JavaScript): void {
  for (const alias of source.matchAll(/\bimport\s+[\w$]+\s*=\s*(?!require\b)(?=[\w$])/g)) {
    const { line, column } = positionAt(source, alias.index + alias[0].length);
    const isLost = freeVariables(program).some(({ node }) => {
      const used = positionOf(node.start);
      return used.line === line && used.column === column && !builtIns().has(node.name);
    });
    if (isLost)
      throw new TextSyntaxError(
        '"import a = b.c" cannot reach this name; write "const a = b.c"',
        line,
        column,
      );
  }
}

function fromTypeScript(source: string, asCommonJs: boolean): JavaScript {
  const { code, toSource } = stripTypes(source, { asCommonJs });
  try {
    // Sucrase passes much that no engine runs, so its output is parsed again.
    const program = parseJavaScript(code, { sourceType: asCommonJs ? 'script' : 'module' });
    return { code, program, positionOf: (offset) => toSource(positionAt(code, offset)) };
  } catch (error) {
    if (!(error instanceof TextSyntaxError)) throw error;
    const { line, column } = toSource(error);
    throw new TextSyntaxError(error.message, line, column);
  }
}
