import { isFastPathOn } from '../base/fast-paths.js';
import { DEFAULT_LIMITS } from '../base/limits.js';
import type { XmlElement } from './element.js';
import { readQuickly } from './quick/read-quickly.js';
import { readWithLibrary } from './read-with-library.js';
import { normalised } from './well-formed.js';

/** Trees are walked by recursion, so no setting may let them outgrow the stack. */
const DEEPEST = 2000;

/**
 * Parses a document into its root element. Comments and processing instructions are dropped.
 * @throws TextSyntaxError when the text is not well-formed, has a DOCTYPE, or is nested too deeply.
 */
export function parseXml(text: string, options?: { maxDepth?: number }): XmlElement {
  return readWithLibrary(normalised(text), depthLimit(options));
}

/**
 * `parseXml` for the body of a call, where speed counts.
 * `lazy` is for a caller that may want only a little of a large message, and copies no element.
 */
export function parseMessage(text: string, options?: { maxDepth?: number; lazy?: boolean }): XmlElement {
  if (!isFastPathOn('quick-xml')) return parseXml(text, options);
  return readQuickly(normalised(text), depthLimit(options), options?.lazy ?? false);
}

function depthLimit(options?: { maxDepth?: number }): number {
  return Math.min(options?.maxDepth ?? DEFAULT_LIMITS.depth, DEEPEST);
}
