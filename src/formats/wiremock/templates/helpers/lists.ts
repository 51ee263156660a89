import { isEmpty, isNull, isNumber, neededText, textOf } from '../../../java/values.js';
import { type Helper, type Helpers, inlineError, type Use } from './helper.js';

const affixed = (text: string, { hash }: Use): string =>
  textOf(hash.prefix ?? '') + text + textOf(hash.suffix ?? '');

/** Takes a number, or text that spells a whole one. */
export function integerOf(value: unknown): number | undefined {
  if (typeof value === 'string' && !/^[+-]?\d+$/.test(value))
    throw new TypeError(`"${value}" is no whole number`);
  return isNumber(value) || typeof value === 'string' ? Math.trunc(Number(value)) : undefined;
}

function atPosition(
  list: unknown,
  { hash }: Use,
  change: (items: unknown[], at?: number) => unknown,
): unknown {
  if (!Array.isArray(list)) throw new TypeError('its value must be a list');
  const position = textOf(hash.position ?? 'end').toLowerCase();
  if (position === 'end') return change(list);
  const at = position === 'start' ? 0 : Number(position);
  if (!Number.isInteger(at)) return inlineError("position must be 'start', 'end' or an integer");
  if (at >= 0 && at <= list.length) return change(list, at);
  return inlineError(
    'position must be greater than or equal to 0 and less than or equal to the size of the list',
  );
}

const arrayJoin: Helper = (separator, use) => {
  const { params, isBlock, scope, body } = use;
  if (typeof separator !== 'string') return inlineError('Separator parameter must be a String');
  if (isNull(params[0])) return inlineError('The parameter must be list');
  const items: readonly unknown[] = Array.isArray(params[0]) ? params[0] : params;
  const texts = items.map((item) => (isBlock ? body(scope.child(item)) : neededText(item)));
  return items.length > 0 ? affixed(texts.join(separator), use) : '';
};

export const LIST_HELPERS: Helpers = {
  array: (first, { params, isBare }) => (isBare || isNull(first) ? [] : [first, ...params]),
  arrayAdd(list, use) {
    if (isNull(list)) return [];
    if (use.params.length === 0)
      return inlineError('Missing required parameter: additional value to add to list');
    return atPosition(list, use, (items, at = items.length) => items.toSpliced(at, 0, use.params[0]));
  },
  arrayRemove: (list, use) => atPosition(list, use, (items, at = -1) => items.toSpliced(at, 1)),
  arrayJoin,
  join(value, use) {
    if (isEmpty(value)) return '';
    const items: unknown[] = Array.isArray(value) ? value : [value, ...use.params.slice(0, -1)];
    return affixed(items.map((item) => textOf(item ?? '')).join(neededText(use.params.at(-1))), use);
  },
  range(value, { params }) {
    const [from, to] = [integerOf(value), integerOf(params[0])];
    if (from === undefined || to === undefined)
      return inlineError('The range helper requires both lower and upper bounds as integer parameters');
    return Array.from({ length: to - from + 1 }, (_, at) => from + at);
  },
  size(value) {
    if (isNull(value)) throw new TypeError('its value is missing');
    if (value instanceof Map) return value.size;
    return typeof value === 'string' || Array.isArray(value) ? value.length : undefined;
  },
};
