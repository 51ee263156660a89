import { DEFAULT_LIMITS } from '../base/limits.js';
import type { XmlElement } from './element.js';
import { readAnyXml } from './read-any-xml.js';
import { readPlainXml } from './read-plain-xml.js';
import { normalised } from './screen-xml.js';

/** Trees are walked by recursion, so no setting may let them outgrow the stack. */
const DEEPEST = 2000;
/** A larger tree outgrows the young heap, and collecting it then costs more than reading its text twice. */
const EAGER_CHARACTERS = 500_000;

/**
 * Parses a document into its root element. Comments and processing instructions are dropped.
 * `lazy` is for a caller that may want only a little of a large document, and copies no element.
 * @throws TextSyntaxError when the text is not well-formed, has a DOCTYPE, or is nested too deeply.
 */
export function parseXml(text: string, options?: { maxDepth?: number; lazy?: boolean }): XmlElement {
  const source = normalised(text);
  const maxDepth = Math.min(options?.maxDepth ?? DEFAULT_LIMITS.depth, DEEPEST);
  return (
    readPlainXml(source, maxDepth, options?.lazy ? EAGER_CHARACTERS : Infinity) ??
    readAnyXml(source, maxDepth)
  );
}
