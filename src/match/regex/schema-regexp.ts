import { messageOf } from '../../base/errors.js';
import { linear } from './compile-regex.js';
import { translatePattern } from './translate-pattern.js';

/** A JSON Schema's `pattern`. Many in the wild, such as `\-` and `(?i)`, are not valid with the `u` flag; others need it. */
export function schemaRegExp(pattern: string): RegExp {
  try {
    return new RegExp(pattern, 'u');
  } catch {
    try {
      const { javaScript, flags } = translatePattern(pattern, 'schema');
      return new RegExp(javaScript, flags);
    } catch (error) {
      // Without the flag, an escaped letter that means nothing is that letter.
      if (/\\[AGNpPQRXZhz]/.test(pattern)) throw new Error(`pattern /${pattern}/: ${messageOf(error)}`);
      return new RegExp(pattern);
    }
  }
}

/** As `schemaRegExp`, but one that repeats a group runs on RE2 where it can: `([\w/]*)*$` would take years to refuse a URL. */
export function steadyRegExp(pattern: string): { test(text: string): boolean; toString(): string } {
  const native = schemaRegExp(pattern);
  try {
    const source = /\)[*+{]/.test(pattern) ? translatePattern(pattern, 'schema').re2?.() : undefined;
    return source === undefined ? native : { test: linear(source).test, toString: () => String(native) };
  } catch {
    return native;
  }
}
