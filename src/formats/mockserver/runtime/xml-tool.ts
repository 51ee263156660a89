import { DOMParser, type Element, type Node, onErrorStopParsing, XMLSerializer } from '@xmldom/xmldom';
import xpath from 'xpath';
import { messageOf } from '../../../base/errors.js';
import { Tool } from './java-methods.js';

/** MockServer reads XML without namespaces, so a plain name in a path fits an element with any prefix. */
function parseXml(text: string): Node {
  const document = new DOMParser({ onError: onErrorStopParsing }).parseFromString(text, 'text/xml');
  for (const element of document.getElementsByTagName('*'))
    // The element prints by its `tagName`, which keeps the prefix.
    Object.assign(element, { prefix: null, nodeName: element.localName });
  return document;
}

const evaluate = (node: Node, expression: string): ReturnType<ReturnType<typeof xpath.parse>['evaluate']> =>
  xpath.parse(expression).evaluate({ node: node as never, allowAnyNamespaceForNoPrefix: true });

export function xPathIn(xml: string, expression: string): string {
  try {
    return evaluate(parseXml(xml), expression).stringValue();
  } catch (error) {
    console.warn(`the XPath ${expression} gave nothing: ${messageOf(error)}`);
    return '';
  }
}

const isElement = (node: Node | undefined): node is Element => node?.nodeType === 1;

const orNothing = (nodes: Node[]): Tool | undefined => (nodes.length > 0 ? toolFor(nodes) : undefined);

/** Velocity's XmlTool, which stands for a list of nodes. */
function toolFor(nodes: Node[]): Tool {
  const first = (): Element | undefined => nodes.slice(0, 1).find(isElement);
  const attr = (name: string): string | undefined => first()?.getAttribute(name) ?? undefined;
  const find = (expression: string): Tool | undefined =>
    orNothing(
      nodes.flatMap((node) => {
        const found = evaluate(node, expression.includes('/') ? expression : `//${expression}`);
        // Only a set of nodes has this method.
        return (found as { toArray?(): Node[] }).toArray?.() ?? [];
      }),
    );
  return new Tool('$xml', {
    parse(text: string) {
      try {
        nodes = Array.from(parseXml(text).childNodes).filter(isElement);
        return toolFor(nodes);
      } catch (error) {
        console.warn(`$xml.parse gave nothing: ${messageOf(error)}`);
        return undefined;
      }
    },
    get: (key: string | number) =>
      typeof key === 'number' ? orNothing(nodes.slice(key, key + 1)) : (attr(key) ?? find(key)),
    find,
    attr,
    attributes: () =>
      Object.fromEntries(Array.from(first()?.attributes ?? [], ({ name, value }) => [name, value])),
    children: () => orNothing(nodes.flatMap((node) => Array.from(node.childNodes ?? []).filter(isElement))),
    getName: () => attr('name') ?? find('name') ?? first()?.nodeName,
    getNodeName: () => nodes[0]?.nodeName,
    getText: () =>
      nodes
        .map((node) => node.textContent)
        .join('')
        .trim() || undefined,
    getParent: () =>
      orNothing(
        nodes
          .slice(0, 1)
          .flatMap(({ parentNode }) => parentNode ?? [])
          .filter(isElement),
      ),
    getFirst: () => orNothing(nodes.slice(0, 1)),
    getLast: () => orNothing(nodes.slice(-1)),
    size: () => nodes.length,
    isEmpty: () => nodes.length === 0,
    iterator: () => nodes.map((node) => toolFor([node])),
    toString: () =>
      nodes
        .map((node) => (isElement(node) ? new XMLSerializer().serializeToString(node) : node.nodeValue))
        .join(''),
  });
}

export const xmlTool = (): Tool => toolFor([]);
