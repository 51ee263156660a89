import { ExactNumber, isRecord, type Json } from '../../json/json.js';
import { jsonOf, viewPerDepth } from '../body/body-views.js';
import { compareNumbers, parseDecimal } from '../value/compare-numbers.js';
import { isAbsent, Unreadable } from '../value/value.js';
import { decimalOf } from './respell-json-path.js';

const TOO_DEEP = new Error('too deep');

/**
 * The body as json-p3 can walk it. It would take an ExactNumber for an object, so each becomes a plain number,
 * or a symbol of its digits where a plain number would differ from it.
 */
export const queryableView = viewPerDepth((request, depth): { plain: unknown } | Unreadable | undefined => {
  const json = jsonOf(request);
  if (isAbsent(json)) return json;
  const symbols = new Map<string, symbol>();
  const plainNumber = ({ digits }: ExactNumber): number | symbol => {
    const [exact, near] = [parseDecimal(digits), decimalOf(Number(digits))];
    if (exact && near && compareNumbers(exact, near) === 0) return Number(digits);
    return symbols.get(digits) ?? (symbols.set(digits, Symbol(digits)).get(digits) as symbol);
  };
  const copy = (value: Json, room: number): unknown => {
    if (value instanceof ExactNumber) return plainNumber(value);
    if (!Array.isArray(value) && !isRecord(value)) return value;
    if (room === 0) throw TOO_DEEP;
    if (Array.isArray(value)) return value.map((item) => copy(item, room - 1));
    return Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copy(item, room - 1)]));
  };
  try {
    return { plain: copy(json as Json, depth) };
  } catch (error) {
    if (error !== TOO_DEEP) throw error;
    return new Unreadable(`JSON that is nested more than ${depth} levels deep`);
  }
});
