import xpath from 'xpath';
import { rememberRecent } from '../../../../base/remember-recent.js';
import { Bean, isNull, oneOrMore, textOf } from '../../../java/values.js';
import { attributesOf, Node, readXml, writeXml } from '../../../java/xml-dom.js';
import { formatting, type Helper, type Helpers, inlineError, rememberLast } from './helper.js';

// The package exports it, and its types leave it out.
const { XNumber } = xpath as unknown as { XNumber: FunctionConstructor };

const documentOf = rememberLast(readXml);
const compiled = rememberRecent((expression) => xpath.parse(expression));

function printed(node: Node): string {
  const { nodeType, nodeName, nodeValue } = node;
  if (nodeType === Node.ELEMENT_NODE || nodeType === Node.DOCUMENT_NODE)
    return `${writeXml(node, { isIndented: true, dropsBlanks: false })}\n`;
  const isText = nodeType === Node.TEXT_NODE || nodeType === Node.ATTRIBUTE_NODE;
  return isText ? (nodeValue ?? '') : `[${nodeName}: ${nodeValue}]`;
}

const nodeBean = (node: Node): Bean =>
  new Bean(
    {
      name: () => node.nodeName,
      text: () => node.nodeValue ?? node.textContent,
      attributes: () => new Map(attributesOf(node)),
    },
    () => printed(node),
  );

/** WireMock reads the document without namespaces: a plain name fits any, and one with a prefix fits nothing. */
function evaluate(expression: string, document: Node): unknown[] {
  const result = compiled(expression).evaluate({
    node: document as never,
    namespaces: () => 'urn:none',
  });
  if ('toArray' in result)
    return (result as xpath.XPathNodeSet).toArray().map((node) => nodeBean(node as never));
  const text =
    result instanceof XNumber ? result.numberValue().toLocaleString('en-US') : result.stringValue();
  return [new Bean({}, () => text)];
}

const xPathFrom =
  (start: string): Helper =>
  (value, { params: [expression] }) => {
    if (isNull(expression)) return inlineError('The XPath expression cannot be empty');
    const document = documentOf(textOf(value));
    if (!document) return inlineError(`${textOf(value)} is not valid XML`);
    try {
      const found = evaluate(start + textOf(expression), document);
      return found.length > 0 ? oneOrMore(found) : '';
    } catch {
      return inlineError(`${textOf(expression)} is not a valid XPath expression`);
    }
  };

export const XML_HELPERS: Helpers = {
  xPath: xPathFrom(''),
  soapXPath: xPathFrom('/Envelope/Body/'),
  formatXml: formatting('formatXml', 'XML', (text, isIndented) => {
    const document = readXml(text);
    if (!document) return inlineError('Input is not valid XML');
    return writeXml(document, { isIndented, dropsBlanks: true }) + (isIndented ? '\n' : '');
  }),
};
