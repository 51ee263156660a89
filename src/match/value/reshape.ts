import type { Check } from './check.js';
import { oneOrRepeated, scalarText, Spellings, type Value, valuesOf } from './value.js';

function reshaped(check: Check, reshape: (texts: string[]) => string[]): Check {
  const read = (value: Value): Value => {
    const texts = valuesOf(value).map(scalarText);
    if (texts.length === 0 || !texts.every((text) => text !== undefined)) return value;
    const pieces = reshape(texts);
    if (!valuesOf(value).some((each) => each instanceof Spellings)) return oneOrRepeated(pieces);
    const sent = reshape(
      valuesOf(value).map((each, at) => (each instanceof Spellings ? each.texts[1] : texts[at]) ?? ''),
    );
    // Where decoding made a separator, the pieces as sent are other pieces.
    return oneOrRepeated(
      sent.length === pieces.length
        ? pieces.map((piece, at) => new Spellings([piece, sent[at] ?? '']))
        : pieces,
    );
  };
  return {
    expected: check.expected,
    test: (value) => check.test(read(value)),
    details: (value, label) => check.details?.(read(value), label),
  };
}

export const splitOn = (separator: string, check: Check): Check =>
  reshaped(check, (texts) => texts.flatMap((text) => text.split(separator)).map((piece) => piece.trim()));

export const joinedBy = (separator: string, check: Check): Check =>
  reshaped(check, (texts) => [texts.join(separator)]);
