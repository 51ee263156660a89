import { setForJavaScript } from './character-set.js';
import { shorthandSet } from './named-sets.js';
import type { PatternReader } from './pattern-reader.js';

/** A piece of a pattern for each engine. `re2` is undefined where RE2 cannot do it. */
export interface Spelling {
  readonly javaScript: string;
  readonly re2?: string | undefined;
}

const JAVA_LINE_ENDS = '\\n\\r\\u{85}\\u{2028}\\u{2029}';
const JAVASCRIPT_LINE_ENDS = '\\n\\r\\u{2028}\\u{2029}';
const NOT_IN_CRLF = '(?<!\\r(?=\\n))';

const forBoth = (source: string): Spelling => ({
  javaScript: source,
  re2: source.replaceAll('\\u{', '\\x{'),
});

/** Reads an anchor, a boundary, `.` or `\R`: all whose meaning depends on what ends a line or a word. */
export function readAnchorOrDot(reader: PatternReader): Spelling | undefined {
  const [token] = reader.take(/[.^$]|\\(?:[AzZGRB]|b(?!\{g))/y) ?? [];
  if (token === undefined) return undefined;
  const isJava = reader.dialect === 'java';
  const isUnix = reader.has('d');
  const ends = isUnix ? '\\n' : isJava ? JAVA_LINE_ENDS : JAVASCRIPT_LINE_ENDS;
  const outsideCrlf = isJava && !isUnix ? NOT_IN_CRLF : '';
  if (token === '.') {
    if (reader.has('s')) return { javaScript: '[^]', re2: '(?s:.)' };
    return isJava ? forBoth(`[^${ends}]`) : { javaScript: `[^${ends}]`, re2: '.' };
  }
  if (token === '\\R') {
    // Java does not count one CR LF as two line breaks.
    const whole = reader.sees(isJava ? /[*+?{]/y : /\{(?:[2-9]|\d\d)/y) ? '(?!\\r\\n)' : '';
    const spelling = forBoth(`(?:\\r\\n|${whole}[\\v\\f${JAVA_LINE_ENDS}])`);
    return whole ? { javaScript: spelling.javaScript } : spelling;
  }
  if (token === '\\b' || token === '\\B')
    return isJava || reader.has('U') ? wordBoundary(token, reader) : forBoth(token);
  if (token === '\\G' && isJava) throw new SyntaxError('\\G is not supported');
  if (token === '^' && reader.has('m'))
    return isJava
      ? { javaScript: `(?:^|(?<=[${ends}]))${outsideCrlf}(?!$)` }
      : { javaScript: `(?:^|(?<=[${ends}]))`, re2: '(?m:^)' };
  if (token === '$' && reader.has('m'))
    return { javaScript: `(?=[${ends}]|$)${outsideCrlf}`, re2: isJava ? undefined : '(?m:$)' };
  if (token === '\\Z' || (token === '$' && isJava)) {
    const { javaScript, re2 } = forBoth(isUnix ? '\\n?$' : `(?:\\r\\n|[${JAVA_LINE_ENDS}])?$`);
    // RE2 must take the line break, which is harmless only at the end of the pattern.
    const isLast = reader.sees(/(?:\)?\$|\)|)$|\|(?![^]*\))/y);
    return { javaScript: `(?=${javaScript})${isUnix ? '' : NOT_IN_CRLF}`, re2: isLast ? re2 : undefined };
  }
  return forBoth(token === '$' || token === '\\z' ? '$' : '^');
}

/** In Java 17, letters of all scripts make words, even where `\w` is ASCII. */
function wordBoundary(token: string, reader: PatternReader): Spelling {
  const word = setForJavaScript(
    (reader.has('U') && shorthandSet('w', true)) || { members: '\\p{L}\\p{Nd}_' },
  );
  const [afterWord, afterOther] = token === '\\b' ? ['!', '='] : ['=', '!'];
  return { javaScript: `(?:(?<=${word})(?${afterWord}${word})|(?<!${word})(?${afterOther}${word}))` };
}
