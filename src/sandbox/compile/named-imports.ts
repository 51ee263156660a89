import type { AnyNode, Program } from 'acorn';
import { childrenOf, memberOf } from './syntax-tree.js';

export interface NamedImport {
  specifier: string;
  name: string;
  /** Of its first use. */
  offset: number;
}

/** The named imports that the code uses. Sucrase writes them as members of `var _file = require('./file')`. */
export function namedImports(program: Program): NamedImport[] {
  const specifiers = new Map<string, string>();
  for (const statement of program.body) {
    if (statement.type !== 'VariableDeclaration' || statement.kind !== 'var') continue;
    for (const { id, init } of statement.declarations) {
      if (id.type !== 'Identifier' || !id.name.startsWith('_') || init?.type !== 'CallExpression') continue;
      const [first] = init.arguments;
      if (init.callee.type === 'Identifier' && init.callee.name === 'require' && first?.type === 'Literal')
        specifiers.set(id.name, String(first.value));
    }
  }

  const found = new Map<string, NamedImport>();
  function visit(node: AnyNode, parent?: AnyNode): void {
    const specifier = node.type === 'Identifier' ? specifiers.get(node.name) : undefined;
    const name = memberOf(node, parent);
    if (specifier !== undefined && name !== undefined && !found.has(`${name} ${specifier}`))
      found.set(`${name} ${specifier}`, { specifier, name, offset: node.start });
    for (const child of childrenOf(node)) visit(child, node);
  }
  if (specifiers.size > 0) visit(program);
  return [...found.values()];
}
