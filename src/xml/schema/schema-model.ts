import { groupBy } from '../../base/group-by.js';
import type { XmlElement } from '../element.js';
import { AXIS, ENCODING } from './namespaces.js';
import { ANY_TYPE, AXIS_TYPES, builtinType, XSD_NAMESPACES } from './builtins.js';
import type { Attribute, ComplexType, Element, Type } from './components.js';
import { DeclaredElement } from './declared-element.js';
import {
  childrenOf,
  type DefinitionKind,
  Definitions,
  nameOf,
  referenceTo,
  type Resolver,
  type SchemaNode,
  type SchemaSource,
  setting,
} from './definitions.js';
import { type QName, sameName } from './qname.js';
import { encodedArrayOf, isEncodingNamespace, readAttribute, readComplexType } from './read-complex-type.js';
import { readSimpleType } from './read-simple-type.js';

const ENCODED_ARRAY = encodedArrayOf(ANY_TYPE, 1, { namespace: ENCODING['1.1'], name: 'Array' });

/**
 * The types and elements of a set of schemas, each read on first use. It never refuses a schema: what is
 * missing reads as `anyType`, and it is the validator that reports it.
 */
export class SchemaModel implements Resolver {
  readonly #definitions: Definitions;
  readonly #types = new Map<SchemaNode, Type>();
  readonly #elements = new Map<SchemaNode, Element>();
  readonly #localTypes = new Map<SchemaSource, Map<XmlElement, Type>>();
  #subtypes?: Map<Type, ComplexType[]>;
  #substitutes?: Map<Element, Element[]>;

  constructor(sources: readonly SchemaSource[]) {
    this.#definitions = new Definitions(sources);
  }

  type(name: QName): Type | undefined {
    if (XSD_NAMESPACES.includes(name.namespace) || isEncodingNamespace(name.namespace)) {
      const builtin = name.name === 'Array' ? ENCODED_ARRAY : builtinType(name.name);
      if (builtin) return builtin;
    }
    const builtin = builtinType((name.namespace === AXIS && AXIS_TYPES.get(name.name)) || name.name);
    const definition =
      this.#definitions.exactly('type', name) ?? (builtin ? undefined : this.#definitions.find('type', name));
    return definition ? this.#globalType(definition) : builtin;
  }

  element(name: QName): Element | undefined {
    const definition = this.#definitions.find('element', name);
    return definition && this.#globalElement(definition);
  }

  /** The global element of exactly this name, as a wildcard or the root of a document finds it. */
  declaredElement(name: QName): Element | undefined {
    const definition = this.#definitions.exactly('element', name);
    return definition && this.#globalElement(definition);
  }

  declaredAttribute(name: QName): Attribute | undefined {
    const definition = this.#definitions.exactly('attribute', name);
    return definition && readAttribute(definition, this);
  }

  globalElements(): Element[] {
    return this.#definitions.all('element').map((definition) => this.#globalElement(definition));
  }

  globalTypes(): Type[] {
    return this.#definitions.all('type').map((definition) => this.#globalType(definition));
  }

  /** The types that may stand in for `type`, nearest first, without the abstract ones. */
  subtypesOf(type: Type): ComplexType[] {
    this.#subtypes ??= groupBy(
      this.globalTypes().filter((each) => each.kind === 'complex'),
      (each) => each.base,
    );
    return descendants<Type, ComplexType>(type, this.#subtypes);
  }

  /** The element and the members of its substitution group, without the abstract ones. */
  alternativesFor(element: Element): Element[] {
    if (!element.global) return [element];
    if (!this.#substitutes) {
      const heads = new Map(
        this.#definitions.all('element').map((node) => [this.#globalElement(node), this.#headOf(node)]),
      );
      this.#substitutes = groupBy([...heads.keys()], (member) => heads.get(member));
    }
    if (!this.#substitutes.has(element)) return [element];
    const members = descendants(element, this.#substitutes);
    return element.abstract && members.length > 0 ? members : [element, ...members];
  }

  typeIn(node: SchemaNode, attribute: string): Type | undefined {
    const written = setting(node, attribute);
    if (written === undefined)
      return childrenOf(node, 'simpleType', 'complexType').map((inner) => this.#localType(inner))[0];
    const name = referenceTo(written, node);
    const { replaces } = node;
    return attribute === 'base' && replaces && sameName(name, nameOf(replaces))
      ? this.#globalType(replaces)
      : this.type(name);
  }

  typeOf(definition: SchemaNode, name?: QName): Type {
    const read = definition.element.name === 'simpleType' ? readSimpleType : readComplexType;
    return read(definition, name, this);
  }

  declare(node: SchemaNode, name: QName, global: boolean): Element {
    const resolve = (): Type => this.typeIn(node, 'type') ?? this.#headOf(node)?.type ?? ANY_TYPE;
    return new DeclaredElement(node, name, global, resolve);
  }

  referredTo(kind: DefinitionKind, node: SchemaNode): SchemaNode | undefined {
    const written = setting(node, 'ref');
    if (written === undefined) return undefined;
    const name = referenceTo(written, node);
    const { replaces } = node;
    return replaces?.element.name === kind && sameName(name, nameOf(replaces))
      ? replaces
      : this.#definitions.find(kind, name);
  }

  #headOf(node: SchemaNode): Element | undefined {
    const written = setting(node, 'substitutionGroup');
    return written === undefined ? undefined : this.element(referenceTo(written, node));
  }

  #globalType(definition: SchemaNode): Type {
    const known = this.#types.get(definition);
    if (known) return known;
    this.#types.set(definition, ANY_TYPE); // Ends a type that derives from itself.
    const type = this.typeOf(definition, nameOf(definition));
    this.#types.set(definition, type);
    return type;
  }

  /** A group is read anew for each use. One that recurs inside its own element would give new types without end. */
  #localType(definition: SchemaNode): Type {
    const known = this.#localTypes.get(definition.source) ?? new Map<XmlElement, Type>();
    const type = known.get(definition.element) ?? this.typeOf(definition);
    this.#localTypes.set(definition.source, known.set(definition.element, type));
    return type;
  }

  #globalElement(definition: SchemaNode): Element {
    const element = this.#elements.get(definition) ?? this.declare(definition, nameOf(definition), true);
    this.#elements.set(definition, element);
    return element;
  }
}

function descendants<Parent, Child extends Parent & { abstract?: boolean }>(
  root: Parent,
  children: Map<Parent, Child[]>,
): Child[] {
  const found = new Set(children.get(root));
  for (const each of found) for (const child of children.get(each) ?? []) found.add(child);
  return [...found].filter((each) => !each.abstract && !Object.is(each, root));
}
