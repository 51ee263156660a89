import type { AnyNode, Program } from 'acorn';
import { freeVariables } from '../../sandbox/compile/free-variables.js';
import { childrenOf } from '../../sandbox/compile/syntax-tree.js';

/** A use of something that the function does not declare. */
export interface Reference {
  /** A variable, or `this`, `super`, `import()`. */
  name: string;
  node: AnyNode;
  /** The nodes around it, innermost first. */
  ancestors: readonly AnyNode[];
  /** The variables that the function has declared at that place. */
  locals: readonly string[];
}

/** @param root The function, which is all that `program` holds. */
export function outsideReferences(program: Program, root: AnyNode): Reference[] {
  const free = new Map(freeVariables(program).map((variable) => [variable.node as AnyNode, variable]));
  const found: Reference[] = [];
  const visit = (node: AnyNode, ancestors: readonly AnyNode[]): void => {
    const variable = free.get(node);
    const name = variable?.node.name ?? keywordUsedBy(node, ancestors);
    if (name !== undefined) found.push({ name, node, ancestors, locals: variable?.locals() ?? [] });
    for (const child of childrenOf(node)) visit(child, [node, ...ancestors]);
  };
  visit(root, []);
  return found;
}

function keywordUsedBy(node: AnyNode, ancestors: readonly AnyNode[]): string | undefined {
  if (node.type === 'ImportExpression') return 'import()';
  if (node.type === 'MetaProperty') return node.meta.name === 'import' ? 'import.meta' : undefined;
  if (node.type !== 'ThisExpression' && node.type !== 'Super') return undefined;
  // The script itself is called without a `this`, whatever it was a method of.
  const isBound = ancestors.slice(0, -1).some(({ type }) => /^(Function|ClassBody)/.test(type));
  return isBound ? undefined : node.type === 'Super' ? 'super' : 'this';
}
