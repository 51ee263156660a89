import type { AnyNode, ExpressionStatement, Program } from 'acorn';
import { TextSyntaxError } from '../../base/errors.js';
import { freeVariables } from '../../sandbox/compile/free-variables.js';
import { parseJavaScript } from '../../sandbox/compile/strip-types.js';

const REQUEST = 'var request = { Method: $req.method, Path: $req.url, Body: $req.text, Headers: {} };';
const HEADERS = [
  'for (let at = 0; at < $req.rawHeaders.length; at += 2) {',
  '  const name = $req.rawHeaders[at].toLowerCase().replace(/(^|-)./g, (start) => start.toUpperCase());',
  "  if (name !== 'Host') request.Headers[name] = [request.Headers[name] ?? [], $req.rawHeaders[at + 1]].flat().join();",
  '}',
];

/** Turns a program whose last value is the body into a response script. */
export function templateScript(base64: string, fail: (message: string) => undefined): string | undefined {
  if (!/^[A-Za-z\d+/\s]*[=\s]*$/.test(base64)) return fail('is not base64; encode the script');
  const source = Buffer.from(base64, 'base64').toString().replaceAll('\r\n', '\n');
  let program: Program;
  try {
    program = parseJavaScript(source);
  } catch (error) {
    if (!(error instanceof TextSyntaxError)) throw error;
    return fail(`line ${error.line}, column ${error.column} of the decoded script: ${error.message}`);
  }
  const undeclared = undeclaredIn(program);
  const lines = [
    REQUEST,
    ...(/\brequest\b(?!\.(Method|Path|Body)\b)/.test(source) ? HEADERS : []),
    ...(undeclared.length > 0 ? [`var ${undeclared.join(', ')};`] : []),
  ];
  // The program is not indented, which would change a string that runs over several lines.
  return `($req) => {\n${lines.join('\n')}\n${returningLastValue(source, program).trim()}\n}`;
}

function returningLastValue(source: string, program: Program): string {
  const wrap = (
    text: string,
    { start, end, expression }: ExpressionStatement,
    around: (value: string) => string,
  ): string => {
    const value = source.slice(expression.start, expression.end);
    return (
      text.slice(0, start) +
      around(expression.type === 'SequenceExpression' ? `(${value})` : value) +
      text.slice(end)
    );
  };
  const last = program.body.at(-1);
  if (last?.type === 'ExpressionStatement') return wrap(source, last, (value) => `return String(${value});`);
  const kept = nodesOutsideFunctions(program)
    .filter((node) => node.type === 'ExpressionStatement')
    .sort((a, b) => b.start - a.start)
    .reduce((text, statement) => wrap(text, statement, (value) => `$body = ${value};`), source);
  return `var $body;\n${kept}\nreturn String($body);`;
}

/** Scripts run in strict mode, where assigning to a variable does not declare it. */
function undeclaredIn(program: Program): string[] {
  const assigned = freeVariables(program).filter(
    ({ node, isAssigned }) => isAssigned && node.name !== 'request',
  );
  return [...new Set(assigned.map(({ node }) => node.name))];
}

function nodesOutsideFunctions(node: AnyNode): AnyNode[] {
  if (node.type.includes('Function')) return [];
  const children = Object.values(node)
    .flat()
    .filter((child): child is AnyNode => typeof (child as AnyNode | null)?.type === 'string');
  return [node, ...children.flatMap(nodesOutsideFunctions)];
}
