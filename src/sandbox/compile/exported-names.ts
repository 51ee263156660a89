import type { AnyNode, Program } from 'acorn';
import { childrenOf, memberOf } from './syntax-tree.js';

/** What a module exports, as far as its text tells. The members of its default export count too. */
export interface ExportedNames {
  names: string[];
  /** The specifiers of its `export * from`. */
  stars: string[];
  /** Only running it would tell the rest, as with `export default makeHandlers()`. */
  isOpen: boolean;
}

const isNamed = (node: AnyNode | null | undefined, name: string): boolean =>
  node?.type === 'Identifier' && node.name === name;

const textOf = (node: AnyNode | undefined): string | undefined =>
  node?.type === 'Literal' ? String(node.value) : undefined;

/** Reads CommonJS, as people write it and as Sucrase does. */
export function exportedNames(program: Program): ExportedNames {
  const found: ExportedNames = { names: [], stars: [], isOpen: false };
  const declared = topLevelValues(program);
  const valueOf = (node: AnyNode | undefined): AnyNode | undefined =>
    node?.type === 'Identifier' ? declared.get(node.name) : node;

  function addMembers(given: AnyNode): void {
    const value = valueOf(given);
    if (value?.type.includes('Function')) return;
    if (value?.type !== 'ObjectExpression') return void (found.isOpen = true);
    for (const member of value.properties) {
      if (member.type === 'SpreadElement' || member.computed) found.isOpen = true;
      else found.names.push(member.key.type === 'Identifier' ? member.key.name : (textOf(member.key) ?? ''));
    }
  }

  function visit(node: AnyNode, parent?: AnyNode, grandparent?: AnyNode): void {
    if (node.type === 'FunctionDeclaration' && /^_create(Star|Named)Export/.test(node.id?.name ?? '')) return;
    if (node.type === 'CallExpression') {
      const [first, second] = node.arguments;
      if (isNamed(node.callee, '_createNamedExportFrom')) {
        found.names.push(textOf(second) ?? '');
        found.isOpen ||= textOf(second) === 'default';
      }
      const required = isNamed(node.callee, '_createStarExport') ? valueOf(first) : undefined;
      if (required?.type === 'CallExpression') found.stars.push(textOf(required.arguments[0]) ?? '');
      if (textOf(second) === '__esModule') return;
    }
    if (!isExports(node)) return childrenOf(node).forEach((child) => visit(child, node, parent));
    const member = memberOf(node, parent);
    if (member !== undefined) {
      found.names.push(member);
      if (member === 'default' && grandparent?.type === 'AssignmentExpression') addMembers(grandparent.right);
    } else if (parent?.type === 'AssignmentExpression' && parent.left === node) {
      found.names.push('default');
      addMembers(parent.right);
    } else found.isOpen = true;
  }

  visit(program);
  return found;
}

const isExports = (node: AnyNode): boolean =>
  isNamed(node, 'exports') ||
  (node.type === 'MemberExpression' && isNamed(node.object, 'module') && isNamed(node.property, 'exports'));

function topLevelValues({ body }: Program): Map<string, AnyNode> {
  const values = new Map<string, AnyNode>();
  for (const statement of body) {
    if (statement.type === 'FunctionDeclaration') values.set(statement.id.name, statement);
    if (statement.type !== 'VariableDeclaration') continue;
    for (const { id, init } of statement.declarations)
      if (id.type === 'Identifier' && init) values.set(id.name, init);
  }
  return values;
}
