import type { XmlElement } from '../element.js';
import type { NamespaceScope } from '../namespace-scope.js';
import { syntaxErrorAt } from '../syntax-error-at.js';
import { TreeBuilder } from '../tree-builder.js';
import { WellFormedScanner } from '../well-formed.js';
import { FoldedElement } from './folded-element.js';

/** A larger tree outgrows the young heap, and collecting it then costs more than reading its text twice. */
const EAGER_CHARACTERS = 500_000;
const LONG_LIST = 16;

/**
 * Builds the tree in the pass that checks the text, and so saves fast-xml-parser's. The tree and any fault are
 * the same as its. With `lazy`, the items of long lists far into the text are built only when they are read.
 */
export function readQuickly(text: string, maxDepth: number, lazy: boolean): XmlElement {
  return read(text, maxDepth, lazy ? EAGER_CHARACTERS : Infinity);
}

const reread = (text: string, outer: NamespaceScope): XmlElement => read(text, Infinity, Infinity, outer);

function read(text: string, maxDepth: number, foldFrom: number, outer?: NamespaceScope): XmlElement {
  return stepwiseReader(text, maxDepth, foldFrom, outer)(Infinity) as XmlElement;
}

/** Gives a function that reads on to the first tag past an offset, and gives the root once all has been read. */
export function stepwiseReader(
  text: string,
  maxDepth: number,
  foldFrom: number,
  outer?: NamespaceScope,
): (until: number) => XmlElement | undefined {
  const scanner = new WellFormedScanner(text, maxDepth);
  const builder = new FoldingBuilder((message) => {
    const { start } = scanner;
    // A fault in the syntax is reported before one in the namespaces, wherever it is.
    scanner.checkRest();
    throw syntaxErrorAt(text, start, message);
  }, outer);
  /** Where each open element starts. */
  const starts: number[] = [];
  return (until) => {
    /** Comments and CDATA do not split a text. */
    let pending = '';
    for (let token = scanner.next(); token; token = scanner.next()) {
      const { depth } = scanner;
      if (depth === 0 || token === 'comment' || token === 'instruction') continue;
      if (token === 'text' || token === 'cdata') {
        pending += scanner.characters;
        continue;
      }
      if (pending) builder.addText(token === 'start' ? depth - 1 : depth, pending);
      pending = '';
      if (token === 'start') {
        if (!scanner.selfClosing) starts.push(scanner.start);
        builder.addElement(depth, scanner.name, scanner.attributes);
      } else {
        const start = starts.pop() as number;
        if (start >= foldFrom) builder.fold(depth, text, start, scanner.end);
      }
      if (scanner.end > until) return undefined;
    }
    return builder.root;
  };
}

class FoldingBuilder extends TreeBuilder {
  /** Lets go of the content of the element that has just ended at `depth`, if it is an item of a long list. */
  fold(depth: number, text: string, start: number, end: number): void {
    const parent = depth > 1 ? this.open[depth - 2] : undefined;
    if (!parent || parent.children.length < LONG_LIST) return;
    const element = this.open[depth - 1] as XmlElement;
    const written = text.slice(start, end);
    parent.children[parent.children.length - 1] = new FoldedElement(element, written, parent.scope, reread);
  }
}
