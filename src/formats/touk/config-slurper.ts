import type { Position } from '../../base/errors.js';
import { setOwn } from '../../json/json.js';
import { tokenize } from '../groovy/lexer.js';
import { fail, KEYWORDS, type Token } from '../groovy/token.js';
import { TokenCursor } from '../groovy/token-cursor.js';

type Scalar = string | number | boolean | null;
type ConfigGroup = Map<string, ConfigEntry>;
export interface ConfigEntry extends Position {
  value: Scalar | ConfigGroup;
}

const MAX_KEY_STEPS = 20;

/** Reads the data in a ConfigSlurper script: blocks, dotted keys and literal values. @throws TextSyntaxError */
export function parseConfigSlurper(text: string): ConfigGroup {
  return new ConfigParser(tokenize(text)).file();
}

export function plainValues(group: ConfigGroup): Record<string, unknown> {
  const values: Record<string, unknown> = {};
  for (const [key, { value }] of group)
    setOwn(values, key, value instanceof Map ? plainValues(value) : value);
  return values;
}

/** A block that is opened twice is one group, as in Groovy. */
function groupAt(parent: ConfigGroup, { text, line, column }: Token): ConfigGroup {
  const existing = parent.get(text)?.value;
  if (existing instanceof Map) return existing;
  const group: ConfigGroup = new Map();
  parent.set(text, { value: group, line, column });
  return group;
}

class ConfigParser extends TokenCursor {
  file(): ConfigGroup {
    const root: ConfigGroup = new Map();
    while (this.peek().kind !== 'end') this.#statement(root);
    return root;
  }

  #statement(parent: ConfigGroup): void {
    if (this.accept(';')) return;
    let key = this.#key();
    let group = parent;
    for (let steps = 0; this.accept('.'); steps++) {
      if (steps > MAX_KEY_STEPS) fail(key, 'this key has too many dots; put it in quotes');
      group = groupAt(group, key);
      key = this.#key();
    }
    if (!this.accept('=') && !this.sees('{')) this.unexpected(`"=" or "{" after ${key.text}`);
    if (this.sees('{')) return this.#block(groupAt(group, key), key);
    group.set(key.text, { value: this.#value(), line: key.line, column: key.column });
    if (!this.atStatementEnd()) this.unexpected(`a new line after the value of ${key.text}`);
  }

  #block(group: ConfigGroup, key: Token): void {
    this.expect('{');
    while (!this.accept('}')) {
      if (this.peek().kind === 'end')
        fail(key, `the block ${key.text} is never closed; is the file cut short?`);
      this.nested(() => this.#statement(group));
    }
  }

  #key(): Token {
    const first = this.peek();
    if (first.kind === 'string') return this.next();
    if (first.kind !== 'name' && first.kind !== 'number') this.unexpected('a name');
    if (KEYWORDS.has(first.text) && this.peek(1).kind === 'name') {
      fail(
        first,
        `"${first.text}" is code, and only blocks and literal values are read; write the values out`,
      );
    }
    // TouK writes a name such as get-user without quotes.
    let { text } = this.next();
    const continues = ({ kind, startsLine }: Token): boolean =>
      !startsLine && (kind === 'name' || kind === 'number' || this.sees('-') || this.sees('--'));
    while (continues(this.peek())) text += this.next().text;
    return { ...first, text };
  }

  #value(): ConfigEntry['value'] {
    if (this.accept('[')) return this.nested(() => this.#map());
    if (this.accept('true')) return true;
    if (this.accept('false')) return false;
    if (this.accept('null')) return null;
    const sign = this.accept('-') ? -1 : 1;
    if (this.peek().kind === 'number' && /^(0|[1-9][\d_]*)[il]?$/i.test(this.peek().text)) {
      return sign * Number(this.next().text.replace(/\D/g, ''));
    }
    if (sign < 0) this.unexpected('a whole number');
    let text = this.#string();
    while (this.accept('+')) text += this.#string();
    return text;
  }

  #string(): string {
    if (this.peek().kind === 'template') {
      fail(
        this.peek(),
        'Groovy would fill in this $ while it reads the file; use single quotes, or write \\$',
      );
    }
    if (this.peek().kind !== 'string') this.unexpected('text in quotes, a whole number, true or false');
    return this.next().text;
  }

  #map(): ConfigGroup {
    if (this.accept(':') && !this.sees(']')) this.unexpected('"]"');
    return new Map(
      this.separated(']', (): [string, ConfigEntry] => {
        const { text, line, column } = this.#key();
        this.expect(':');
        return [text, { value: this.#value(), line, column }];
      }),
    );
  }
}
