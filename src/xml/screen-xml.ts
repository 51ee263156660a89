import { FORBIDDEN_CHARACTER } from './escape.js';
import { decodeReferences, referencedText } from './references.js';
import { brief, syntaxErrorAt } from './syntax-error-at.js';

/** Stands in for text that goes around the parser. It cannot occur in XML. */
export const SET_ASIDE_MARK = '\0';
/** Goes before a name that the parser would refuse or rename, such as `constructor`. No XML name starts so. */
export const RESERVED_NAME_MARK = '.';

/** Well-formed XML, without what fast-xml-parser mishandles. */
export interface ScreenedXml {
  readonly markup: string;
  /**
   * Decoded text, one for each mark. The parser gathers text a character at a time, at some 30 bytes each,
   * so long runs go around it; so does CDATA, which its callback cannot tell from text.
   */
  readonly setAside: readonly string[];
  /** Where each element starts in the original text, in document order. */
  readonly elementOffsets: readonly number[];
}

const LONG_TEXT = 256;
const RESERVED_NAMES = new Set([...Object.getOwnPropertyNames(Object.prototype), 'prototype']);

// U+1680 and U+FEFF are left out: XML allows them in names, but the parser takes them for spaces.
const NAME_START =
  'A-Za-z_\\xC0-\\xD6\\xD8-\\xF6\\xF8-\\u02FF\\u0370-\\u037D\\u037F-\\u167F\\u1681-\\u1FFF\\u200C-\\u200D\\u2070-\\u218F' +
  '\\u2C00-\\u2FEF\\u3001-\\uDB7F\\uDC00-\\uDFFF\\uF900-\\uFDCF\\uFDF0-\\uFEFE\\uFF00-\\uFFFD';
const LOCAL_NAME = `[${NAME_START}][\\u0300-\\u036F${NAME_START}\\d.\\xB7\\u203F\\u2040-]*`;
const NAME = new RegExp(`${LOCAL_NAME}(?::${LOCAL_NAME})?`, 'y');
const ATTRIBUTE_VALUE = /[ \t\n]*=[ \t\n]*(?:"[^"<]*"|'[^'<]*')/y;

const [SLASH, GREATER, BANG, QUESTION] = [0x2f, 0x3e, 0x21, 0x3f];

/** Without a byte-order mark, and with the line ends that XML prescribes. */
export function normalised(text: string): string {
  const source = text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
  return source.includes('\r') ? source.replace(/\r\n?/g, '\n') : source;
}

/**
 * Checks that normalised text is well-formed. fast-xml-parser's own validator passes
 * second roots, unknown entities, `<` in attributes and DOCTYPEs, and costs more than this does.
 * @throws TextSyntaxError
 */
export function screenXml(text: string, maxDepth: number): ScreenedXml {
  return new Screening(text, maxDepth).run();
}

class Screening {
  private readonly open: string[] = [];
  private readonly setAside: string[] = [];
  private readonly elementOffsets: number[] = [];
  private markup = '';
  private copied = 0;
  // Each is searched for once per occurrence, not once per run of text.
  private nextAmpersand = -1;
  private nextCdataEnd = -1;

  constructor(
    private readonly text: string,
    private readonly maxDepth: number,
  ) {}

  run(): ScreenedXml {
    const { text, open, setAside, elementOffsets } = this;
    const forbidden = text.search(FORBIDDEN_CHARACTER);
    if (forbidden >= 0) {
      const code = text.charCodeAt(forbidden).toString(16).toUpperCase().padStart(4, '0');
      this.fail(forbidden, `the character U+${code} is not allowed in XML`);
    }
    for (let at = 0; at < text.length;) {
      const tag = this.find('<', at);
      if (tag > at) this.characters(at, tag);
      at = tag < text.length ? this.tag(tag) : tag;
    }
    const unclosed = open.pop();
    if (unclosed) this.fail(text.length, `<${brief(unclosed)}> is never closed`);
    if (elementOffsets.length === 0) this.fail(text.length, 'there is no root element');
    return { markup: this.markup + text.slice(this.copied), setAside, elementOffsets };
  }

  private tag(at: number): number {
    const kind = this.text.charCodeAt(at + 1);
    if (kind === SLASH) return this.endTag(at);
    if (kind === QUESTION) return this.instruction(at);
    return kind === BANG ? this.commentOrCdata(at) : this.startTag(at);
  }

  private startTag(at: number): number {
    const { text, open } = this;
    const name = this.name(at + 1) ?? this.fail(at, 'a name must follow "<"; write a plain "<" as &lt;');
    if (open.length === 0 && this.elementOffsets.length > 0) {
      this.fail(at, `<${brief(name)}> is a second root element; a document has one`);
    }
    if (open.length >= this.maxDepth)
      this.fail(at, `elements are nested deeper than ${this.maxDepth} levels`);
    this.elementOffsets.push(at);
    let seen: Set<string> | undefined;
    for (let end = at + 1 + name.length; ;) {
      const next = this.skipSpace(end);
      const code = text.charCodeAt(next);
      if (code === GREATER) {
        open.push(name);
        return next + 1;
      }
      if (code === SLASH && text.charCodeAt(next + 1) === GREATER) return next + 2;
      const attribute = next > end ? this.name(next) : undefined;
      if (!attribute) this.fail(next, `expected ">", or a space and an attribute, in <${brief(name)}>`);
      if (seen?.has(attribute)) this.fail(next, `the attribute ${brief(attribute)} is given twice`);
      (seen ??= new Set()).add(attribute);
      ATTRIBUTE_VALUE.lastIndex = next + attribute.length;
      if (!ATTRIBUTE_VALUE.test(text)) {
        this.fail(
          next,
          `the attribute ${brief(attribute)} needs a value in quotes, with any "<" written as &lt;`,
        );
      }
      end = ATTRIBUTE_VALUE.lastIndex;
      this.references(next, end);
    }
  }

