import type { Mismatch } from '../../model/mismatch.js';
import { type Check, explain, listExpected } from './check.js';
import { firstUnpaired } from './pair-up.js';
import { markScanning, type Scope, tolerates } from './scope.js';
import { show } from './show.js';
import { isAbsent, Repeated, type Value } from './value.js';

const MOST_ITEMS_EXPLAINED = 100;

function itemsOf(value: Value, { repeats }: Scope): readonly Value[] | undefined {
  if (Array.isArray(value)) return value;
  if (value instanceof Repeated) return value.values;
  return repeats && !isAbsent(value) ? [value] : undefined;
}

export function withItems(checks: readonly Check[], scope: Scope): Check {
  const anyOrder = tolerates(scope, 'ignoreOrder');
  const extra = tolerates(scope, 'ignoreExtraItems');
  if (anyOrder && checks.length > 0) markScanning(scope);
  const sizeFits = ({ length }: readonly Value[]): boolean =>
    extra ? length >= checks.length : length === checks.length;
  const unpaired = (items: readonly Value[]): number =>
    firstUnpaired(checks.length, items.length, (at, item) => (checks[at] as Check).test(items[item]));
  const order = checks.length > 1 ? (anyOrder ? ' in any order' : ' in this order') : '';
  return {
    expected: `${extra ? 'at least' : 'exactly'} [${listExpected(checks, ', ')}]${order}`,
    test(value) {
      const items = itemsOf(value, scope);
      if (!items || !sizeFits(items)) return false;
      return anyOrder ? unpaired(items) < 0 : checks.every((check, at) => check.test(items[at]));
    },
    details(value, label) {
      if (!Array.isArray(value) || !sizeFits(value)) return undefined;
      if (!anyOrder) return checks.flatMap((check, at) => explain(check, value[at], `${label}[${at}]`));
      return closestItem(checks[unpaired(value)] as Check, value, label);
    },
  };
}

/** How the item that comes nearest to `check` differs, where items have parts to tell of. */
function closestItem(check: Check, items: readonly Value[], label: string): Mismatch[] | undefined {
  let closest: Mismatch[] | undefined;
  for (const [at, item] of items.slice(0, MOST_ITEMS_EXPLAINED).entries()) {
    if (check.test(item)) return undefined;
    const details = check.details?.(item, `${label}[${at}]`);
    if (details?.length && (!closest || details.length < closest.length)) closest = details;
  }
  return closest;
}

export function every(check: Check, scope: Scope): Check {
  markScanning(scope);
  return {
    expected: `each to be ${check.expected}`,
    test: (value) => itemsOf(value, scope)?.every((item) => check.test(item)) ?? false,
    details(value, label) {
      if (!Array.isArray(value)) return undefined;
      const at = value.findIndex((item) => !check.test(item));
      return explain(check, value[at], `${label}[${at}]`);
    },
  };
}

export function some(check: Check, scope: Scope): Check {
  markScanning(scope);
  return {
    expected: `at least one to be ${check.expected}`,
    test: (value) => itemsOf(value, scope)?.some((item) => check.test(item)) ?? false,
    details: (value, label) => (Array.isArray(value) ? closestItem(check, value, label) : undefined),
  };
}

export function hasSize(size: Check, scope: Scope): Check {
  const sizeOf = (value: Value): number | undefined =>
    scope.repeats && value === undefined ? 0 : itemsOf(value, scope)?.length;
  const expected = `a size of ${size.expected}`;
  return {
    expected,
    test: (value) => sizeOf(value) !== undefined && size.test(sizeOf(value)),
    details: (value, check) =>
      sizeOf(value) ? [{ check, expected, actual: `${sizeOf(value)}: ${show(value)}` }] : undefined,
  };
}
