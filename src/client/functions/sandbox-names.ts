import { runInNewContext } from 'node:vm';
import type { AnyNode } from 'acorn';
import { encodingGlobals } from '../../sandbox/isolate/encodings.js';
import { memberOf } from './syntax-tree.js';

export const HELPERS = ['xml', 'reply', 'fault', 'fake'];

let builtIns: Set<string> | undefined;

/** The language's own globals, and the few of the web that the sandbox adds. */
export function isBuiltIn(name: string): boolean {
  builtIns ??= new Set([
    ...(runInNewContext('Object.getOwnPropertyNames(globalThis)') as string[]),
    ...Object.keys(encodingGlobals),
    'console',
  ]);
  return builtIns.has(name);
}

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