  private endTag(at: number): number {
    const expected = this.open.pop() ?? this.fail(at, 'this closing tag has no opening tag');
    const end = this.skipSpace(at + 2 + expected.length);
    if (this.text.charCodeAt(end) !== GREATER || !this.text.startsWith(expected, at + 2)) {
      this.fail(at, `expected </${brief(expected)}>`);
    }
    if (RESERVED_NAMES.has(expected)) this.replace(at + 2, at + 2, RESERVED_NAME_MARK);
    return end + 1;
  }

  private instruction(at: number): number {
    const { text } = this;
    const end = text.indexOf('?>', at + 2);
    if (end < 0) this.fail(at, '"<?" is never closed by "?>"');
    NAME.lastIndex = at + 2;
    const target = NAME.exec(text)?.[0] ?? this.fail(at, 'a name must follow "<?"');
    // Space before the declaration is let through: pasted messages often have it, and it is not ambiguous.
    if (target.toLowerCase() === 'xml' && this.skipSpace(0) !== at) {
      this.fail(at, 'the XML declaration must come first');
    }
    this.replace(at, end + 2, '');
    return end + 2;
  }

  private commentOrCdata(at: number): number {
    const { text } = this;
    if (text.startsWith('<!--', at)) {
      const end = text.indexOf('--', at + 4);
      if (end < 0) this.fail(at, 'the comment is never closed');
      if (text.charCodeAt(end + 2) !== GREATER) this.fail(end, '"--" is not allowed inside a comment');
      return end + 3;
    }
    if (text.startsWith('<![CDATA[', at)) {
      const end = text.indexOf(']]>', at);
      if (end < 0) this.fail(at, 'the CDATA section is never closed');
      if (this.open.length === 0) this.fail(at, 'there is text outside the root element');
      this.putAside(at, end + 3, text.slice(at + '<![CDATA['.length, end));
      return end + 3;
    }
    const isDoctype = text.slice(at, at + 9).toUpperCase() === '<!DOCTYPE';
    return this.fail(
      at,
      isDoctype ? 'a DOCTYPE is not allowed; remove it' : '"<!" must start a comment or CDATA',
    );
  }

  private characters(start: number, end: number): void {
    if (this.open.length === 0) {
      const stray = this.skipSpace(start);
      if (stray < end) this.fail(stray, 'there is text outside the root element');
      if (end - start > LONG_TEXT) this.replace(start, end, '');
      return;
    }
    this.references(start, end);
    if (this.nextCdataEnd < start) this.nextCdataEnd = this.find(']]>', start);
    if (this.nextCdataEnd < end) this.fail(this.nextCdataEnd, 'write "]]>" in text as ]]&gt;');
    if (end - start > LONG_TEXT) this.putAside(start, end, decodeReferences(this.text.slice(start, end)));
  }

  private putAside(start: number, end: number, decoded: string): void {
    if (decoded) this.setAside.push(decoded);
    this.replace(start, end, decoded && SET_ASIDE_MARK);
  }

  private references(start: number, end: number): void {
    if (this.nextAmpersand < start) this.nextAmpersand = this.find('&', start);
    for (let at = this.nextAmpersand; at < end; at = this.nextAmpersand = this.find('&', at + 1)) {
      const semicolon = this.find(';', at);
      const name = semicolon < end ? this.text.slice(at + 1, semicolon) : '';
      if (referencedText(name) !== undefined) continue;
      if (!/^#?\w{1,32}$/.test(name)) this.fail(at, 'write a plain "&" as &amp;');
      const problem =
        name[0] === '#' ? 'a character that XML allows' : 'an XML entity; write the character itself';
      this.fail(at, `&${name}; is not ${problem}`);
    }
  }

  private name(at: number): string | undefined {
    NAME.lastIndex = at;
    if (!NAME.test(this.text)) return undefined;
    const name = this.text.slice(at, NAME.lastIndex);
    if (RESERVED_NAMES.has(name)) this.replace(at, at, RESERVED_NAME_MARK);
    return name;
  }

  private skipSpace(from: number): number {
    let at = from;
    // The other characters below U+0021 are forbidden, and have been refused.
    while (this.text.charCodeAt(at) <= 0x20) at++;
    return at;
  }

  private find(needle: string, from: number): number {
    const at = this.text.indexOf(needle, from);
    return at < 0 ? this.text.length : at;
  }

  private replace(start: number, end: number, replacement: string): void {
    this.markup += this.text.slice(this.copied, start) + replacement;
    this.copied = end;
  }

  private fail(offset: number, message: string): never {
    throw syntaxErrorAt(this.text, offset, message);
  }
}
