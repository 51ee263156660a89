import type { Document, Node } from '@xmldom/xmldom';
import { JavaObject, javaText, type Methods, needInt, needText } from '../../groovy/runtime/values.js';
import { parseXml } from '../../../xml/parse-xml.js';
import { writeXml as writeTree } from '../../../xml/write-xml.js';
import { childrenOf, isElement, nodeValue, readXml, select, writeXml } from './dom.js';

/** A node of the DOM, which also stands for XMLBeans' `XmlObject`. */
export class DomNode extends JavaObject {
  readonly kind = 'Node';

  constructor(readonly node: Node) {
    super();
  }

  toString(): string {
    return writeXml(this.node);
  }
}

const wrapped = (node: Node | null | undefined): DomNode | null => (node ? new DomNode(node) : null);

function setValue(node: Node, value: unknown): void {
  const text = value === null ? '' : javaText(value);
  if (isElement(node)) node.textContent = text;
  else Object.assign(node, { nodeValue: text, value: text, data: text });
}

export class XmlHolder extends JavaObject {
  readonly kind = 'XmlHolder';
  namespaces = new Map<unknown, unknown>();

  constructor(readonly document: Document) {
    super();
  }

  static of(xml: unknown): XmlHolder {
    return new XmlHolder(readXml(xml instanceof DomNode ? xml.toString() : needText(xml)));
  }

  get xml(): string {
    return writeXml(this.document);
  }

  select(path: unknown): Node[] {
    return select(this.document, needText(path), this.namespaces);
  }

  /** `holder['//id']` is one value, or else a list. */
  override property(path: string): unknown {
    if (['xml', 'prettyXml', 'xmlObject', 'namespaces'].includes(path)) return undefined;
    const values = this.select(path).map(nodeValue);
    return values.length === 1 ? values[0] : values;
  }

  override setProperty(path: unknown, value: unknown): void {
    const [node] = this.select(path);
    if (node) setValue(node, value);
  }

  toString(): string {
    return this.xml;
  }
}

export const XML_HOLDER_METHODS: Methods<XmlHolder> = {
  getNodeValue: (self, path) => self.select(path).map(nodeValue)[0],
  getNodeValues: (self, path) => self.select(path).map(nodeValue),
  setNodeValue: (self, path, value) => self.setProperty(path, value),
  get: (self, path) => self.property(needText(path)),
  put: (self, path, value) => self.setProperty(path, value),
  containsKey: (self, path) => self.select(path).length > 0,
  getDomNode: (self, path) => wrapped(self.select(path)[0]),
  getDomNodes: (self, path) => self.select(path).map(wrapped),
  removeDomNodes: (self, path) => self.select(path).forEach((node) => node.parentNode?.removeChild(node)),
  declareNamespace: (self, prefix, uri) => void self.namespaces.set(prefix, uri),
  getNamespaces: (self) => self.namespaces,
  getXml: (self) => self.xml,
  getPrettyXml: (self) => writeTree(parseXml(self.xml), { indent: '  ' }),
  getXmlObject: (self) => wrapped(self.document),
};

export const NODE_METHODS: Methods<DomNode> = {
  getNodeName: ({ node }) => node.nodeName,
  getLocalName: ({ node }) => node.localName,
  getNamespaceURI: ({ node }) => node.namespaceURI,
  getNodeType: ({ node }) => node.nodeType,
  getNodeValue: ({ node }) => node.nodeValue,
  setNodeValue: ({ node }, value) => (isElement(node) ? null : setValue(node, value)),
  getTextContent: ({ node }) => node.textContent,
  getAttribute: ({ node }, name) => (isElement(node) ? (node.getAttribute(needText(name)) ?? '') : null),
  getParentNode: ({ node }) => wrapped(node.parentNode),
  getFirstChild: ({ node }) => wrapped(node.firstChild),
  getLastChild: ({ node }) => wrapped(node.lastChild),
  getNextSibling: ({ node }) => wrapped(node.nextSibling),
  getChildNodes: ({ node }) => childrenOf(node).map(wrapped),
  hasChildNodes: ({ node }) => childrenOf(node).length > 0,
  xmlText: (self) => self.toString(),
};

/** A `NodeList` is a list here. */
export const NODE_LIST_METHODS: Methods<unknown[]> = {
  getLength: (self) => self.length,
  item: (self, index) => self[needInt(index)],
};
