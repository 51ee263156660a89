import type { Check } from './check.js';
import { oneOrRepeated, scalarText, type Value, valuesOf } from './value.js';

function reshaped(check: Check, reshape: (texts: string[]) => Value): Check {
  const read = (value: Value): Value => {
    const texts = valuesOf(value).map(scalarText);
    return texts.length > 0 && texts.every((text) => text !== undefined) ? reshape(texts) : value;
  };
  return {
    expected: check.expected,
    test: (value) => check.test(read(value)),
    details: (value, label) => check.details?.(read(value), label),
  };
}

export const splitOn = (separator: string, check: Check): Check =>
  reshaped(check, (texts) =>
    oneOrRepeated(texts.flatMap((text) => text.split(separator)).map((piece) => piece.trim())),
  );

export const joinedBy = (separator: string, check: Check): Check =>
  reshaped(check, (texts) => texts.join(separator));
