import type { XmlElement } from './element.js';
import { FORBIDDEN_CHARACTER } from './escape.js';
import type { Reread } from './folded-element.js';
import type { NamespaceScope } from './namespace-scope.js';
import { hasOnlySoundReferences } from './references.js';
import { TreeBuilder } from './tree-builder.js';

const code = (character: string): number => character.charCodeAt(0);
const [LESS, GREATER, SLASH, COLON, EQUALS] = [code('<'), code('>'), code('/'), code(':'), code('=')];
const [QUOTE, APOSTROPHE, AMPERSAND, BRACKET] = [code('"'), code("'"), code('&'), code(']')];
const [SPACE, TAB, LINE_FEED] = [code(' '), code('\t'), code('\n')];
const FIRST_SURROGATE = 0xd800;
/** Repeats are found by comparing each attribute with those before it. */
const MOST_ATTRIBUTES = 32;

const [STARTS_NAME, CONTINUES_NAME] = [2, 1];
const ROLES = Uint8Array.from({ length: 128 }, (_, unit) => {
  const character = String.fromCharCode(unit);
  return /[A-Za-z_]/.test(character) ? STARTS_NAME : /[\d.-]/.test(character) ? CONTINUES_NAME : 0;
});

const NOT_PLAIN = new Error('the text is not plain XML');

/**
 * Reads normalised text in one pass if it is XML as programs write it: elements and attributes with ASCII names,
 * text, and at most a declaration. Anything else gives undefined, a fault too, and is left to the full parser,
 * which is several times slower. It loops where a regular expression would be shorter, because V8 takes those
 * off their fast path in the isolate, where the built-ins are frozen.
 *
 * The items of long lists that start after the offset `foldFrom` become `FoldedElement`s.
 */
export function readPlainXml(text: string, maxDepth: number, foldFrom = Infinity): XmlElement | undefined {
  try {
    return new PlainReader(text, maxDepth, foldFrom).read();
  } catch (error) {
    if (error === NOT_PLAIN) return undefined;
    throw error;
  }
}

function giveUp(): never {
  throw NOT_PLAIN;
}

class PlainReader {
  private at = 0;
  private readonly open: string[] = [];
  /** Where each open element starts. */
  private readonly starts: number[] = [];
  private readonly builder: TreeBuilder;
  private reread?: Reread;

  constructor(
    private readonly text: string,
    private readonly maxDepth: number,
    private readonly foldFrom: number,
    scope?: NamespaceScope,
  ) {
    this.builder = new TreeBuilder(giveUp, scope);
  }

  read(): XmlElement {
    const { text } = this;
    this.skipSpace();
    if (text.startsWith('<?xml ', this.at)) this.skipDeclaration();
    if (text.charCodeAt(this.at) !== LESS) giveUp();
    const root = this.elementAt(this.at);
    this.skipSpace();
    return this.at === text.length ? root : giveUp();
  }

  private elementAt(start: number): XmlElement {
    const { text, open } = this;
    this.at = start;
    this.startTag();
    while (open.length > 0) {
      if (text.charCodeAt(this.at) !== LESS) this.builder.addText(open.length, this.charactersUpTo(LESS));
      if (text.charCodeAt(this.at + 1) === SLASH) this.endTag();
      else this.startTag();
    }
    return this.builder.root;
  }

  private skipDeclaration(): void {
    this.at++;
    if (!this.charactersUpTo(GREATER).endsWith('?')) giveUp();
    this.at++;
    this.skipSpace();
  }

  private startTag(): void {
    const { text, open } = this;
    if (open.length >= this.maxDepth) giveUp();
    this.starts[open.length] = this.at++;
    const tag = this.name();
    let attributes: string[] | undefined;
    for (;;) {
      const isSpaced = this.skipSpace();
      const next = text.charCodeAt(this.at);
      if (next === GREATER || next === SLASH) break;
      if (!isSpaced) giveUp();
      this.attribute((attributes ??= []));
    }
    this.builder.addElement(open.length + 1, tag, attributes);
    if (text.charCodeAt(this.at++) === GREATER) open.push(tag);
    else if (text.charCodeAt(this.at++) !== GREATER) giveUp();
  }

  private attribute(attributes: string[]): void {
    const name = this.name();
    if (attributes.length >= MOST_ATTRIBUTES * 2) giveUp();
    for (let at = 0; at < attributes.length; at += 2) if (attributes[at] === name) giveUp();
    if (this.text.charCodeAt(this.at++) !== EQUALS) giveUp();
    const quote = this.text.charCodeAt(this.at++);
    if (quote !== QUOTE && quote !== APOSTROPHE) giveUp();
    attributes.push(name, this.charactersUpTo(quote));
    this.at++;
  }

  private endTag(): void {
    const { text } = this;
    const expected = this.open.pop() ?? '';
    const start = this.at + 2;
    for (let at = 0; at < expected.length; at++)
      if (text.charCodeAt(start + at) !== expected.charCodeAt(at)) giveUp();
    this.at = start + expected.length;
    if (text.charCodeAt(this.at++) !== GREATER) giveUp();
    const elementStart = this.starts[this.open.length] as number;
    if (elementStart < this.foldFrom) return;
    this.reread ??= (at, scope) => new PlainReader(text, Infinity, Infinity, scope).elementAt(at);
    this.builder.fold(this.open.length + 1, elementStart, this.reread);
  }

  /** With its prefix. */
  private name(): string {
    const start = this.at;
    this.skipLocalName();
    if (this.text.charCodeAt(this.at) === COLON) {
      this.at++;
      this.skipLocalName();
    }
    return this.text.slice(start, this.at);
  }

  private skipLocalName(): void {
    const { text } = this;
    let { at } = this;
    if (ROLES[text.charCodeAt(at)] !== STARTS_NAME) giveUp();
    do at++;
    while (ROLES[text.charCodeAt(at)]);
    this.at = at;
  }

  /** As they are written, and checked. Stops at `end`. */
  private charactersUpTo(end: number): string {
    const { text, at: start } = this;
    let needsCheck = false;
    let at = start;
    for (; at < text.length; at++) {
      const unit = text.charCodeAt(at);
      if (unit === end) break;
      if (unit === LESS) giveUp();
      if (
        unit < SPACE
          ? unit !== LINE_FEED && unit !== TAB
          : unit === AMPERSAND || unit === BRACKET || unit >= FIRST_SURROGATE
      )
        needsCheck = true;
    }
    if (at === text.length) giveUp();
    this.at = at;
    const written = text.slice(start, at);
    if (
      needsCheck &&
      (FORBIDDEN_CHARACTER.test(written) || written.includes(']]>') || !hasOnlySoundReferences(written))
    )
      giveUp();
    return written;
  }

  private skipSpace(): boolean {
    const { text, at: start } = this;
    for (; this.at < text.length; this.at++) {
      const unit = text.charCodeAt(this.at);
      if (unit !== SPACE && unit !== LINE_FEED && unit !== TAB) break;
    }
    return this.at > start;
  }
}
