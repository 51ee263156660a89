import { fail, type Token } from './token.js';

const MAX_DEPTH = 150;
const END: Token = { kind: 'end', text: '', line: 1, column: 1, startsLine: false };

/** What the parser of closures and the parser of configuration files share. */
export class TokenCursor {
  protected index = 0;
  #depth = 0;

  constructor(protected tokens: readonly Token[]) {}

  protected peek(ahead = 0): Token {
    return this.tokens[this.index + ahead] ?? this.tokens.at(-1) ?? END;
  }

  protected next(): Token {
    const token = this.peek();
    this.index++;
    return token;
  }

  /** Whether a symbol or word comes next; a string with that text does not count. */
  protected sees(text: string, ahead = 0): boolean {
    const token = this.peek(ahead);
    return token.text === text && (token.kind === 'symbol' || token.kind === 'name');
  }

  protected accept(text: string): boolean {
    if (!this.sees(text)) return false;
    this.index++;
    return true;
  }

  protected expect(text: string): Token {
    return this.sees(text) ? this.next() : this.unexpected(`"${text}"`);
  }

  protected unexpected(expected: string): never {
    const token = this.peek();
    const isText = token.kind === 'string' || token.kind === 'template';
    const found = token.kind === 'end' ? 'the end of the text' : isText ? 'a string' : `"${token.text}"`;
    fail(token, `expected ${expected}, but found ${found}`);
  }

  protected atStatementEnd(): boolean {
    return this.peek().startsLine || this.peek().kind === 'end' || this.sees(';') || this.sees('}');
  }

  /** Reads items with commas between them, and the closing bracket. */
  protected separated<T>(close: string, item: () => T): T[] {
    const items: T[] = [];
    while (!this.accept(close)) {
      items.push(item());
      if (!this.sees(close) && !this.accept(',')) this.unexpected(`"," or "${close}"`);
    }
    return items;
  }

  /** Bounds recursion, so that no input overflows the stack. */
  protected nested<T>(parse: () => T): T {
    if (++this.#depth > MAX_DEPTH) fail(this.peek(), 'this is nested too deeply; split it up');
    const result = parse();
    this.#depth--;
    return result;
  }
}
