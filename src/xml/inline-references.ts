import { attributeOf, childElements, type XmlAttribute, type XmlElement } from './element.js';

const SOAP_12_ENCODING = 'http://www.w3.org/2003/05/soap-encoding';

// Targets can be shared and chained, so a small message could stand for an enormous tree.
const MOST_CHARACTERS = 32_000_000;
const CHARACTERS_PER_ELEMENT = 64;
const DEEPEST = 256;

/**
 * SOAP encoding lets a value stand beside the payload (`multiRef`) and be named by `href="#id"` or `enc:ref`.
 * This puts each value where it is named. Cyclic and dangling references stay as they are.
 */
export function inlineReferences(payload: XmlElement, body: XmlElement): XmlElement {
  const targets = new Map<string, XmlElement>();
  collectTargets(body, targets);
  if (targets.size === 0) return payload;
  const enclosing = new Set<XmlElement>();
  let budget = MOST_CHARACTERS;

  const expand = (element: XmlElement): XmlElement => {
    const target = targets.get(referenceOf(element) ?? '');
    const follows = target && budget > 0 && enclosing.size < DEEPEST && !enclosing.has(target);
    const source = follows ? target : element;
    budget -= sizeOf(source);
    const isNew = !enclosing.has(source);
    enclosing.add(source);
    const children = source.children.map((child) => (typeof child === 'string' ? child : expand(child)));
    if (isNew) enclosing.delete(source);
    return { ...element, attributes: source.attributes, scope: source.scope, children };
  };
  return expand(payload);
}

function collectTargets(element: XmlElement, targets: Map<string, XmlElement>): void {
  for (const child of childElements(element)) {
    const id = attributeOf(child, 'id', SOAP_12_ENCODING) ?? attributeOf(child, 'id');
    if (id && !targets.has(id)) targets.set(id, child);
    collectTargets(child, targets);
  }
}

function referenceOf(element: XmlElement): string | undefined {
  if (element.children.some((child) => typeof child !== 'string' || child.trim())) return undefined;
  const href = attributeOf(element, 'href');
  return href?.startsWith('#')
    ? href.slice(1)
    : attributeOf(element, 'ref', SOAP_12_ENCODING)?.replace(/^#/, '');
}

function sizeOf({ name, attributes, children }: XmlElement): number {
  const add = (sum: number, part: XmlAttribute | XmlElement | string): number =>
    sum +
    (typeof part === 'string' ? part.length : 'value' in part ? part.name.length + part.value.length : 0);
  return [...attributes, ...children].reduce(add, CHARACTERS_PER_ELEMENT + name.length);
}
