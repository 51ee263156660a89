// What can be refused when the mock is added, so that it does not fail on a request.
import { messageOf } from '../../base/errors.js';
import type { Expression, ExpressionOf } from './ast.js';
import { checkFormat } from './runtime/java-format.js';
import { javaPattern } from './runtime/java-pattern.js';
import { mostArguments } from './runtime/methods.js';
import { OPERATORS } from './runtime/operators.js';
import { REQUEST_VIEWS } from './runtime/request.js';
import { fail, refuse } from './token.js';

const TAKE_PATTERN = ['matches', 'split', 'replaceAll', 'replaceFirst', 'find', 'findAll'];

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

export function checkMethod(node: ExpressionOf<'method'>): void {
  const { name, args } = node;
  const most = mostArguments(name) ?? refuse(node, `the method ${name}()`);
  if (args.length > most) refuse(node, `${name}() with ${args.length} argument(s)`);
  if (name === 'split' && args[0]?.kind === 'closure') refuse(node, 'split() with a closure', 'use findAll');
  if (TAKE_PATTERN.includes(name)) checkPattern(args[0]);
}

export function checkProperty(node: ExpressionOf<'property'>, isOnRequest: boolean): void {
  const name = textOf(node.name);
  if (name === undefined) return;
  if (name === 'metaClass' || name === '@*') refuse(node, `the property ${name}`);
  if (name === 'class')
    refuse(node, 'the property class', "use instanceof, or ['class'] for a key of that name");
  if (isOnRequest && !Object.hasOwn(REQUEST_VIEWS, name)) {
    fail(node, `the request has no "${name}"; use ${Object.keys(REQUEST_VIEWS).join(', ')}`);
  }
}

export function checkOperator(node: ExpressionOf<'binary'>): void {
  const { operator, left, right } = node;
  if (!Object.hasOwn(OPERATORS, operator)) refuse(node, `the operator ${operator}`);
  if (operator.endsWith('=~')) checkPattern(right);
  const isNotInteger = (end: Expression): boolean =>
    end.kind === 'constant' || (end.kind === 'number' && !/^\d{1,10}$/.test(end.text));
  if (operator.startsWith('..') && [left, right].some(isNotInteger))
    refuse(node, 'a range of anything but integers');
}
