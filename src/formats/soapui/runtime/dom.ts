import {
  type Document,
  DOMParser,
  type Element,
  Node,
  onErrorStopParsing,
  XMLSerializer,
} from '@xmldom/xmldom';
import type xpath from 'xpath';
import { raising } from '../../groovy/runtime/exceptions.js';
import { javaPattern } from '../../groovy/runtime/java-pattern.js';
import { parseXPath } from '../script/xpath-expression.js';

export function readXml(text: string): Document {
  const parser = new DOMParser({ locator: false, onError: onErrorStopParsing });
  return raising('org.xml.sax.SAXException', () => parser.parseFromString(text.trim(), 'text/xml'));
}

/** Without the XML declaration. */
export const writeXml = (node: Node): string =>
  new XMLSerializer().serializeToString(node).replace(/^<\?xml\s.*?\?>\s*/s, '');

export const isElement = (node: Node): node is Element => node.nodeType === Node.ELEMENT_NODE;
export const isText = ({ nodeType }: Node): boolean =>
  nodeType === Node.TEXT_NODE || nodeType === Node.CDATA_SECTION_NODE;
export const childrenOf = (node: Node): Node[] => Array.from(node.childNodes ?? []);
export const elementsIn = (node: Document | Element): Element[] => Array.from(node.getElementsByTagName('*'));
export const isDeclaration = ({ nodeName }: Node): boolean => /^xmlns(?::|$)/.test(nodeName);

/** Of an element, the text before its first child element. Null where there is none. */
export function nodeValue(node: Node): string | null {
  if (!isElement(node)) return node.nodeValue;
  let text: string | null = null;
  for (let child = node.firstChild; child && isText(child); child = child.nextSibling)
    text = (text ?? '') + child.nodeValue;
  return text;
}

/** What an expansion inserts and a query compares: the text of a plain element, and the XML of any other. */
export function valueForMatch(node: Node): string {
  const isPlain =
    !isElement(node) || (childrenOf(node).every(isText) && Array.from(node.attributes).every(isDeclaration));
  return isPlain ? (nodeValue(node) ?? '') : writeXml(node);
}

/** The document's own prefixes, and `ns1`, `ns2` … for its default namespaces. */
function prefixesIn(document: Document): Map<string, string> {
  const prefixes = new Map([['xsi', 'http://www.w3.org/2001/XMLSchema-instance']]);
  const defaults = new Set<string>();
  for (const element of elementsIn(document)) {
    for (const { name, value } of Array.from(element.attributes).filter(isDeclaration)) {
      if (name === 'xmlns' && value === '') continue;
      if (name === 'xmlns' && defaults.has(value)) continue;
      const prefix = name === 'xmlns' ? `ns${defaults.add(value).size}` : name.slice('xmlns:'.length);
      if (!prefixes.has(prefix)) prefixes.set(prefix, value);
    }
  }
  return prefixes;
}

type Value = xpath.XPathEvaluationResult;
const isNodeSet = (value: object): value is { toArray(): Node[] } => 'toArray' in value;
const nodesOf = (value: Value): Node[] => (isNodeSet(value) ? value.toArray() : []);

/** Those of XPath 2 that mocks commonly use. */
const FUNCTIONS: Record<string, xpath.XPathFunction> = {
  exists: (_, value) => nodesOf(value).length > 0,
  empty: (_, value) => nodesOf(value).length === 0,
  data: (_, value) => value,
  'upper-case': (_, text) => text.stringValue().toUpperCase(),
  'lower-case': (_, text) => text.stringValue().toLowerCase(),
  'ends-with': (_, text, end) => text.stringValue().endsWith(end.stringValue()),
  matches: (_, text, pattern, flags?: Value) =>
    text
      .stringValue()
      .search(javaPattern((flags ? `(?${flags.stringValue()})` : '') + pattern.stringValue())) >= 0,
  'string-join': (_, value, separator) =>
    nodesOf(value)
      .map(({ textContent }) => textContent)
      .join(separator.stringValue()),
};

/** A result that is no node, such as a count, comes as one text node. */
export function select(document: Document, path: string, declared?: ReadonlyMap<unknown, unknown>): Node[] {
  const { evaluator, namespaces } = parseXPath(path);
  let own: Map<string, string> | undefined;
  const result = evaluator.evaluate({
    node: document as never,
    functions: FUNCTIONS,
    allowAnyNamespaceForNoPrefix: namespaces.has(''),
    namespaces: (prefix) =>
      namespaces.get(prefix) ??
      (declared?.get(prefix) as string | undefined) ??
      (own ??= prefixesIn(document)).get(prefix),
  });
  return isNodeSet(result) ? nodesOf(result) : [document.createTextNode(result.stringValue())];
}
