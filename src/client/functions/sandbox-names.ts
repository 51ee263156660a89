import type { AnyNode } from 'acorn';
import { memberOf } from '../../sandbox/compile/syntax-tree.js';

/**
 * Tests often have an `xml` or a `reply` of their own. The text cannot show which one a function means, but the
 * way that it is used nearly always does.
 */
export function isUsedAsHelper(name: string, node: AnyNode, parent: AnyNode | undefined): boolean {
  switch (name) {
    case 'xml':
      return parent?.type === 'TaggedTemplateExpression' || memberOf(node, parent) === 'raw';
    case 'reply':
    case 'fault':
      return parent?.type === 'CallExpression' && parent.callee === node;
    case 'fake':
      if (parent?.type === 'VariableDeclarator') return parent.id.type === 'ObjectPattern';
      return parent?.type === 'MemberExpression' && parent.object === node;
    default:
      return false;
  }
}
