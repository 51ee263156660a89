import { attributeOf, childElements, type XmlElement } from '../element.js';
import { XSD_NAMESPACES } from './builtins.js';
import type { Element, Type } from './components.js';
import { keyOf, type QName, resolveQName } from './qname.js';

/** A `<schema>` element and the namespace that it fills: its own or, without one, that of its includer. */
export interface SchemaSource {
  readonly root: XmlElement;
  readonly namespace: string;
}

/** An element of a schema document, with what is needed to read it. */
export interface SchemaNode {
  readonly element: XmlElement;
  readonly source: SchemaSource;
  /** Inside a `redefine`: the definition that it replaces, and may build on. */
  readonly replaces?: SchemaNode;
}

export type DefinitionKind = 'element' | 'type' | 'attribute' | 'group' | 'attributeGroup';

export function setting(node: SchemaNode, name: string): string | undefined {
  return attributeOf(node.element, name);
}

export function isSet(node: SchemaNode, name: string): boolean {
  return /^\s*(true|1)\s*$/.test(setting(node, name) ?? '');
}

export function childrenOf(node: SchemaNode, ...names: string[]): SchemaNode[] {
  return childElements(node.element)
    .filter(({ name, namespace }) => names.includes(name) && XSD_NAMESPACES.includes(namespace))
    .map((element) => ({ ...node, element }));
}

/** The name of a top-level definition. */
export function nameOf(node: SchemaNode): QName {
  return { namespace: node.source.namespace, name: setting(node, 'name')?.trim() ?? '' };
}

export function referenceTo(written: string, { element, source }: SchemaNode): QName {
  const name = resolveQName(written, element);
  const adopted = !name.namespace && !attributeOf(source.root, 'targetNamespace');
  return adopted ? { ...name, namespace: source.namespace } : name;
}

/** The top-level definitions of a set of schemas, by kind and name. */
export class Definitions {
  readonly #byKey = new Map<string, SchemaNode>();
  readonly #byLocalName = new Map<string, SchemaNode>();

  constructor(sources: readonly SchemaSource[]) {
    const roots = sources.map((source) => ({ element: source.root, source }));
    for (const root of roots) this.#addAll(root, false);
    for (const root of roots.reverse()) {
      for (const redefinition of childrenOf(root, 'redefine', 'override')) this.#addAll(redefinition, true);
    }
  }

  exactly(kind: DefinitionKind, name: QName): SchemaNode | undefined {
    return this.#byKey.get(`${kind} ${keyOf(name)}`);
  }

  /** Hand-written WSDLs often get a namespace wrong, and their toolkits go by the local name. */
  find(kind: DefinitionKind, name: QName): SchemaNode | undefined {
    return this.exactly(kind, name) ?? this.#byLocalName.get(`${kind} ${name.name}`);
  }

  all(kind: DefinitionKind): SchemaNode[] {
    return [...this.#byKey].filter(([key]) => key.startsWith(`${kind} `)).map(([, node]) => node);
  }

  #addAll(parent: SchemaNode, replacing: boolean): void {
    for (const node of childrenOf(
      parent,
      'element',
      'simpleType',
      'complexType',
      'attribute',
      'group',
      'attributeGroup',
    )) {
      const kind = node.element.name.endsWith('Type') ? 'type' : node.element.name;
      const name = nameOf(node);
      const key = `${kind} ${keyOf(name)}`;
      const earlier = this.#byKey.get(key);
      if (!earlier || replacing) this.#byKey.set(key, { ...node, replaces: earlier });
      const localKey = `${kind} ${name.name}`;
      if (!this.#byLocalName.has(localKey)) this.#byLocalName.set(localKey, this.#byKey.get(key) ?? node);
    }
  }
}

/** What the readers of types need from the schemas around them. */
export interface Resolver {
  /** The type that an attribute of `node` names, or the one that is defined inside it. */
  typeIn(node: SchemaNode, attribute: string): Type | undefined;
  typeOf(definition: SchemaNode): Type;
  type(name: QName): Type | undefined;
  element(name: QName): Element | undefined;
  declare(node: SchemaNode, name: QName, global: boolean): Element;
  /** The definition that `node` refers to with `ref`. */
  referredTo(kind: DefinitionKind, node: SchemaNode): SchemaNode | undefined;
}
