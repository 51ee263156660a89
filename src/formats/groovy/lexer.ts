import type { Position } from '../../base/errors.js';
import { fail, KEYWORDS, refuse, type Token } from './token.js';

const NAME = /[\p{ID_Start}_$][\p{ID_Continue}$]*/uy;
const NAME_IN_TEMPLATE = /[\p{ID_Start}_]\p{ID_Continue}*/uy;
const NUMBER = /0[xX]\w*|\d[\d_]*(?:\.\d[\d_]*)?(?:[eE][+-]?\d+)?\w*/y;
const SYMBOL =
  /!in(?:stanceof)?\b|\.\.<|==~|<=>|[=!]==|\*\*=?|[?*]\.|\.[.@&]|\?[:=]|->|=~|::|&&|\|\||\+\+|--|<<=?|[-+*/%=!<>&|^]=?|[(){}[\],;:.?~@]/y;
const QUOTE = /'''|"""|['"]/y;
const SPACE = /\s+|\/\/[^\n]*/y;
const PLAIN_TEXT = /[^\\'"/$\n]+/y;
const CODE_ESCAPE = /u+[\da-fA-F]{4}|[0-3][0-7]{2}|[0-7]{1,2}/y;
const ESCAPES: Record<string, string> = { b: '\b', t: '\t', n: '\n', f: '\f', r: '\r', s: ' ', '\n': '' };
const MAX_TEMPLATE_DEPTH = 20;

/** Splits Groovy source into tokens, the last of kind `end`. @throws TextSyntaxError */
export function tokenize(source: string): Token[] {
  return new Lexer(source.replace(/\r\n?/g, '\n')).tokens(0);
}

/** After an operand `/` divides; anywhere else it opens a slashy string. */
function isOperand(token: Token | undefined, before: Token | undefined): boolean {
  if (!token) return false;
  if (token.kind === 'symbol') return [')', ']', '}', '++', '--'].includes(token.text);
  return token.kind !== 'name' || !KEYWORDS.has(token.text) || before?.text.endsWith('.') === true;
}

class Lexer {
  #offset = 0;
  #line = 1;
  #lineStart = 0;

  constructor(readonly source: string) {}

  /** Inside a template (`depth` above 0), stops at the brace that closes the interpolation. */
  tokens(depth: number): Token[] {
    const tokens: Token[] = [];
    const brackets: string[] = [];
    for (;;) {
      const startsLine = this.#skipSpace() && (brackets.at(-1) ?? '{') === '{';
      const at = this.#position();
      const closes = depth > 0 && brackets.length === 0 && this.#take('}');
      if (closes || this.#offset >= this.source.length) {
        if (depth > 0 && !closes) fail(at, 'a ${…} in a string is never closed; add }');
        tokens.push({ kind: 'end', text: '', ...at, startsLine });
        return tokens;
      }
      const content = this.#token(at, depth, isOperand(tokens.at(-1), tokens.at(-2)));
      tokens.push({ ...content, ...at, startsLine });
      if (content.kind !== 'symbol') continue;
      if ('([{'.includes(content.text)) brackets.push(content.text);
      else if (')]}'.includes(content.text)) brackets.pop();
    }
  }

  #token(at: Position, depth: number, afterOperand: boolean): Pick<Token, 'kind' | 'text' | 'parts'> {
    if (this.#take('$/')) refuse(at, 'a dollar-slashy string', 'use /…/ or triple quotes');
    const quote = this.#match(QUOTE) ?? (!afterOperand && this.#take('/') ? '/' : undefined);
    if (quote) return this.#string(quote, at, depth);
    const name = this.#match(NAME);
    if (name) return { kind: 'name', text: name };
    const number = this.#match(NUMBER);
    if (number) return { kind: 'number', text: number };
    const symbol = this.#match(SYMBOL);
    if (symbol) return { kind: 'symbol', text: symbol };
    const character = String.fromCodePoint(this.source.codePointAt(this.#offset) ?? 0);
    return fail(at, `unexpected character ${JSON.stringify(character)}; remove it, or put it in quotes`);
  }

  #string(quote: string, start: Position, depth: number): Pick<Token, 'kind' | 'text' | 'parts'> {
    const parts: (string | Token[])[] = [];
    let text = '';
    for (;;) {
      text += this.#match(PLAIN_TEXT) ?? '';
      if (this.#take(quote)) break;
      const at = this.#position();
      const character = this.#character();
      if (character === '' || (character === '\n' && (quote === "'" || quote === '"'))) {
        fail(start, `this string is never closed; add ${quote}`);
      }
      const code = character === '$' && !quote.startsWith("'") && this.#interpolation(quote, at, depth);
      if (code) {
        parts.push(text, code);
        text = '';
      } else if (character !== '\\') text += character;
      else if (quote === '/') text += this.#take('/') ? '/' : character;
      else text += this.#escape(at);
    }
    return parts.length ? { kind: 'template', text: '', parts: [...parts, text] } : { kind: 'string', text };
  }

  #escape(at: Position): string {
    const code = this.#match(CODE_ESCAPE);
    if (code) return String.fromCharCode(code[0] === 'u' ? parseInt(code.slice(-4), 16) : parseInt(code, 8));
    const character = this.#character();
    if (`\\'"$`.includes(character)) return character;
    return ESCAPES[character] ?? fail(at, `\\${character} is not an escape; write \\\\ for a backslash`);
  }

  #interpolation(quote: string, at: Position, depth: number): Token[] | undefined {
    if (this.#take('{')) {
      if (depth >= MAX_TEMPLATE_DEPTH) fail(at, 'strings are nested too deeply; use variables');
      return this.tokens(depth + 1);
    }
    const tokens: Token[] = [];
    const push = (kind: Token['kind'], text: string, position = this.#position()): number =>
      tokens.push({ kind, text, ...position, startsLine: false });
    while (this.#nameAt(this.#offset)) {
      const position = this.#position();
      push('name', this.#match(NAME_IN_TEMPLATE) ?? '', position);
      if (!this.#nameAt(this.#offset + 1) || !this.#take('.')) break;
      push('symbol', '.');
    }
    if (tokens.length > 0) push('end', '');
    else if (quote !== '/')
      fail(at, 'a $ in double quotes needs a name or {…} after it; write \\$ for the sign');
    return tokens.length > 0 ? tokens : undefined;
  }

  #nameAt(offset: number): boolean {
    NAME_IN_TEMPLATE.lastIndex = offset;
    return NAME_IN_TEMPLATE.test(this.source);
  }

  /** Skips comments too, and says whether the line changed. */
  #skipSpace(): boolean {
    const line = this.#line;
    for (;;) {
      if (this.#match(SPACE)) continue;
      if (!this.source.startsWith('/*', this.#offset)) return this.#line > line;
      const end = this.source.indexOf('*/', this.#offset + 2);
      if (end < 0) fail(this.#position(), 'this comment is never closed; add */');
      this.#advance(this.source.slice(this.#offset, end + 2));
    }
  }

  #position(): Position {
    return { line: this.#line, column: this.#offset - this.#lineStart + 1 };
  }

  #character(): string {
    return this.#advance(this.source.charAt(this.#offset));
  }

  #take(text: string): boolean {
    return this.source.startsWith(text, this.#offset) && this.#advance(text) !== '';
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#offset;
    const text = pattern.exec(this.source)?.[0];
    return text === undefined ? undefined : this.#advance(text);
  }

  #advance(text: string): string {
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) {
      this.#line++;
      this.#lineStart = this.#offset + at + 1;
    }
    this.#offset += text.length;
    return text;
  }
}
