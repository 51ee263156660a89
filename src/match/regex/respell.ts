const CLASSES: Record<string, string> = {
  alnum: '0-9A-Za-z',
  alpha: 'A-Za-z',
  ascii: '\\x00-\\x7F',
  blank: '\\t ',
  cntrl: '\\x00-\\x1F\\x7F',
  digit: '0-9',
  graph: '\\x21-\\x7E',
  lower: 'a-z',
  print: '\\x20-\\x7E',
  punct: '\\x21-\\x2F\\x3A-\\x40\\x5B-\\x60\\x7B-\\x7E',
  space: '\\t-\\r ',
  upper: 'A-Z',
  word: '0-9A-Za-z_',
  xdigit: '0-9A-Fa-f',
};

const TOKEN =
  /\\Q.*?(?:\\E|$)|\\[pPxu]\{[^}]*\}|\\u[\dA-Fa-f]{4}|\\.|\[:\w+:\]|\[\^?|\(\?P[<]|\(\?P=\w+\)|\{\d+(?:,\d*)?\}|./gsu;

export const quoteRegex = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** Rewrites the JavaScript and Java spellings that RE2 lacks. */
export function respellForRe2(source: string): string {
  // A pair of escaped surrogates is one character.
  const joined = source.replace(/\\\\|\\u(d[89ab]\w\w)\\u(d[c-f]\w\w)/gi, (all, high?: string, low = '') =>
    high ? String.fromCharCode(parseInt(high, 16), parseInt(String(low), 16)) : all,
  );
  return respell(joined, (token, inClass) => {
    if (token.startsWith('\\u') && token.length > 2) return `\\x{${token.slice(2).replace(/[{}]/g, '')}}`;
    return token === '\\Z' && !inClass ? '(?:\\n?\\z)' : token;
  });
}

const NATIVE: Record<string, string> = {
  '(?P<': '(?<',
  '\\A': '(?<![^])',
  '\\z': '(?![^])',
  '\\Z': '(?=\\n?(?![^]))',
  '{': '\\{',
  '}': '\\}',
  ']': '\\]',
};

/** Rewrites Go and Java spellings for JavaScript's own engine, in its Unicode mode. */
export function respellForNative(source: string): string {
  return respell(source, (token, inClass) => {
    if (token.startsWith('\\Q')) return Array.from(token.slice(2).replace(/\\E$/, ''), codePoint).join('');
    if (token.startsWith('\\x{')) return `\\u${token.slice(2)}`;
    if (/^\\[^\dA-Za-z]$/su.test(token)) return codePoint(token.slice(1));
    if (inClass) return CLASSES[/^\[:(\w+):\]$/.exec(token)?.[1] ?? ''] ?? token;
    return token.startsWith('(?P=') ? `\\k<${token.slice(4, -1)}>` : (NATIVE[token] ?? token);
  });
}

const codePoint = (char: string): string => `\\u{${char.codePointAt(0)?.toString(16)}}`;

function respell(source: string, rewrite: (token: string, inClass: boolean) => string): string {
  let inClass = false;
  return source.replace(TOKEN, (token) => {
    if (token === (inClass ? ']' : '[') || (!inClass && token === '[^')) {
      inClass = !inClass;
      return token;
    }
    const [, letter, name = ''] = /^\\([pP])\{(\w+)\}$/.exec(token) ?? [];
    const range = Object.hasOwn(CLASSES, name.toLowerCase()) ? CLASSES[name.toLowerCase()] : undefined;
    if (range && !inClass) return `[${letter === 'P' ? '^' : ''}${range}]`;
    return range && letter === 'p' ? range : rewrite(token, inClass);
  });
}
