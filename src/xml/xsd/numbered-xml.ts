import { childElements, type XmlElement } from '../element.js';
import { scanTags } from '../scan-tags.js';
import { syntaxErrorAt } from '../syntax-error-at.js';
import { normalised } from '../well-formed.js';
import { writeXml } from '../write-xml.js';

/**
 * Writes XML with each start tag ending on a line of its own, so that a line in an error names one element.
 * The first `skipped` elements share line 1.
 */
export function writeNumbered(root: XmlElement, skipped = 0): string {
  let count = 0;
  return writeXml(root)
    .replaceAll('\n', '&#10;')
    .replace(/<[^/ >]+/g, (start) => (count++ < skipped ? start : `${start}\n`));
}

export function elementAtLine(inOrder: readonly XmlElement[], line: number): XmlElement | undefined {
  return inOrder[line - 2];
}

export function inDocumentOrder(root: XmlElement, all: XmlElement[] = []): XmlElement[] {
  all.push(root);
  for (const child of childElements(root)) inDocumentOrder(child, all);
  return all;
}

/** Finds the line on which an element of `root` starts in the text that it was parsed from. */
export function lineFinder(text: string, root: XmlElement): (element: XmlElement) => number {
  const source = normalised(text);
  const elementOffsets = Array.from(scanTags(source, Infinity), ({ start }) => start);
  const elements = inDocumentOrder(root);
  return (element) => syntaxErrorAt(source, elementOffsets[elements.indexOf(element)] ?? 0, '').line;
}
