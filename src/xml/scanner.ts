/** `start` is a start tag up to the end of its name. `doctype` is whatever else begins with `<!`. */
export type Token = 'start' | 'end' | 'text' | 'cdata' | 'comment' | 'instruction' | 'doctype';

/** What is wrong at an offset. If this returns, the scanner reads on as best it can. */
export type OnFault = (offset: number, fault: Fault) => void;
export type Fault = 'unclosed' | 'tag' | 'value';

const code = (character: string): number => character.charCodeAt(0);
const [LESS, GREATER, SLASH, EQUALS] = [code('<'), code('>'), code('/'), code('=')];
const [BANG, QUESTION, QUOTE, APOSTROPHE, SPACE] = [code('!'), code('?'), code('"'), code("'"), code(' ')];

const [LETTER, NOT_FIRST, COLON, ENDS_NAME, OTHER] = [0, 1, 2, 3, 4];

/** What each ASCII character is to a name. */
const ROLES = Uint8Array.from({ length: 128 }, (_, unit) => {
  const character = String.fromCharCode(unit);
  if (unit <= SPACE || `<>/="'`.includes(character)) return ENDS_NAME;
  if (character === ':') return COLON;
  return /[A-Za-z_]/.test(character) ? LETTER : /[\d.-]/.test(character) ? NOT_FIRST : OTHER;
});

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
  /** That name is an XML name in ASCII. Any other may yet be an XML name. */
  isPlainName = false;
  /** Known once `nextAttribute` has returned false. */
  selfClosing = false;
  #valueStart = 0;
  #nextLess = -1;

  constructor(
    readonly text: string,
    private readonly onFault?: OnFault,
  ) {}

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
      this.end = this.#nextTag(start);
      return (this.token = 'text');
    }
    const second = text.charCodeAt(start + 1);
    if (second === SLASH) return this.#upTo('end', '</', '>');
    if (second === QUESTION) return this.#upTo('instruction', '<?', '?>');
    if (second !== BANG) {
      this.end = this.#readName(start + 1);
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
    if (closing >= this.#nextTag(at)) return this.#skipTag(at, 'value');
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

  /** Where the next `<` is. Neither text nor a start tag can reach past it, so they share one search. */
  #nextTag(from: number): number {
    if (this.#nextLess < from) this.#nextLess = this.find('<', from);
    return this.#nextLess;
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
    let localStart = from;
    let isPlain = true;
    for (; at < text.length; at++) {
      const unit = text.charCodeAt(at);
      const role = unit < ROLES.length ? ROLES[unit] : OTHER;
      if (role === LETTER) continue;
      if (role === ENDS_NAME) break;
      if (role === OTHER || at === localStart || (role === COLON && localStart > from)) isPlain = false;
      if (role === COLON) localStart = at + 1;
    }
    this.isPlainName = isPlain && at > localStart;
    this.nameStart = from;
    return (this.nameEnd = at);
  }

  #skipTag(at: number, fault: Fault): false {
    this.onFault?.(at, fault);
    const limit = this.#nextTag(at);
    const closing = this.text.slice(at, limit).indexOf('>');
    this.end = closing < 0 ? limit : at + closing + 1;
    this.selfClosing = this.text.endsWith('/>', this.end);
    return false;
  }
}
