import type { AnyNode, Program } from 'acorn';
import { childrenOf } from './syntax-tree.js';

export interface Required {
  specifier: string;
  offset: number;
  /** It stands in a `try`, so the code is ready to do without it. */
  isOptional: boolean;
}

/** Each `require` of a name that is written outright. */
export function requiredBy(program: Program): Required[] {
  const found: Required[] = [];
  function visit(node: AnyNode, isOptional: boolean): void {
    if (
      node.type === 'CallExpression' &&
      node.callee.type === 'Identifier' &&
      node.callee.name === 'require'
    ) {
      const [first] = node.arguments;
      if (first?.type === 'Literal' && typeof first.value === 'string')
        found.push({ specifier: first.value, offset: node.start, isOptional });
    }
    const guarded = node.type === 'TryStatement' && node.handler ? node.block : undefined;
    for (const child of childrenOf(node)) visit(child, isOptional || child === guarded);
  }
  visit(program, false);
  return found;
}
