const LONGEST_SHAPE = 4000;
const WORD_IN_QUOTES = /(['"])[\w-]+\1/g;
const WHOLE_NUMBER = /(?<=[ (:=])[1-9]\d*(?![\w.])/g;
/** Here a literal can be a syntax error: as a key with a special meaning, or in a range of a regular expression. */
const LITERALS_MAY_MATTER = /['"](?:__proto__|constructor|prototype)['"]|\/[^/[\n]*\[/;

/**
 * A script with its simple literals blanked. If that is valid JavaScript, so is the script, with the same variables.
 * Code between two strings, as in `'!'-x-'!'`, is blanked too, which leaves no valid JavaScript.
 */
export function shapeOf(script: string): string | undefined {
  if (script.length > LONGEST_SHAPE || LITERALS_MAY_MATTER.test(script)) return undefined;
  return script.replace(WORD_IN_QUOTES, '$1$1').replace(WHOLE_NUMBER, '1');
}
