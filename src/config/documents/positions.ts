import type { Position } from '../../base/errors.js';

/** Turns offsets into lines and columns. The index of lines is built on first use. */
export function positionFinder(text: string): (offset: number) => Position {
  let starts: number[] | undefined;
  return (offset) => {
    starts ??= [0, ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1)];
    let [low, high] = [0, starts.length - 1];
    while (low < high) {
      const middle = Math.ceil((low + high) / 2);
      if ((starts[middle] ?? 0) <= offset) low = middle;
      else high = middle - 1;
    }
    return { line: low + 1, column: offset - (starts[low] ?? 0) + 1 };
  };
}

const BLANK_ESCAPE = /^\\[\sfnrtv_LP]$/;
const WRITTEN_CHARACTER = {
  '"': /\\(?:x\w{2}|u\w{4}|U\w{8}|[^])|[^]/g,
  "'": /''|[^]/g,
  unquoted: /[^]/g,
};

/**
 * Where a position in a string's `value` lies in the string as `written`: plain, quoted or as a block scalar.
 * Indenting and folding change only white space, so the two are aligned by counting the other characters.
 */
export function offsetInScalar(written: string, value: string, { line, column }: Position): number {
  const lines = value.split('\n');
  const before = lines.slice(0, line - 1).join('') + (lines[line - 1] ?? '').slice(0, column - 1);
  let remaining = before.replace(/\s/g, '').length;
  const quote = written[0] === '"' || written[0] === "'" ? written[0] : undefined;
  const start = quote ? 1 : /^[|>]/.test(written) ? written.indexOf('\n') + 1 : 0;
  for (const character of written.slice(start).matchAll(WRITTEN_CHARACTER[quote ?? 'unquoted'])) {
    remaining -= nonBlankLength(character[0]);
    if (remaining < 0) return start + character.index;
  }
  return written.trimEnd().length;
}

/** How much one written character or escape adds to the value, white space aside. */
function nonBlankLength(written: string): number {
  if (BLANK_ESCAPE.test(written)) return 0;
  const isCodePoint = /^\\[xuU]./.test(written);
  const meant = isCodePoint ? String.fromCodePoint(Number.parseInt(written.slice(2), 16)) : written.slice(-1);
  return meant.trim().length;
}
