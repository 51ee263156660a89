import type { AnyNode } from 'acorn';

export function childrenOf(node: object): AnyNode[] {
  return Object.values(node).flat().filter(isNode);
}

function isNode(value: unknown): value is AnyNode {
  return typeof value === 'object' && value !== null && 'type' in value && 'start' in value;
}

export const isFunction = (node: AnyNode): boolean => node.type.includes('Function');

/** The `b` of `a.b` or `a['b']`, where `node` is that expression and `object` is its `a`. */
export function memberOf(object: AnyNode, node: AnyNode | undefined): string | undefined {
  if (node?.type !== 'MemberExpression' || node.object !== object) return undefined;
  if (!node.computed) return node.property.type === 'Identifier' ? node.property.name : undefined;
  return node.property.type === 'Literal' ? String(node.property.value) : undefined;
}
