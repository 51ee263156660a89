import { DEFAULT_LIMITS } from '../model/limits.js';
import type { XmlElement } from './element.js';
import { readAnyXml } from './read-any-xml.js';
import { readPlainXml } from './read-plain-xml.js';
import { normalised } from './screen-xml.js';

/** Trees are walked by recursion, so no setting may let them outgrow the stack. */
const DEEPEST = 2000;

/**
 * Parses a document into its root element. Comments and processing instructions are dropped.
 * @throws TextSyntaxError when the text is not well-formed, has a DOCTYPE, or is nested too deeply.
 */
export function parseXml(text: string, options?: { maxDepth?: number }): XmlElement {
  const source = normalised(text);
  const maxDepth = Math.min(options?.maxDepth ?? DEFAULT_LIMITS.depth, DEEPEST);
  return readPlainXml(source, maxDepth) ?? readAnyXml(source, maxDepth);
}
