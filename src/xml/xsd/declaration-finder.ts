import { ANY_TYPE } from '../schema/builtins.js';
import { type Element, leavesOf, type Type } from '../schema/components.js';
import { XSI } from '../schema/namespaces.js';
import { keyOf, type QName, sameName } from '../schema/qname.js';
import type { SchemaModel } from '../schema/schema-model.js';
import type { Tree } from './select-targets.js';

export interface Declared {
  readonly element: Element | undefined;
  /** That of `xsi:type`, else the element's. */
  readonly type: Type;
}

/** Finds what the schema says of the elements in and below the `targets` of one message. */
export function declarationFinder<Node>(
  model: SchemaModel,
  tree: Tree<Node>,
  targets: readonly Node[],
): (node: Node) => Declared {
  const tops = new Set(targets);
  const found = new Map<Node, Declared>();
  const members = new Map<Type, Map<string, Element | undefined>>();

  // The standard gives all elements of one name in a content model the same type, so position does not matter.
  const memberOf = (parent: Type, name: QName): Element | undefined => {
    const known = members.get(parent) ?? new Map<string, Element | undefined>();
    members.set(parent, known);
    const key = keyOf(name);
    if (!known.has(key)) {
      const member = leavesOf(parent.kind === 'complex' ? parent.content : undefined)
        .flatMap((leaf) => (leaf.kind === 'element' ? model.alternativesFor(leaf.element) : []))
        .find((each) => sameName(each, name));
      known.set(key, member ?? model.declaredElement(name));
    }
    return known.get(key);
  };

  const namedType = (node: Node): Type | undefined => {
    const written = tree.attribute(node, { namespace: XSI, name: 'type' });
    if (written === undefined) return undefined;
    const [name = '', prefix = ''] = written.trim().split(':').reverse();
    return model.type({ namespace: tree.namespaceOfPrefix(node, prefix) ?? '', name });
  };

  const find = (node: Node): Declared => {
    const known = found.get(node);
    if (known) return known;
    const parent = tops.has(node) ? undefined : tree.parent(node);
    const name = { namespace: tree.namespace(node), name: tree.name(node) };
    const element = memberOf(parent === undefined ? ANY_TYPE : find(parent).type, name);
    const declared = { element, type: namedType(node) ?? element?.type ?? ANY_TYPE };
    found.set(node, declared);
    return declared;
  };
  return find;
}
