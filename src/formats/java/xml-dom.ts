import { DOMParser, type Element, Node, onErrorStopParsing } from '@xmldom/xmldom';

export { Node };

const ESCAPES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\n': '&#10;',
};
const escaped = (text: string | null, what: RegExp): string =>
  (text ?? '').replace(what, (character) => ESCAPES[character] ?? '');

/** Undefined: the text is not XML. As Java reads it without namespaces: a prefix need not be declared. */
export function readXml(text: string): Node | undefined {
  const prefixes = Array.from(text.matchAll(/[<\s](?!xml)([A-Za-z_][\w.-]*):/g), ([, prefix = '']) => prefix);
  const xmlns = Object.fromEntries(prefixes.map((prefix) => [prefix, `urn:undeclared:${prefix}`]));
  try {
    const document = new DOMParser({ xmlns, locator: false, onError: onErrorStopParsing }).parseFromString(
      text,
      'text/xml',
    );
    for (const element of document.getElementsByTagName('*'))
      for (const node of [element, ...element.attributes]) Object.assign(node, { namespaceURI: null });
    return document;
  } catch {
    return undefined;
  }
}

export const attributesOf = (node: Node): [string, string][] =>
  Array.from((node as Partial<Element>).attributes ?? [], ({ name, value }) => [name, value]);

const isText = ({ nodeType }: Node): boolean =>
  nodeType === Node.TEXT_NODE || nodeType === Node.CDATA_SECTION_NODE;

/** Java writes the element's own namespace, then the others, then the attributes by name. */
function startTag(element: Node): string {
  const rankOf = (name: string): string =>
    name === `xmlns:${element.nodeName.split(':')[0]}`
      ? '0'
      : name.startsWith('xmlns')
        ? `1${name}`
        : `2${name}`;
  const attributes = attributesOf(element)
    .sort(([a], [b]) => (rankOf(a) < rankOf(b) ? -1 : 1))
    .map(([name, value]) => ` ${name}="${escaped(value, /[&<>"\n]/g)}"`);
  return `<${element.nodeName}${attributes.join('')}`;
}

export interface Layout {
  readonly isIndented: boolean;
  readonly dropsBlanks: boolean;
}

/** As Java's transformer lays XML out. It indents text too, wherever that stands beside an element. */
export function writeXml(node: Node, layout: Layout, margin = '\n'): string {
  const { nodeType, nodeName, nodeValue } = node;
  if (nodeType === Node.TEXT_NODE) return escaped(nodeValue, /[&<>]/g);
  if (nodeType === Node.CDATA_SECTION_NODE) return `<![CDATA[${nodeValue}]]>`;
  if (nodeType === Node.COMMENT_NODE) return `<!--${nodeValue}-->`;
  if (nodeType === Node.PROCESSING_INSTRUCTION_NODE)
    return nodeName === 'xml' ? '' : `<?${nodeName} ${nodeValue}?>`;
  const isDocument = nodeType !== Node.ELEMENT_NODE;
  const children = Array.from(node.childNodes ?? []).filter(
    (child) => !((layout.dropsBlanks || isDocument) && isText(child) && !child.nodeValue?.trim()),
  );
  if (isDocument) return children.map((child) => writeXml(child, layout)).join('');
  if (children.length === 0) return `${startTag(node)}/>`;
  const inner = `${margin}  `;
  const pieces = children.map((child) => writeXml(child, layout, inner));
  const content =
    layout.isIndented && !children.every(isText)
      ? pieces.map((piece) => inner + piece.replace(/^\n+/, '')).join('') + margin
      : pieces.join('');
  return `${startTag(node)}>${content}</${nodeName}>`;
}
