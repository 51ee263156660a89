import { attributeOf } from '../element.js';
import { ANY_TYPE } from './builtins.js';
import type { Element, Occurs, Particle, Wildcard } from './components.js';
import { childrenOf, referenceTo, type Resolver, type SchemaNode, setting } from './definitions.js';
import type { QName } from './qname.js';

const GROUPS = ['sequence', 'choice', 'all'] as const;

/** The content model inside a type, a derivation or a named group. */
export function readContent(
  parent: SchemaNode,
  resolver: Resolver,
  open: readonly SchemaNode[] = [],
): Particle | undefined {
  const [node] = childrenOf(parent, ...GROUPS, 'group');
  return node && readParticle(node, resolver, open);
}

/** The name of a local element or attribute, which has a namespace only in qualified form. */
export function localName(node: SchemaNode): QName {
  const form = setting(node, 'form') ?? attributeOf(node.source.root, `${node.element.name}FormDefault`);
  return {
    namespace: form?.trim() === 'qualified' ? node.source.namespace : '',
    name: setting(node, 'name')?.trim() ?? '',
  };
}

/** `open` holds the named groups that are being read, so that one which holds itself ends. */
function readParticle(
  node: SchemaNode,
  resolver: Resolver,
  open: readonly SchemaNode[],
): Particle | undefined {
  const occurs = occursOf(node);
  if (occurs.max === 0) return undefined;
  const kind = GROUPS.find((name) => name === node.element.name);
  if (kind) {
    const children = childrenOf(node, ...GROUPS, 'group', 'element', 'any');
    return { kind, ...occurs, items: children.flatMap((child) => readParticle(child, resolver, open) ?? []) };
  }
  if (node.element.name === 'element')
    return { kind: 'element', ...occurs, element: elementOf(node, resolver) };
  if (node.element.name === 'any') return wildcardOf(node, occurs);
  const group = resolver.referredTo('group', node);
  const content = group && !open.includes(group) ? readContent(group, resolver, [...open, group]) : undefined;
  return content && { ...content, ...occurs };
}

function occursOf(node: SchemaNode): Occurs {
  const count = (name: string): number => {
    const written = setting(node, name)?.trim();
    if (written === 'unbounded' || written === '*') return Infinity;
    return /^\d+$/.test(written ?? '') ? Number(written) : 1;
  };
  const [min, max] = [count('minOccurs'), count('maxOccurs')];
  return { min: Number.isFinite(min) ? min : 1, max };
}

function elementOf(node: SchemaNode, resolver: Resolver): Element {
  const written = setting(node, 'ref');
  if (written === undefined) return resolver.declare(node, localName(node), false);
  const name = referenceTo(written, node);
  return resolver.element(name) ?? { ...name, type: ANY_TYPE };
}

function wildcardOf(node: SchemaNode, occurs: Occurs): Wildcard {
  const own = node.source.namespace;
  const wildcard = {
    kind: 'any',
    ...occurs,
    strict: !/lax|skip/.test(setting(node, 'processContents') ?? ''),
  } as const;
  const listed: string[] = setting(node, 'namespace')?.match(/\S+/g) ?? ['##any'];
  if (listed[0] === '##any') return { ...wildcard, namespaces: [], except: true };
  if (listed[0] === '##other') return { ...wildcard, namespaces: [own, ''], except: true };
  const namespaces = listed.map((uri) => (uri === '##targetNamespace' ? own : uri === '##local' ? '' : uri));
  return { ...wildcard, namespaces, except: false };
}
