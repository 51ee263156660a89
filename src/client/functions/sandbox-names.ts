import type { AnyNode } from 'acorn';
import { memberOf } from '../../sandbox/compile/syntax-tree.js';
import { MEMBERS } from '../../sandbox/script-names.js';

/**
 * Tests often have an `xml`, a `jwt` or a `URL` of their own. The text cannot show which one a function means, but the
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
    case 'crypto':
    case 'jwt':
    case 'URL':
      if (name === 'URL' && isUsedAsClass(node, parent)) return true;
      return MEMBERS.get(name)?.includes(memberOf(node, parent) ?? '') ?? false;
    default:
      return false;
  }
}

const isUsedAsClass = (node: AnyNode, parent: AnyNode | undefined): boolean =>
  (parent?.type === 'NewExpression' && parent.callee === node) ||
  (parent?.type === 'BinaryExpression' && parent.operator === 'instanceof' && parent.right === node);
