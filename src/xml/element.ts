export interface XmlAttribute {
  /** The local name. */
  readonly name: string;
  readonly prefix: string;
  /** Empty for an attribute without a prefix. */
  readonly namespace: string;
  readonly value: string;
}

export interface XmlElement {
  /** The local name. */
  readonly name: string;
  readonly prefix: string;
  /** The URI, or empty. */
  readonly namespace: string;
  /** Without the `xmlns` declarations. */
  readonly attributes: readonly XmlAttribute[];
  /** Elements and decoded text, in order. */
  readonly children: readonly (XmlElement | string)[];
  /** Every prefix in scope here → its URI. `''` is the default namespace. */
  readonly scope: ReadonlyMap<string, string>;
}

export function childElements(element: XmlElement): XmlElement[] {
  return element.children.filter((child) => typeof child !== 'string');
}

export function attributeOf(element: XmlElement, name: string, namespace = ''): string | undefined {
  return element.attributes.find((attribute) => attribute.name === name && attribute.namespace === namespace)
    ?.value;
}

/** All text in and below the element. */
export function textOf(element: XmlElement): string {
  let text = '';
  for (const child of element.children) text += typeof child === 'string' ? child : textOf(child);
  return text;
}
