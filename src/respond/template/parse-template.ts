import { TextSyntaxError } from '../../base/errors.js';

export type Argument = string | number | boolean;

export interface Filter {
  readonly name: string;
  readonly arguments: readonly Argument[];
  readonly offset: number;
}

/** `{{ request.json.items[0] | default('none') }}` */
export interface Placeholder {
  /** Empty for a quoted text, which is then the only argument. */
  readonly path: readonly string[];
  /** Undefined without parentheses. */
  readonly arguments?: readonly Argument[];
  readonly filters: readonly Filter[];
  readonly offset: number;
}

const SPACE = /\s*/y;
const NAME = /[\p{L}\p{M}\p{N}_@$#*:-]+/uy;
const NUMBER = /-?\d+(?:\.\d+)?/y;
const FLAG = /true|false/y;
const ESCAPES = new Map(Object.entries({ n: '\n', r: '\r', t: '\t', '\\': '\\', "'": "'", '"': '"' }));

export function templateError(text: string, offset: number, message: string): TextSyntaxError {
  const lines = text.slice(0, offset).split('\n');
  return new TextSyntaxError(message, lines.length, (lines.at(-1)?.length ?? 0) + 1);
}

/** Literal text and placeholders, in order. @throws TextSyntaxError */
export function parseTemplate(text: string): (string | Placeholder)[] {
  const pieces: (string | Placeholder)[] = [];
  let at = 0;
  for (let open = text.indexOf('{{'); open >= 0; open = text.indexOf('{{', at)) {
    if (open > at) pieces.push(text.slice(at, open));
    const reader = new PlaceholderReader(text, open);
    pieces.push(reader.placeholder());
    at = reader.at;
  }
  if (at < text.length) pieces.push(text.slice(at));
  return pieces;
}

class PlaceholderReader {
  at: number;

  constructor(
    private readonly text: string,
    private readonly open: number,
  ) {
    this.at = open + 2;
  }

  placeholder(): Placeholder {
    if (this.text[this.at] === '{') this.#fail('write {{ value | raw }} for a value that is not escaped');
    const offset = this.#skipSpace();
    const quoted = this.#quoted();
    const value =
      quoted === undefined
        ? { path: this.#path(), arguments: this.#arguments() }
        : { path: [], arguments: [quoted] };
    const filters: Filter[] = [];
    while (this.#take('|')) {
      const start = this.#skipSpace();
      const name = this.#match(NAME) ?? this.#fail('expected the name of a filter after |');
      filters.push({ name, arguments: this.#arguments() ?? [], offset: start });
    }
    if (!this.#take('}}')) this.#fail('expected | or }} here');
    return { ...value, filters, offset };
  }

  #path(): string[] {
    const path = [
      this.#match(NAME) ??
        this.#fail("expected a value such as request.path; write {{ '{{' }} for two plain braces"),
    ];
    for (;;) {
      if (this.#take('.')) path.push(this.#match(NAME) ?? this.#fail('expected a name after the dot'));
      else if (this.#take('[')) {
        this.#skipSpace();
        path.push(this.#quoted() ?? this.#match(NAME) ?? this.#fail('expected an index or a quoted name'));
        if (!this.#take(']')) this.#fail('expected ] here');
      } else return path;
    }
  }

  #arguments(): Argument[] | undefined {
    if (!this.#take('(')) return undefined;
    if (this.#take(')')) return [];
    const list = [this.#argument()];
    while (this.#take(',')) list.push(this.#argument());
    if (!this.#take(')')) this.#fail('expected a comma or ) here');
    return list;
  }

  #argument(): Argument {
    this.#skipSpace();
    const number = this.#match(NUMBER);
    if (number !== undefined) return Number(number);
    const flag = this.#match(FLAG);
    if (flag !== undefined) return flag === 'true';
    return this.#quoted() ?? this.#fail('expected a number or quoted text here');
  }

  /** A backslash before any other character stays, so that regular expressions read as usual. */
  #quoted(): string | undefined {
    const { text } = this;
    const quote = text[this.at];
    if (quote !== '"' && quote !== "'") return undefined;
    let value = '';
    for (let at = this.at + 1; at < text.length; at++) {
      if (text[at] === quote) {
        this.at = at + 1;
        return value;
      }
      const escaped = text[at] === '\\' ? ESCAPES.get(text[at + 1] ?? '') : undefined;
      value += escaped ?? text[at];
      if (escaped) at++;
    }
    throw templateError(text, this.at, `this quote is never closed; add ${quote}`);
  }

  #skipSpace(): number {
    this.#match(SPACE);
    return this.at;
  }

  #take(symbol: string): boolean {
    const found = this.text.startsWith(symbol, this.#skipSpace());
    if (found) this.at += symbol.length;
    return found;
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  #fail(message: string): never {
    if (this.text.includes('}}', this.at)) throw templateError(this.text, this.at, message);
    throw templateError(
      this.text,
      this.open,
      "this {{ is never closed; add }}, or write {{ '{{' }} for two plain braces",
    );
  }
}
