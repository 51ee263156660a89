// JSON.parse enters each string of up to ten characters in V8's table of names. Ids that never repeat make that
// table large, and then a lookup in it costs twice as much as all the rest of a small message.
const code = (character: string): number => character.charCodeAt(0);
const [QUOTE, BACKSLASH, COMMA, COLON] = [code('"'), code('\\'), code(','), code(':')];
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [code('['), code(']'), code('{'), code('}')];
const [SPACE, TAB, LINE_FEED, RETURN] = [code(' '), code('\t'), code('\n'), code('\r')];
const END = -1;
const SCALAR = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;

/** From here on, JSON.parse is faster all the same. */
const MOST_CHARACTERS = 200;

/** What JSON.parse gives. It refuses nothing: text that is long, wrong or has an escape gives undefined. */
export function readSmallJson(text: string): unknown {
  if (text.length > MOST_CHARACTERS) return undefined;
  const reader = new Reader(text);
  const value = reader.value();
  return reader.peek() === END ? value : undefined;
}

class Reader {
  #at = 0;

  constructor(private readonly text: string) {}

  /** Skips white space, and gives the character after it. */
  peek(): number {
    for (const { text } = this; this.#at < text.length; this.#at++) {
      const next = text.charCodeAt(this.#at);
      if (next !== SPACE && next !== LINE_FEED && next !== RETURN && next !== TAB) return next;
    }
    return END;
  }

  value(): unknown {
    if (this.#skips(QUOTE)) return this.#string();
    if (this.#skips(OPEN_OBJECT)) return this.#object();
    return this.#skips(OPEN_LIST) ? this.#list() : this.#scalar();
  }

  #skips(character: number): boolean {
    if (this.peek() !== character) return false;
    this.#at++;
    return true;
  }

  #string(): string | undefined {
    const { text } = this;
    const start = this.#at;
    for (let end = start; end < text.length; end++) {
      const next = text.charCodeAt(end);
      if (next === BACKSLASH || next < SPACE) break;
      if (next !== QUOTE) continue;
      this.#at = end + 1;
      return text.slice(start, end);
    }
    return undefined;
  }

  #object(): object | undefined {
    const members: Record<string, unknown> = {};
    if (this.#skips(CLOSE_OBJECT)) return members;
    do {
      const key = this.#skips(QUOTE) ? this.#string() : undefined;
      if (key === undefined || key === '__proto__' || !this.#skips(COLON)) return undefined;
      if ((members[key] = this.value()) === undefined) return undefined;
    } while (this.#skips(COMMA));
    return this.#skips(CLOSE_OBJECT) ? members : undefined;
  }

  #list(): unknown[] | undefined {
    const items: unknown[] = [];
    if (this.#skips(CLOSE_LIST)) return items;
    do {
      const item = this.value();
      if (item === undefined) return undefined;
      items.push(item);
    } while (this.#skips(COMMA));
    return this.#skips(CLOSE_LIST) ? items : undefined;
  }

  #scalar(): unknown {
    const start = (SCALAR.lastIndex = this.#at);
    if (!SCALAR.test(this.text)) return undefined;
    const word = this.text.slice(start, (this.#at = SCALAR.lastIndex));
    return word === 'true' ? true : word === 'false' ? false : word === 'null' ? null : Number(word);
  }
}
