import type { Program } from 'acorn';
import { TextSyntaxError } from '../../base/errors.js';
import { freeVariables } from '../../sandbox/compile/free-variables.js';
import { parseJavaScript } from '../../sandbox/compile/strip-types.js';
import { BUILT_INS } from './runtime/built-ins.js';

const OPENING = '(request) => {';
const NASHORN = /^(Java|JavaImporter|Packages|java|javax|load|loadWithNewGlobal)$/;

/** Turns the body of a function into a function that strict mode runs as Nashorn would. */
export function javaScriptTemplate(source: string, fail: (message: string) => undefined): string | undefined {
  // It is not indented, which would change a string that runs over several lines.
  const code = `${OPENING}\n${source.replaceAll('\r\n', '\n')}\n}`;
  let program: Program;
  try {
    program = parseJavaScript(code);
  } catch (error) {
    if (!(error instanceof TextSyntaxError)) throw error;
    return fail(`line ${error.line - 1}, column ${error.column}: ${error.message}`);
  }
  const free = freeVariables(program);
  const undeclared = new Set(free.filter(({ isAssigned }) => isAssigned).map(({ node }) => node.name));
  const read = new Set(free.map(({ node }) => node.name).filter((name) => !undeclared.has(name)));
  const java = [...read].find((name) => NASHORN.test(name));
  if (java) return fail(`uses ${java}, and no Java code can be run; write that part in JavaScript`);

  // Each use of a built-in gives a new value.
  const rewritten = free
    .filter(({ node }) => read.has(node.name) && Object.hasOwn(BUILT_INS, node.name))
    .reduceRight((text, { node: { name, start, end } }) => {
      const key = isShorthand(program, start) ? `${name}: ` : '';
      return `${text.slice(0, start)}${key}$mockserver.builtIns.${name}()${text.slice(end)}`;
    }, code);
  const declarations = [...undeclared, ...(read.has('print') ? ['print = console.log'] : [])];
  return declarations.length > 0
    ? `${OPENING} var ${declarations.join(', ')};${rewritten.slice(OPENING.length)}`
    : rewritten;
}

/** Whether the name at `offset` is written as in `{ uuid }`. */
function isShorthand(node: unknown, offset: number): boolean {
  if (typeof node !== 'object' || node === null) return false;
  const {
    start = 0,
    end = Infinity,
    shorthand,
  } = node as { start?: number; end?: number; shorthand?: boolean };
  if (offset < start || offset >= end) return false;
  return shorthand === true || Object.values(node).some((child) => isShorthand(child, offset));
}
