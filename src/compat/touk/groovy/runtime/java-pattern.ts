const LINE_END = '\\n\\r\\x85\\u2028\\u2029';
const END_OF_INPUT = `(?=(?:\\r\\n|[${LINE_END}])?(?![^]))`;
const SPACE = ' \\t-\\r';

/** Escapes that mean a set of characters, as the inside of a character class. */
const SETS: Record<string, string> = {
  s: SPACE,
  'p{Space}': SPACE,
  'p{Blank}': ' \\t',
  'p{Lower}': 'a-z',
  'p{Upper}': 'A-Z',
  'p{Alpha}': 'a-zA-Z',
  'p{Digit}': '0-9',
  'p{Alnum}': 'a-zA-Z0-9',
  'p{XDigit}': '0-9a-fA-F',
  'p{ASCII}': '\\0-\\x7f',
  'p{Punct}': '!-\\/:-@\\[-`\\{-~',
};
const OUTSIDE_CLASS: Record<string, string> = {
  A: '(?<![^])',
  z: '(?![^])',
  Z: END_OF_INPUT,
  R: `(?:\\r\\n|[${LINE_END}\\v\\f])`,
  S: `[^${SPACE}]`,
};
const SAME_IN_JAVASCRIPT = /^(?:[dDwWSbBtnrf1-9]|[pP]\{[A-Z][a-z]?\}|[xuk].+)$/;
const PIECE =
  /\\Q[^]*?(?:\\E|$)|\\(?:[pP]\{\w+\}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|k<\w+>|[^]?)|\[\^?\]?|\{\d+(?:,\d*)?\}|&&|\(\?(?![:=!<])|[^]/gu;

const literally = (text: string): string =>
  text.replace(/[^\w]/gu, (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`);

/**
 * A Java regular expression as a JavaScript one that matches the same text; with `whole`, only all of it.
 * @throws SyntaxError for one that is invalid, or uses what JavaScript lacks.
 */
export function javaPattern(pattern: string, whole = false): RegExp {
  const [prefix = ''] = /^(?:\(\?[ismu]+\))*/.exec(pattern) ?? [];
  const reject = (reason: string): never => {
    throw new SyntaxError(`the regular expression /${pattern}/ ${reason}`);
  };
  if (prefix.includes('i') && !prefix.includes('u') && /(?![a-zA-Z])\p{Cased}/u.test(pattern)) {
    reject('has (?i), which in Java ignores the case of ASCII letters only; write (?iu)');
  }
  let source = '';
  let inClass = false;
  let previous = '';
  for (const [piece] of pattern.slice(prefix.length).matchAll(PIECE)) {
    const translated: string | undefined = inClass ? inside(piece, previous) : outside(piece, prefix);
    source += translated ?? reject(`uses ${piece}, which is not supported there`);
    inClass = inClass ? piece !== ']' : piece.startsWith('[');
    previous = piece;
  }
  const flags = `gu${['i', 's', 'm'].filter((flag) => prefix.includes(flag)).join('')}`;
  try {
    const found = new RegExp(source, flags);
    return whole ? new RegExp(`(?<![^])(?:${source})(?![^])`, flags) : found;
  } catch {
    return reject('is not valid, or has a possessive quantifier, which is not supported');
  }
}

function escape(piece: string): string | undefined {
  const name = piece.slice(1);
  if (name.startsWith('Q')) return literally(name.slice(1).replace(/\\E$/, ''));
  if (SAME_IN_JAVASCRIPT.test(name)) return piece;
  return /^[^a-z\d]$/iu.test(name) ? literally(name) : undefined;
}

function inside(piece: string, previous: string): string | undefined {
  // In Java, the hyphen of [\w-.] is itself.
  if (piece === '-' && /^\\[dwsp]/i.test(previous)) return '\\-';
  if (piece.startsWith('\\')) return SETS[piece.slice(1)] ?? escape(piece);
  return piece.startsWith('[') || piece === '&&' ? undefined : piece;
}

function outside(piece: string, flags: string): string | undefined {
  if (piece.startsWith('\\')) {
    const set = SETS[piece.slice(1)];
    return set ? `[${set}]` : (OUTSIDE_CLASS[piece.slice(1)] ?? escape(piece));
  }
  if (piece.startsWith('(?')) return undefined;
  if (piece === '$' && !flags.includes('m')) return END_OF_INPUT;
  // In Java a ] or } that closes nothing is itself.
  return piece.endsWith(']') || piece === '}' ? `${piece.slice(0, -1)}\\${piece.at(-1)}` : piece;
}
