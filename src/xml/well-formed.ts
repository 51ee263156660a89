import { FORBIDDEN_CHARACTER } from './escape.js';
import { decodeReferences, referencedText } from './references.js';
import { type Fault, type Token, XmlScanner } from './scanner.js';
import { brief, syntaxErrorAt } from './syntax-error-at.js';

// U+1680 and U+FEFF are left out: XML allows them in names, but fast-xml-parser takes them for spaces.
const NAME_START =
  'A-Za-z_\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u167F\\u1681-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F' +
  '\\u2C00-\\u2FEF\\u3001-\\uDB7F\\uDC00-\\uDFFF\\uF900-\\uFDCF\\uFDF0-\\uFEFE\\uFF00-\\uFFFD';
const LOCAL_NAME = `[${NAME_START}][\\u0300-\\u036F${NAME_START}\\d.\\xB7\\u203F\\u2040-]*`;
const LEADING_NAME = new RegExp(`^${LOCAL_NAME}(?::${LOCAL_NAME})?`);

/** The longest XML name at the start of `written`. */
const nameIn = (written: string): string => LEADING_NAME.exec(written)?.[0] ?? '';

const UNCLOSED: Partial<Record<Token, string>> = {
  instruction: '"<?" is never closed by "?>"',
  comment: 'the comment is never closed',
  cdata: 'the CDATA section is never closed',
};

/** Without a byte-order mark, and with the line ends that XML prescribes. */
export function normalised(text: string): string {
  const source = text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
  return source.includes('\r') ? source.replace(/\r\n?/g, '\n') : source;
}

/** @throws TextSyntaxError when the text is not well-formed, has a DOCTYPE, or is nested too deeply. */
export function checkWellFormed(text: string, maxDepth: number): void {
  new WellFormedScanner(normalised(text), maxDepth).checkRest();
}

/**
 * The tokens of normalised text, each checked against the rules of XML but for those on namespaces.
 * fast-xml-parser's own validator passes second roots, unknown entities, `<` in attributes and DOCTYPEs.
 */
export class WellFormedScanner {
  /** Of the element that the token starts, ends or lies in. The root has depth 1. */
  depth = 0;
  /** Of a start or end tag, with its prefix. */
  name = '';
  /** Of a start tag: names and values in turn, as they are written. */
  attributes: string[] | undefined;
  readonly #scanner: XmlScanner;
  readonly #open: string[] = [];
  #hasRoot = false;
  // Each is searched for once per occurrence, not once per run of text.
  #nextAmpersand = -1;
  #nextCdataEnd = -1;
  #lastReference = -1;

  constructor(
    private readonly text: string,
    private readonly maxDepth: number,
  ) {
    this.#scanner = new XmlScanner(text, (offset, fault) => this.#explain(offset, fault));
    const forbidden = FORBIDDEN_CHARACTER.exec(text)?.index;
    if (forbidden === undefined) return;
    const code = text.charCodeAt(forbidden).toString(16).toUpperCase().padStart(4, '0');
    this.#fail(forbidden, `the character U+${code} is not allowed in XML`);
  }

  get start(): number {
    return this.#scanner.start;
  }

  get end(): number {
    return this.#scanner.end;
  }

  get selfClosing(): boolean {
    return this.#scanner.selfClosing;
  }

  /** What a `text` or `cdata` token stands for. */
  get characters(): string {
    const { text, token, start, end } = this.#scanner;
    if (token === 'cdata') return text.slice(start + '<![CDATA['.length, end - ']]>'.length);
    const written = text.slice(start, end);
    return this.#lastReference < start ? written : decodeReferences(written);
  }

  /** Undefined at the end of the document. @throws TextSyntaxError */
  next(): Token | undefined {
    const token = this.#scanner.next();
    const { start, end } = this.#scanner;
    this.depth = this.#open.length;
    if (token === 'text') this.#text(start, end);
    else if (token === 'start') this.#startTag(start);
    else if (token === 'end') this.#endTag(start, end);
    else if (token === 'comment') this.#comment(start, end);
    else if (token === 'cdata') this.#cdata(start);
    else if (token === 'instruction') this.#instruction(start, end);
    else if (token === 'doctype') this.#doctype(start);
    else this.#endOfText();
    return token;
  }

  checkRest(): void {
    while (this.next());
  }

