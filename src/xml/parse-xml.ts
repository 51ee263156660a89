import { type MatcherView, XMLParser } from 'fast-xml-parser';
import { DEFAULT_LIMITS } from '../model/limits.js';
import type { XmlElement } from './element.js';
import { normalised, screenXml } from './screen-xml.js';
import { TreeBuilder } from './tree-builder.js';

/** Trees are walked by recursion, so no setting may let them outgrow the stack. */
const DEEPEST = 2000;

const nothing = (): undefined => undefined;

let builder: TreeBuilder | undefined;

// The callbacks take each tag and text and tell the parser to drop it: its own tree would be built only to be copied.
const parser = new XMLParser({
  updateTag(tag, path, attributes) {
    builder?.addElement((path as MatcherView).getDepth(), tag, hasKeys(attributes) ? attributes : undefined);
    return false;
  },
  tagValueProcessor(_tag, text, path) {
    builder?.addText((path as MatcherView).getDepth(), text);
    return '';
  },
  // Returning nothing keeps a value as it was written.
  attributeValueProcessor: nothing,
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: '',
  trimValues: false,
  maxNestedTags: DEEPEST,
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

/**
 * Parses a document into its root element. Comments and processing instructions are dropped.
 * @throws TextSyntaxError when the text is not well-formed, has a DOCTYPE, or is nested too deeply.
 */
export function parseXml(text: string, options?: { maxDepth?: number }): XmlElement {
  const source = normalised(text);
  const screened = screenXml(source, Math.min(options?.maxDepth ?? DEFAULT_LIMITS.depth, DEEPEST));
  builder = new TreeBuilder(source, screened);
  try {
    parser.parse(screened.markup);
    return builder.root;
  } finally {
    builder = undefined;
  }
}

function hasKeys(record: object): boolean {
  for (const _ in record) return true;
  return false;
}
