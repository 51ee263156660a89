// What can be refused when the mock is added, so that it does not fail on a request.
import { messageOf, type Position } from '../../base/errors.js';
import type { Expression, ExpressionOf } from './ast.js';
import { checkFormat } from './runtime/java-format.js';
import { javaPattern } from './runtime/java-pattern.js';
import { own } from './runtime/methods.js';
import { OPERATORS } from './runtime/operators.js';
import { REQUEST_VIEWS } from './runtime/request.js';
import { fail, refuse } from './token.js';
import type { Vocabulary } from './vocabulary.js';

const TAKE_PATTERN = ['matches', 'split', 'replaceAll', 'replaceFirst', 'find', 'findAll'];
const BUILD_ANEW = 'XML is read-only here, so write the new document with MarkupBuilder';
const METHOD_ADVICE: Record<string, string> = {
  execute: 'a script cannot start programs, so put their output into the script',
  toURL: 'a script cannot reach the network, so put the text into the script',
  getClass: 'use instanceof',
  sprintf: 'use String.format',
  printf: 'use println with String.format',
  grep: 'use findAll',
  upto: 'use a range, as in (1..3).each',
  appendNode: BUILD_ANEW,
  replaceBody: BUILD_ANEW,
  replaceNode: BUILD_ANEW,
};

export const textOf = (node: Expression | undefined): string | undefined =>
  node?.kind === 'constant' && typeof node.value === 'string' ? node.value : undefined;

function checkLiteral(node: Expression | undefined, check: (text: string) => unknown): void {
  const text = textOf(node);
  try {
    if (text !== undefined) check(text);
  } catch (error) {
    if (node) fail(node, messageOf(error));
  }
}

export const checkPattern = (node: Expression | undefined): void => checkLiteral(node, javaPattern);
export const checkFormatArgument = (node: Expression | undefined): void => checkLiteral(node, checkFormat);

export function checkMethod(at: Position, name: string, args: Expression[], names: Vocabulary): void {
  const most = names.mostArguments(name) ?? refuse(at, `the method ${name}()`, own(METHOD_ADVICE, name));
  if (args.length > most) refuse(at, `${name}() with ${args.length} argument(s)`, `give it at most ${most}`);
  if (name === 'split' && args[0]?.kind === 'closure') refuse(at, 'split() with a closure', 'use findAll');
  if (TAKE_PATTERN.includes(name)) checkPattern(args[0]);
}

export function checkProperty(node: ExpressionOf<'property'>, isOnRequest: boolean): void {
  const name = textOf(node.name);
  if (name === undefined) return;
  if (name === 'metaClass') refuse(node, 'the property metaClass', 'assign a closure to a variable');
  if (name === '@*') refuse(node, 'the property @*', 'use attributes()');
  if (name === 'class')
    refuse(node, 'the property class', "use instanceof, or ['class'] for a key of that name");
  if (isOnRequest && !Object.hasOwn(REQUEST_VIEWS, name)) {
    fail(node, `the request has no "${name}"; use ${Object.keys(REQUEST_VIEWS).join(', ')}`);
  }
}

export function checkOperator(node: ExpressionOf<'binary'>): void {
  const { operator, left, right } = node;
  if (!Object.hasOwn(OPERATORS, operator)) refuse(node, `the operator ${operator}`, 'use == or !=');
  if (operator.endsWith('=~')) checkPattern(right);
  const isNotInteger = (end: Expression): boolean =>
    end.kind === 'constant' || (end.kind === 'number' && !/^\d{1,10}$/.test(end.text));
  if (operator.startsWith('..') && [left, right].some(isNotInteger))
    refuse(node, 'a range of anything but integers', 'use a list, or >= and <=');
}
