import { add, bitAnd, bitOr, bitXor, divide, multiply, power, remainder, subtract } from './arithmetic.js';
import { compare, equal, isCase, mapOf, setOf } from './comparison.js';
import { javaPattern } from './java-pattern.js';
import { Matcher, Pattern } from './matcher.js';
import { isNumeric, type Numeric } from './numbers.js';
import {
  collectionItems,
  groovyText,
  JavaObject,
  javaText,
  needInt,
  Range,
  StringBuilder,
  unsupported,
} from './values.js';

type Operator = (left: unknown, right: unknown) => unknown;

const ownOperator = (symbol: string, left: unknown, right: unknown): unknown =>
  (left instanceof JavaObject ? left.operate?.(symbol, right) : undefined) ??
  unsupported(symbol, left, right);

const numeric =
  (symbol: string, operate: (left: Numeric, right: Numeric) => Numeric, otherwise?: Operator): Operator =>
  (left, right) =>
    isNumeric(left) && isNumeric(right)
      ? operate(left, right)
      : (otherwise?.(left, right) ?? ownOperator(symbol, left, right));

const logical =
  (operate: (left: boolean, right: boolean) => boolean): Operator =>
  (left, right) =>
    typeof left === 'boolean' && typeof right === 'boolean' ? operate(left, right) : undefined;

/** A Set stays a Set, and any other collection gives a List. */
export const sameKindAs = (model: unknown, items: unknown[]): unknown =>
  model instanceof Set ? setOf(items) : items;

export const plus = numeric('+', add, (left, right) => {
  const isText = typeof left === 'string' || left instanceof StringBuilder;
  if (isText || (typeof right === 'string' && (left === null || isNumeric(left)))) {
    return groovyText(left) + groovyText(right);
  }
  if (left instanceof Map) return right instanceof Map ? mapOf(right, new Map(left)) : undefined;
  const items = collectionItems(left);
  return items && sameKindAs(left, [...items, ...(collectionItems(right) ?? [right])]);
});

export const minus = numeric('-', subtract, (left, right) => {
  if (typeof left === 'string') {
    if (!(right instanceof Pattern)) return left.replace(groovyText(right), '');
    const regExp = javaPattern(right.source);
    return left.replace(new RegExp(regExp, regExp.flags.replace('g', '')), '');
  }
  const unwanted = collectionItems(right) ?? [right];
  const kept = collectionItems(left)?.filter((item) => !unwanted.some((other) => equal(item, other)));
  return kept && sameKindAs(left, kept);
});

export function leftShift(left: unknown, right: unknown): unknown {
  if (Array.isArray(left)) left.push(right);
  else if (left instanceof Set) setOf([right], left);
  else if (left instanceof Map && right instanceof Map) mapOf(right, left);
  else if (left instanceof StringBuilder) left.text += javaText(right);
  else if (typeof left === 'string') return new StringBuilder(left + javaText(right));
  else if (typeof left === 'number') return left << needInt(right);
  else return ownOperator('<<', left, right);
  return left;
}

/** The binary operators that always evaluate both sides. */
export const OPERATORS: Readonly<Record<string, Operator>> = {
  '+': plus,
  '-': minus,
  '*': numeric('*', multiply, (left, right) => {
    if (typeof left === 'string') return left.repeat(needInt(right));
    return Array.isArray(left)
      ? Array.from({ length: needInt(right) }, () => left as unknown[]).flat()
      : undefined;
  }),
  '/': numeric('/', divide),
  '%': numeric('%', remainder),
  '**': numeric('**', power),
  '&': numeric(
    '&',
    bitAnd,
    logical((a, b) => a && b),
  ),
  '|': numeric(
    '|',
    bitOr,
    logical((a, b) => a || b),
  ),
  '^': numeric(
    '^',
    bitXor,
    logical((a, b) => a !== b),
  ),
  '<<': leftShift,
  '==': equal,
  '!=': (left, right) => !equal(left, right),
  '<': (left, right) => compare(left, right) < 0,
  '<=': (left, right) => compare(left, right) <= 0,
  '>': (left, right) => compare(left, right) > 0,
  '>=': (left, right) => compare(left, right) >= 0,
  '<=>': compare,
  in: (left, right) => isCase(right, left),
  '!in': (left, right) => !isCase(right, left),
  '=~': (left, right) => new Matcher(groovyText(left), groovyText(right)),
  '==~': (left, right) =>
    left !== null && right !== null && new Matcher(groovyText(left), groovyText(right)).matches(),
  '..': (left, right) => new Range(needInt(left), needInt(right), true),
  '..<': (left, right) => new Range(needInt(left), needInt(right), false),
};
