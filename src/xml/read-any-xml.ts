import { type MatcherView, XMLParser } from 'fast-xml-parser';
import type { XmlElement } from './element.js';
import { decodeReferences } from './references.js';
import { RESERVED_NAME_MARK, type ScreenedXml, screenXml, SET_ASIDE_MARK } from './screen-xml.js';
import { syntaxErrorAt } from './syntax-error-at.js';
import { TreeBuilder } from './tree-builder.js';

/** Passes on what the parser finds, with the marks of the screening undone. */
class Reading {
  readonly builder: TreeBuilder;
  private elementsSeen = 0;
  private setAsideSeen = 0;

  constructor(
    source: string,
    private readonly screened: ScreenedXml,
  ) {
    this.builder = new TreeBuilder((message) => {
      throw syntaxErrorAt(source, screened.elementOffsets[this.elementsSeen - 1] ?? 0, message);
    });
  }

  addElement(depth: number, tag: string, attributes: Record<string, string>): void {
    this.elementsSeen++;
    let written: string[] | undefined;
    for (const name in attributes) (written ??= []).push(unmarked(name), attributes[name] ?? '');
    this.builder.addElement(depth, unmarked(tag), written);
  }

  addText(depth: number, written: string): void {
    const { setAside } = this.screened;
    let text = decodeReferences(written);
    if (this.setAsideSeen < setAside.length) {
      text = text.replaceAll(SET_ASIDE_MARK, () => setAside[this.setAsideSeen++] ?? '');
    }
    this.builder.addDecodedText(depth, text);
  }
}

const unmarked = (name: string): string => (name[0] === RESERVED_NAME_MARK ? name.slice(1) : name);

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
  // The screening limits depth.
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
export function readAnyXml(text: string, maxDepth: number): XmlElement {
  const screened = screenXml(text, maxDepth);
  reading = new Reading(text, screened);
  try {
    parser.parse(screened.markup);
    return reading.builder.root;
  } finally {
    reading = undefined;
  }
}
