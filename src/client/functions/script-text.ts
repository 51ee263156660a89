import type { AnyNode, Program } from 'acorn';
import { builtIns } from '../../sandbox/compile/sandbox-globals.js';
import { parseJavaScript } from '../../sandbox/compile/strip-types.js';
import { childrenOf, isFunction } from '../../sandbox/compile/syntax-tree.js';
import { HELPERS } from '../../sandbox/script-names.js';
import { outsideReferences, type Reference } from './outside-references.js';
import { isUsedAsHelper } from './sandbox-names.js';
import { type Edit, undoToolchain, writtenName } from './undo-toolchain.js';

const CONTEXT_NAMES = [...HELPERS, 'state', 'vars', 'imports'];
const COMPILER_HELPER =
  /^(tslib_\d+\.)?__[a-z]\w*[a-zA-Z\d]$|^templateObject_\d+$|^_(asyncToGenerator|objectSpread\d?)$/;
const NODE_PATHS = ['__dirname', '__filename'];

/**
 * The source of a function, fit to run in the sandbox, where nothing around it exists.
 * @param aliases The names of the mock's `imports`.
 * @throws an error for each outside variable that it uses.
 */
export function scriptText(script: unknown, aliases: readonly string[]): string {
  const { text, program, root } = parseFunction(Function.prototype.toString.call(script));
  const edits: Edit[] = [];
  const missing = new Set<string>();
  for (const reference of outsideReferences(program, root)) {
    const undone = undoToolchain(reference);
    if (undone) edits.push(...undone);
    else if (!isProvided(reference, aliases)) missing.add(writtenName(reference));
  }
  if (missing.size > 0) throw new AggregateError([...missing].map((name) => new Error(whyMissing(name))));
  const edited = edits
    .sort((a, b) => b.start - a.start)
    .reduce(
      (source, { start, end, text: inserted }) => source.slice(0, start) + inserted + source.slice(end),
      text,
    );
  return edited.slice('('.length, -')'.length);
}

function isProvided({ name, node, ancestors }: Reference, aliases: readonly string[]): boolean {
  // Tests often keep an address in a constant called URL.
  const isBuiltIn = name !== 'URL' && builtIns().has(name);
  return isBuiltIn || aliases.includes(name) || isUsedAsHelper(name, node, ancestors[0]);
}

interface Parsed {
  /** An expression in parentheses. */
  text: string;
  program: Program;
  root: AnyNode;
}

function parseFunction(source: string): Parsed {
  const parsed = parseInParentheses(`(${source})`);
  if (parsed && isFunction(parsed.root)) return parsed;
  const inObject = `({${source}})`;
  const object = parseInParentheses(inObject)?.root;
  const [method] = object?.type === 'ObjectExpression' ? object.properties : [];
  if (method?.type === 'Property' && method.value.type === 'FunctionExpression') {
    const { async, generator, start, end } = method.value;
    const asFunction = `(${async ? 'async ' : ''}function${generator ? '*' : ''} ${inObject.slice(start, end)})`;
    const converted = parseInParentheses(asFunction);
    if (converted) return converted;
  }
  throw new Error(
    source.includes('[native code]')
      ? 'a built-in or bound function has no source to send to the server; write it out, as in req => req.text'
      : 'this function cannot stand alone, as the server needs it to; write a plain one, as in req => req.text',
  );
}

function parseInParentheses(text: string): Parsed | undefined {
  try {
    const program = parseJavaScript(text, { preserveParens: true });
    const [root] = program.body.flatMap(childrenOf).flatMap(childrenOf);
    return root && { text, program, root };
  } catch {
    return undefined;
  }
}

function whyMissing(name: string): string {
  const uses = `the function uses ${name.includes(' ') ? name : `"${name}"`}`;
  if (COMPILER_HELPER.test(name) && !NODE_PATHS.includes(name)) {
    return `${uses}, which the compiler added; compile for ES2022 or later, or give the script as a string`;
  }
  const isInSandbox = builtIns().has(name) || HELPERS.includes(name);
  if (
    (Object.hasOwn(globalThis, name) && !isInSandbox) ||
    [...NODE_PATHS, 'require', 'import()', 'import.meta'].includes(name)
  ) {
    return `${uses}, which the sandbox does not have; use only JavaScript's own globals, the helpers and "imports"`;
  }
  const variable = /^[\p{ID_Continue}$]+$/u.test(name) && name !== 'this' ? name : 'value';
  const remedy = CONTEXT_NAMES.includes(name)
    ? `for the sandbox's own, write (req, { ${name} }) => …; otherwise write the value inside the function`
    : `put a value beside the function as vars: { ${variable} }, and read it with (req, { vars }) => vars.${variable}; put code in "imports"`;
  return `${uses} from outside itself, but only its text reaches the server's sandbox; ${remedy}`;
}
