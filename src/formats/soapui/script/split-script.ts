import type { ExpressionOf } from '../../groovy/ast.js';
import { tokenize } from '../../groovy/lexer.js';
import { parseClosure } from '../../groovy/parser.js';
import { KEYWORDS, refuse, type Token } from '../../groovy/token.js';
import { TokenCursor } from '../../groovy/token-cursor.js';

const BEFORE_METHOD = /^(?:def|void|static|final|public|private|protected|boolean|byte|int|long|double)$/;

export interface ScriptParts {
  /** Alias → Java class. */
  readonly imports: Record<string, string>;
  /** By `methodKey`. */
  readonly methods: Map<string, ExpressionOf<'closure'>>;
  /** All other statements. */
  readonly body: ExpressionOf<'closure'>;
}

/** Keeps a method apart from its overloads, and from a variable of its name. */
export const methodKey = (name: string, argumentCount: number): string => `${name}$${argumentCount}`;

/** Takes a script's imports and methods out, so that only closures are left. @throws TextSyntaxError */
export const splitScript = (source: string): ScriptParts =>
  new Splitter(withoutLocks(tokenize(source))).split();

/** Calls that use `context` take turns anyway, so `synchronized (name)` becomes `if (true)`. */
function withoutLocks(tokens: readonly Token[]): Token[] {
  const startsLock = (at: number): boolean =>
    tokens[at]?.kind === 'name' && tokens[at].text === 'synchronized' && tokens[at + 3]?.text === ')';
  return tokens.map((token, at) => {
    if (startsLock(at)) return { ...token, text: 'if' };
    return startsLock(at - 2) ? { ...token, kind: 'name', text: 'true' } : token;
  });
}

class Splitter extends TokenCursor {
  readonly #imports: Record<string, string> = {};
  readonly #methods: ScriptParts['methods'] = new Map();

  split(): ScriptParts {
    const body: Token[] = [];
    while (this.peek().kind !== 'end') {
      const startsStatement = this.index === 0 || this.peek().startsLine || this.sees(';', -1);
      if (startsStatement && (this.#import() || this.#method())) continue;
      body.push(...(this.sees('{') ? this.#enclosed('{', '}') : [this.next()]));
    }
    return { imports: this.#imports, methods: this.#methods, body: this.#closure([], body) };
  }

  #import(): boolean {
    if (!this.accept('import')) return false;
    if (this.sees('static')) refuse(this.peek(), 'a static import', 'write the class before its member');
    const steps = [this.next().text];
    while (this.accept('.')) steps.push(this.next().text);
    // A class that we have is found by its simple name anyway.
    if (this.accept('*.') || this.accept('.*') || steps.at(-1) === '*') return true;
    this.#imports[this.accept('as') ? this.next().text : (steps.at(-1) ?? '')] = steps.join('.');
    return true;
  }

  #method(): boolean {
    const start = this.index;
    while (this.#seesTypePart() && !this.sees('(', 1) && !this.peek(1).startsLine) this.next();
    const hasType = this.index > start && !this.sees('.', -1) && !this.sees(',', -1);
    if (hasType && this.peek().kind === 'name' && !KEYWORDS.has(this.peek().text) && this.sees('(', 1)) {
      const name = this.next().text;
      const parameters = this.#enclosed('(', ')').slice(1, -1);
      if (this.accept('throws')) while (this.#seesTypePart()) this.next();
      if (this.sees('{')) {
        const method = this.#closure(parameters, this.#enclosed('{', '}').slice(1, -1));
        this.#methods.set(methodKey(name, method.parameters?.length ?? 0), method);
        return true;
      }
    }
    this.index = start;
    return false;
  }

  #seesTypePart(): boolean {
    const { kind, text } = this.peek();
    if (kind === 'name') return !KEYWORDS.has(text) || BEFORE_METHOD.test(text);
    return kind === 'symbol' && /^[.,<>[\]]$/.test(text);
  }

  /** The tokens from a bracket to its partner. */
  #enclosed(open: string, close: string): Token[] {
    const start = this.index;
    let depth = 0;
    do {
      if (this.peek().kind === 'end') this.unexpected(`"${close}"`);
      depth += Number(this.sees(open)) - Number(this.sees(close));
      this.next();
    } while (depth > 0);
    return this.tokens.slice(start, this.index);
  }

  #closure(parameters: Token[], body: Token[]): ExpressionOf<'closure'> {
    const first = parameters[0] ?? body[0] ?? this.peek();
    const last = body.at(-1) ?? first;
    const symbol = (text: string, { line, column }: Token): Token => ({
      kind: 'symbol',
      text,
      line,
      column,
      startsLine: false,
    });
    return parseClosure([
      symbol('{', first),
      ...parameters,
      symbol('->', first),
      ...body,
      symbol('}', last),
      { ...symbol('', last), kind: 'end' },
    ]);
  }
}