  #startTag(start: number): void {
    const scanner = this.#scanner;
    const written = scanner.name;
    const name = (this.name = scanner.isPlainName ? written : nameIn(written));
    if (!name) this.#fail(start, 'a name must follow "<"; write a plain "<" as &lt;');
    if (this.depth === 0 && this.#hasRoot)
      this.#fail(start, `<${brief(name)}> is a second root element; a document has one`);
    if (++this.depth > this.maxDepth)
      this.#fail(start, `elements are nested deeper than ${this.maxDepth} levels`);
    if (name.length < written.length) this.#explain(scanner.nameStart + name.length, 'tag');
    this.#hasRoot = true;
    this.attributes = undefined;
    let seen: Set<string> | undefined;
    while (scanner.nextAttribute()) {
      const { name: attribute, nameStart, value, end } = scanner;
      if (!scanner.isPlainName && nameIn(attribute).length < attribute.length)
        this.#explain(nameStart, 'value');
      if (this.attributes && (seen ??= new Set<string>().add(this.attributes[0] as string)).has(attribute))
        this.#fail(nameStart, `the attribute ${brief(attribute)} is given twice`);
      seen?.add(attribute);
      this.#references(nameStart, end);
      (this.attributes ??= []).push(attribute, value);
    }
    if (!scanner.selfClosing) this.#open.push(name);
  }

  #endTag(start: number, end: number): void {
    const name = (this.name = this.#open.pop() ?? this.#fail(start, 'this closing tag has no opening tag'));
    const nameStart = start + '</'.length;
    const afterName = nameStart + name.length;
    const isRight =
      this.text.indexOf(name, nameStart) === nameStart &&
      (afterName === end - 1 || this.#scanner.skipSpace(afterName) === end - 1) &&
      this.text[end - 1] === '>';
    if (!isRight) this.#fail(start, `expected </${brief(name)}>`);
  }

  #text(start: number, end: number): void {
    if (this.depth === 0) {
      const stray = this.#scanner.skipSpace(start);
      if (stray < end) this.#fail(stray, 'there is text outside the root element');
      return;
    }
    this.#references(start, end);
    if (this.#nextCdataEnd < start) this.#nextCdataEnd = this.#scanner.find(']]>', start);
    if (this.#nextCdataEnd < end) this.#fail(this.#nextCdataEnd, 'write "]]>" in text as ]]&gt;');
  }

  #comment(start: number, end: number): void {
    const dashes = this.text.indexOf('--', start + '<!--'.length);
    if (dashes < end - '-->'.length) this.#fail(dashes, '"--" is not allowed inside a comment');
  }

  #cdata(start: number): void {
    if (this.depth === 0) this.#fail(start, 'there is text outside the root element');
  }

  #instruction(start: number, end: number): void {
    const target = nameIn(this.text.slice(start + '<?'.length, end));
    if (!target) this.#fail(start, 'a name must follow "<?"');
    // Space before the declaration is let through: pasted messages often have it, and it is not ambiguous.
    if (this.#scanner.skipSpace(0) !== start && target.toLowerCase() === 'xml')
      this.#fail(start, 'the XML declaration must come first');
  }

  #doctype(start: number): never {
    const isDoctype = this.text.slice(start, start + '<!DOCTYPE'.length).toUpperCase() === '<!DOCTYPE';
    this.#fail(
      start,
      isDoctype ? 'a DOCTYPE is not allowed; remove it' : '"<!" must start a comment or CDATA',
    );
  }

  #endOfText(): void {
    const unclosed = this.#open.pop();
    if (unclosed) this.#fail(this.text.length, `<${brief(unclosed)}> is never closed`);
    if (!this.#hasRoot) this.#fail(this.text.length, 'there is no root element');
  }

  #references(start: number, end: number): void {
    const scanner = this.#scanner;
    if (this.#nextAmpersand < start) this.#nextAmpersand = scanner.find('&', start);
    for (let at = this.#nextAmpersand; at < end; at = this.#nextAmpersand = scanner.find('&', at + 1)) {
      this.#lastReference = at;
      const semicolon = scanner.find(';', at);
      const name = semicolon < end ? this.text.slice(at + 1, semicolon) : '';
      if (referencedText(name) !== undefined) continue;
      if (!/^#?\w{1,32}$/.test(name)) this.#fail(at, 'write a plain "&" as &amp;');
      const problem =
        name[0] === '#' ? 'a character that XML allows' : 'an XML entity; write the character itself';
      this.#fail(at, `&${name}; is not ${problem}`);
    }
  }

  /** Puts the scanner's fault into words. An unclosed end tag or `<!` is refused by its own check. */
  #explain(offset: number, fault: Fault): void {
    const { token, name } = this.#scanner;
    if (fault === 'unclosed') {
      const words = token && UNCLOSED[token];
      if (words) this.#fail(offset, words);
    } else if (fault === 'value' && nameIn(name)) {
      const attribute = brief(nameIn(name));
      this.#fail(offset, `the attribute ${attribute} needs a value in quotes, with any "<" written as &lt;`);
    } else this.#fail(offset, `expected ">", or a space and an attribute, in <${brief(this.name)}>`);
  }

  #fail(offset: number, message: string): never {
    throw syntaxErrorAt(this.text, offset, message);
  }
}
