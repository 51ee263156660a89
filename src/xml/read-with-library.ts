import { type MatcherView, XMLParser } from 'fast-xml-parser';
import type { XmlElement } from './element.js';
import { decodeReferences } from './references.js';
import type { Token } from './scanner.js';
import { syntaxErrorAt } from './syntax-error-at.js';
import { TreeBuilder } from './tree-builder.js';
import { WellFormedScanner } from './well-formed.js';

/** Stands in for text that goes around the parser. It cannot occur in XML. */
const TEXT_MARK = '\0';
/** Goes before a name that the parser would refuse or rename, such as `constructor`. No XML name starts so. */
const NAME_MARK = '.';
const RESERVED_NAMES = new Set([...Object.getOwnPropertyNames(Object.prototype), 'prototype']);
const LONG_TEXT = 256;

/** Checks a document, marks what fast-xml-parser mishandles, and undoes the marks in what it finds. */
class Reading {
  readonly builder: TreeBuilder;
  readonly markup: string;
  /**
   * Decoded text, one for each mark. The parser gathers text a character at a time, at some 30 bytes each,
   * so long runs go around it; so does CDATA, which its callback cannot tell from text.
   */
  readonly #heldTexts: string[] = [];
  readonly #elementOffsets: number[] = [];
  #elementsSeen = 0;
  #heldTextsSeen = 0;

  constructor(text: string, maxDepth: number) {
    this.builder = new TreeBuilder((message) => {
      throw syntaxErrorAt(text, this.#elementOffsets[this.#elementsSeen - 1] ?? 0, message);
    });
    const scanner = new WellFormedScanner(text, maxDepth);
    let [markup, copied] = ['', 0];
    for (let token = scanner.next(); token; token = scanner.next()) {
      if (token === 'start') this.#elementOffsets.push(scanner.start);
      const replacement = this.#replacementFor(token, scanner);
      if (replacement === undefined) continue;
      markup += text.slice(copied, scanner.start) + replacement;
      copied = scanner.end;
    }
    this.markup = markup + text.slice(copied);
  }

  addElement(depth: number, tag: string, attributes: Record<string, string>): void {
    this.#elementsSeen++;
    let written: string[] | undefined;
    for (const name in attributes) (written ??= []).push(unmarked(name), attributes[name] ?? '');
    this.builder.addElement(depth, unmarked(tag), written);
  }

  addText(depth: number, written: string): void {
    let text = decodeReferences(written);
    if (this.#heldTextsSeen < this.#heldTexts.length)
      text = text.replaceAll(TEXT_MARK, () => this.#heldTexts[this.#heldTextsSeen++] ?? '');
    this.builder.addText(depth, text);
  }

  #replacementFor(token: Token, scanner: WellFormedScanner): string | undefined {
    const { name, attributes = [], depth, start, end } = scanner;
    if (depth === 0 || token === 'instruction') return '';
    if (token === 'end') return RESERVED_NAMES.has(name) ? `</${marked(name)}>` : undefined;
    if (token === 'start') {
      if (!RESERVED_NAMES.has(name) && !attributes.some((each) => RESERVED_NAMES.has(each))) return undefined;
      const written = attributes.map((each, at) =>
        at % 2 === 0 ? ` ${marked(each)}=` : `"${each.replaceAll('"', '&quot;')}"`,
      );
      return `<${marked(name)}${written.join('')}${scanner.selfClosing ? '/>' : '>'}`;
    }
    if (token === 'comment' || (token === 'text' && end - start <= LONG_TEXT)) return undefined;
    const { characters } = scanner;
    if (characters) this.#heldTexts.push(characters);
    return characters && TEXT_MARK;
  }
}

const marked = (name: string): string => (RESERVED_NAMES.has(name) ? NAME_MARK + name : name);
const unmarked = (name: string): string => (name[0] === NAME_MARK ? name.slice(1) : name);

const nothing = (): undefined => undefined;

let reading: Reading | undefined;

// The callbacks take each tag and text and tell the parser to drop it: its own tree would be built only to be copied.
const parser = new XMLParser({
  updateTag(tag, path, attributes) {
    reading?.addElement((path as MatcherView).getDepth(), tag, attributes);
    return false;
  },
  tagValueProcessor(_tag, text, path) {
    reading?.addText((path as MatcherView).getDepth(), text);
    return '';
  },
  // Returning nothing keeps a value as it was written.
  attributeValueProcessor: nothing,
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: '',
  trimValues: false,
  // The scanner limits depth.
  maxNestedTags: Infinity,
  // The builder decodes references, after it has normalised attribute values.
  processEntities: false,
  // Without these two, the parser builds a decoder for each document and a path string for each node.
  entityDecoder: {
    decode: (text) => text,
    reset: nothing,
    setXmlVersion: nothing,
    addInputEntities: nothing,
    setExternalEntities: nothing,
  },
  jPath: false,
});

/** Reads normalised text with fast-xml-parser. @throws TextSyntaxError */
export function readWithLibrary(text: string, maxDepth: number): XmlElement {
  reading = new Reading(text, maxDepth);
  try {
    parser.parse(reading.markup);
    return reading.builder.root;
  } finally {
    reading = undefined;
  }
}
