/** `start` is a start tag up to the end of its name. `doctype` is whatever else begins with `<!`. */
export type Token = 'start' | 'end' | 'text' | 'cdata' | 'comment' | 'instruction' | 'doctype';

/** What is wrong at an offset. If this returns, the scanner reads on as best it can. */
export type OnFault = (offset: number, fault: Fault) => void;
export type Fault = 'unclosed' | 'tag' | 'value';

const code = (character: string): number => character.charCodeAt(0);
const [LESS, GREATER, SLASH, EQUALS] = [code('<'), code('>'), code('/'), code('=')];
const [BANG, QUESTION, QUOTE, APOSTROPHE, SPACE] = [code('!'), code('?'), code('"'), code("'"), code(' ')];

const ENDS_NAME = Uint8Array.from({ length: GREATER + 1 }, (_, unit) =>
  Number(unit <= SPACE || [LESS, GREATER, SLASH, EQUALS, QUOTE, APOSTROPHE].includes(unit)),
);

/**
 * Cuts XML text into tokens, in linear time. It judges nothing: `WellFormedScanner` does that.
 */
export class XmlScanner {
  token: Token | undefined;
  /** The offsets of the token. The end of a start tag moves on as its attributes are read. */
  start = 0;
  end = 0;
  /** Of the start tag, or of the attribute that was read last. */
  nameStart = 0;
  nameEnd = 0;
  /** Known once `nextAttribute` has returned false. */
  selfClosing = false;
  #valueStart = 0;
  /** The next `<` after a start tag's own. Nothing in the tag can reach past it. */
  #limit: number;

  constructor(
    readonly text: string,
    private readonly onFault?: OnFault,
  ) {
    this.#limit = text.length;
  }

  get name(): string {
    return this.text.slice(this.nameStart, this.nameEnd);
  }

  /** Of the attribute that was read last, as it is written. */
  get value(): string {
    return this.text.slice(this.#valueStart, this.end - 1);
  }

  /** Undefined at the end of the text. After `start`, call `nextAttribute` until it returns false. */
  next(): Token | undefined {
    const { text } = this;
    const start = (this.start = this.end);
    if (start >= text.length) return (this.token = undefined);
    if (text.charCodeAt(start) !== LESS) {
      this.end = this.find('<', start);
      return (this.token = 'text');
    }
    const second = text.charCodeAt(start + 1);
    if (second === SLASH) return this.#upTo('end', '</', '>');
    if (second === QUESTION) return this.#upTo('instruction', '<?', '?>');
    if (second !== BANG) {
      this.end = this.#readName(start + 1);
      this.#limit = this.find('<', this.end);
      return (this.token = 'start');
    }
    if (text.startsWith('<!--', start)) return this.#upTo('comment', '<!--', '-->');
    if (text.startsWith('<![CDATA[', start)) return this.#upTo('cdata', '<![CDATA[', ']]>');
    return this.#upTo('doctype', '<!', '>');
  }

  /** Reads an attribute of the start tag, or else the tag's closing bracket. */
  nextAttribute(): boolean {
    const { text } = this;
    const at = this.skipSpace(this.end);
    const first = text.charCodeAt(at);
    this.selfClosing = first === SLASH && text.charCodeAt(at + 1) === GREATER;
    if (first === GREATER || this.selfClosing) {
      this.end = at + (this.selfClosing ? 2 : 1);
      return false;
    }
    if (at === this.end || this.#readName(at) === at) return this.#skipTag(at, 'tag');
    const equals = this.skipSpace(this.nameEnd);
    const opening = this.skipSpace(equals + 1);
    const quote = text.charCodeAt(opening);
    if (text.charCodeAt(equals) !== EQUALS || (quote !== QUOTE && quote !== APOSTROPHE))
      return this.#skipTag(at, 'value');
    const closing = this.find(quote === QUOTE ? '"' : "'", opening + 1);
    if (closing >= this.#limit) return this.#skipTag(at, 'value');
    this.#valueStart = opening + 1;
    this.end = closing + 1;
    return true;
  }

  /** The other characters below U+0021 have no place in XML. */
  skipSpace(from: number): number {
    const { text } = this;
    let at = from;
    while (at < text.length && text.charCodeAt(at) <= SPACE) at++;
    return at;
  }

  /** The text's length if `needle` is not there. */
  find(needle: string, from: number): number {
    const at = this.text.indexOf(needle, from);
    return at < 0 ? this.text.length : at;
  }

  #upTo(token: Token, opening: string, closing: string): Token {
    this.token = token;
    const at = this.text.indexOf(closing, this.start + opening.length);
    if (at < 0) this.onFault?.(this.start, 'unclosed');
    this.end = at < 0 ? this.text.length : at + closing.length;
    return token;
  }

  #readName(from: number): number {
    const { text } = this;
    let at = from;
    for (; at < text.length; at++) {
      const unit = text.charCodeAt(at);
      if (unit <= GREATER && ENDS_NAME[unit]) break;
    }
    this.nameStart = from;
    return (this.nameEnd = at);
  }

  #skipTag(at: number, fault: Fault): false {
    this.onFault?.(at, fault);
    const closing = this.text.slice(at, this.#limit).indexOf('>');
    this.end = closing < 0 ? this.#limit : at + closing + 1;
    this.selfClosing = this.text.endsWith('/>', this.end);
    return false;
  }
}
