import { attributeOf } from '../element.js';
import { ENCODING, WSDL } from './namespaces.js';
import { ANY_TYPE, STRING } from './builtins.js';
import { type Attribute, type ComplexType, leavesOf, ONCE, type Particle, type Type } from './components.js';
import {
  childrenOf,
  isSet,
  nameOf,
  referenceTo,
  type Resolver,
  type SchemaNode,
  setting,
} from './definitions.js';
import { keyOf, type QName } from './qname.js';
import { localName, readContent } from './read-particle.js';
import { asSimple, restricted } from './read-simple-type.js';

export const isEncodingNamespace = (namespace: string): boolean =>
  namespace === ENCODING['1.1'] || namespace === ENCODING['1.2'];

export function encodedArrayOf(item: Type, dimensions = 1, name?: QName): ComplexType {
  return {
    kind: 'complex',
    name,
    attributes: [],
    array: { item: { namespace: '', name: 'item', type: item, nillable: true }, dimensions },
  };
}

export function readComplexType(node: SchemaNode, name: QName | undefined, resolver: Resolver): ComplexType {
  const [wrapper] = childrenOf(node, 'simpleContent', 'complexContent');
  const [derivation] = wrapper ? childrenOf(wrapper, 'extension', 'restriction') : [];
  const base = derivation && resolver.typeIn(derivation, 'base');
  const parent = base?.kind === 'complex' && base !== ANY_TYPE ? base : undefined;
  const extended = derivation?.element.name === 'extension' ? parent : undefined;
  const holder = derivation ?? node;

  const attributes = new Map(parent?.attributes.map((attribute) => [keyOf(attribute), attribute]));
  const anyAttribute = collectAttributes(holder, resolver, attributes, []) || extended?.anyAttribute;
  const type = {
    kind: 'complex',
    name,
    base,
    abstract: isSet(node, 'abstract'),
    attributes: [...attributes.values()],
    anyAttribute,
  } as const;
  if (derivation && wrapper?.element.name === 'simpleContent') {
    const [inner] = childrenOf(derivation, 'simpleType');
    return { ...type, text: restricted(asSimple(inner ? resolver.typeOf(inner) : base), derivation) };
  }

  const own = readContent(holder, resolver);
  if (parent?.array) return { ...type, array: arrayOf(holder, own, resolver) ?? parent.array };
  const inherited = extended?.content;
  const content: Particle | undefined =
    inherited && own ? { kind: 'sequence', ...ONCE, items: [inherited, own] } : (inherited ?? own);
  const mixed = isSet(node, 'mixed') || (wrapper && isSet(wrapper, 'mixed')) || extended?.mixed;
  return { ...type, content, mixed, text: content ? undefined : extended?.text };
}

/** Adds, replaces and removes attributes. Returns whether any other attribute is allowed too. */
function collectAttributes(
  holder: SchemaNode,
  resolver: Resolver,
  found: Map<string, Attribute>,
  open: readonly SchemaNode[],
): boolean {
  let allowsAny = childrenOf(holder, 'anyAttribute').length > 0;
  for (const node of childrenOf(holder, 'attribute', 'attributeGroup')) {
    if (node.element.name === 'attributeGroup') {
      const group = resolver.referredTo('attributeGroup', node);
      if (group && !open.includes(group) && collectAttributes(group, resolver, found, [...open, group]))
        allowsAny = true;
      continue;
    }
    const attribute = readAttribute(node, resolver);
    if (setting(node, 'use') === 'prohibited') found.delete(keyOf(attribute));
    else if (!isEncodingNamespace(attribute.namespace)) found.set(keyOf(attribute), attribute);
  }
  return allowsAny;
}

export function readAttribute(node: SchemaNode, resolver: Resolver): Attribute {
  const written = setting(node, 'ref');
  const global = resolver.referredTo('attribute', node);
  const declaration = global ?? node;
  const name = written === undefined ? localName(node) : global ? nameOf(global) : referenceTo(written, node);
  return {
    ...name,
    type: asSimple(resolver.typeIn(declaration, 'type') ?? STRING),
    required: setting(node, 'use') === 'required',
    fixed: setting(node, 'fixed') ?? setting(declaration, 'fixed'),
    default: setting(node, 'default') ?? setting(declaration, 'default'),
    scope: ((setting(node, 'fixed') ?? setting(node, 'default')) === undefined ? declaration : node).element
      .scope,
  };
}

/** The items of a SOAP-encoded array: by `wsdl:arrayType="tns:Line[]"`, else by the element that it lists. */
function arrayOf(
  holder: SchemaNode,
  content: Particle | undefined,
  resolver: Resolver,
): ComplexType['array'] {
  for (const node of childrenOf(holder, 'attribute')) {
    const written =
      attributeOf(node.element, 'arrayType', WSDL) ?? attributeOf(node.element, 'itemType', WSDL);
    if (written === undefined) continue;
    const [itemName = '', ...ranks] = written.split('[');
    const dimensions = ranks.map((rank) => rank.split(',').length);
    const outermost = dimensions.pop() ?? 1;
    const item = {
      namespace: '',
      name: 'item',
      nillable: true,
      // Lazy, since the item's type may hold this array.
      get type() {
        const innermost = resolver.type(referenceTo(itemName, node)) ?? ANY_TYPE;
        return dimensions.reduce<Type>((inner, count) => encodedArrayOf(inner, count), innermost);
      },
    };
    return { item, dimensions: outermost };
  }
  const [leaf] = leavesOf(content);
  return leaf?.kind === 'element' ? { item: leaf.element, dimensions: 1 } : undefined;
}
