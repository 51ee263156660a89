import { translatePattern } from '../../../match/regex/translate-pattern.js';
import { messageOf } from '../../../base/errors.js';
import { rememberRecent } from '../../../base/remember-recent.js';

const translate = rememberRecent((pattern: string) => {
  const { javaScript, flags, groups } = translatePattern(pattern, 'java');
  /** Its matches hold the pattern's own groups, and none that the translation added. */
  class JavaRegExp extends RegExp {
    override exec(text: string): RegExpExecArray | null {
      const match = super.exec(text);
      const found = match?.groups;
      if (!found) return match;
      match.splice(1, Infinity, ...groups.map((name) => found[name] as string));
      for (const name of Object.keys(found)) if (name.startsWith('$')) delete found[name];
      return match;
    }
  }
  return { javaScript, flags, JavaRegExp };
});

/**
 * A Java regular expression as a JavaScript one that matches the same text; with `whole`, only all of it.
 * @throws SyntaxError for one that is invalid, or uses what JavaScript lacks.
 */
export function javaPattern(pattern: string, whole = false): RegExp {
  try {
    const { javaScript, flags, JavaRegExp } = translate(pattern);
    return new JavaRegExp(whole ? `^(?:${javaScript})$` : javaScript, `g${flags}`);
  } catch (error) {
    throw new SyntaxError(`the regular expression /${pattern}/ cannot be used: ${messageOf(error)}`);
  }
}
