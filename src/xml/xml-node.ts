import { attributeOf, childElements, textOf, type XmlElement } from './element.js';
import { selectPath } from './select-path.js';
import { qualifiedName, writeXml } from './write-xml.js';

/** An element as JSON: its text, or an object of `@attributes`, children by local name and `#text`. */
export type XmlJson = string | { [key: string]: XmlJson | XmlJson[] };

/**
 * A read-only XML element. Values stay strings: `007` is `'007'`.
 *
 * A path is relative to the node, and is made of local names joined by `/`. `//` descends any number of
 * levels, and `*` stands for any name: `customer/id`, `//id`, `items/*`.
 */
export class XmlNode {
  readonly #element: XmlElement;

  constructor(element: XmlElement) {
    this.#element = element;
  }

  /** The local name, without a prefix. */
  name(): string {
    return this.#element.name;
  }

  /** The namespace URI, or `''`. */
  namespace(): string {
    return this.#element.namespace;
  }

  /** The URI that a prefix stands for here, as in `xsi:type="p:Book"`; null when it is not declared. */
  namespaceOf(prefix: string): string | null {
    return this.#element.scope.get(prefix) ?? null;
  }

  /**
   * All text in this element, or in the first one at `path`; `''` when there is none.
   * A path may end in an attribute: `item/@sku`.
   */
  text(path?: string): string {
    if (path === undefined) return textOf(this.#element);
    const at = path.lastIndexOf('@');
    if (at < 0 || !/(?:^|\/)@[^/\]]+$/.test(path)) {
      const [found] = selectPath(this.#element, path, 1);
      return found ? textOf(found) : '';
    }
    const owners = path.slice(0, at);
    const self = owners.endsWith('//') ? selectPath(this.#element, owners.slice(0, -2)) : [];
    for (const owner of [...self, ...selectPath(this.#element, owners)]) {
      const value = attributeNamed(owner, path.slice(at + 1));
      if (value !== undefined) return value;
    }
    return '';
  }

  /** The value of an attribute, by local name (`type`) or prefixed name (`xsi:type`); null when absent. */
  attr(name: string): string | null {
    return attributeNamed(this.#element, name) ?? null;
  }

  /** Every attribute, by its name as written. Namespace declarations are left out. */
  attrs(): Record<string, string> {
    return Object.fromEntries(this.#element.attributes.map((each) => [qualifiedName(each), each.value]));
  }

  /** The child elements, in order. */
  children(): XmlNode[] {
    return childElements(this.#element).map((child) => new XmlNode(child));
  }

  /** The child elements and the text between them, in order. */
  content(): (XmlNode | string)[] {
    return this.#element.children.map((child) => (typeof child === 'string' ? child : new XmlNode(child)));
  }

  /** The first element at `path`, or null. */
  find(path: string): XmlNode | null {
    const [found] = selectPath(this.#element, path, 1);
    return found ? new XmlNode(found) : null;
  }

  /** Every element at `path`, in document order. */
  findAll(path: string): XmlNode[] {
    return selectPath(this.#element, path).map((found) => new XmlNode(found));
  }

  /** The element as XML that stands alone, with the namespaces that it needs. */
  toXml(): string {
    return writeXml(this.#element);
  }

  /** The same as `text()`. */
  toString(): string {
    return textOf(this.#element);
  }

  /** `<a id="1"><b>x</b><b>y</b></a>` gives `{ '@id': '1', b: ['x', 'y'] }`. */
  toJSON(): XmlJson {
    return jsonOf(this.#element);
  }
}

function attributeNamed(element: XmlElement, name: string): string | undefined {
  return (
    attributeOf(element, name) ??
    element.attributes.find((attribute) => attribute.name === name || qualifiedName(attribute) === name)
      ?.value
  );
}

function jsonOf(element: XmlElement): XmlJson {
  const members = new Map<string, XmlJson[]>();
  for (const attribute of element.attributes) members.set(`@${qualifiedName(attribute)}`, [attribute.value]);
  let text = '';
  for (const child of element.children) {
    if (typeof child === 'string') text += child;
    else if (members.has(child.name)) members.get(child.name)?.push(jsonOf(child));
    else members.set(child.name, [jsonOf(child)]);
  }
  if (members.size === 0) return text;
  if (text.trim()) members.set('#text', [text]);
  return Object.fromEntries([...members].map(([key, all]) => [key, all.length === 1 ? (all[0] ?? '') : all]));
}
