import { messageOf } from '../../base/errors.js';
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
