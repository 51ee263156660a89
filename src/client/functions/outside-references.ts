import type { AnyNode } from 'acorn';
import { childrenOf, isFunction } from './syntax-tree.js';

/** A use of something that the function does not declare. */
export interface Reference {
  /** A variable, or `this`, `super`, `import()`. */
  name: string;
  node: AnyNode;
  /** The nodes around it, innermost first. */
  ancestors: readonly AnyNode[];
  /** The names that the function has declared at that place. */
  locals: ReadonlySet<string>;
}

export function outsideReferences(root: AnyNode): Reference[] {
  const found: Reference[] = [];
  const visit = (node: AnyNode, ancestors: readonly AnyNode[], outer: ReadonlySet<string>): void => {
    const name = nameUsedBy(node);
    if (name !== undefined && !outer.has(name)) found.push({ name, node, ancestors, locals: outer });
    // The script itself is called without a `this`, whatever it was a method of.
    const declared = declaredBy(node).filter((local) => node !== root || !OWN_OBJECT.includes(local));
    const locals = declared.length === 0 ? outer : new Set([...outer, ...declared]);
    for (const child of evaluatedParts(node)) visit(child, [node, ...ancestors], locals);
  };
  visit(root, [], new Set());
  return found;
}

const OWN_OBJECT = ['this', 'super'];

function nameUsedBy(node: AnyNode): string | undefined {
  if (node.type === 'Identifier') return node.name;
  if (node.type === 'ThisExpression') return 'this';
  if (node.type === 'Super') return 'super';
  if (node.type === 'ImportExpression') return 'import()';
  return node.type === 'MetaProperty' && node.meta.name === 'import' ? 'import.meta' : undefined;
}

/** Leaves out the identifiers that are not variables: property names and labels. */
function evaluatedParts(node: AnyNode): AnyNode[] {
  if (node.type === 'MetaProperty') return [];
  if (node.type === 'MemberExpression' && !node.computed) return [node.object];
  if ('key' in node && 'computed' in node && !node.computed) return node.value ? [node.value] : [];
  return childrenOf(node).filter((child) => !('label' in node) || child !== node.label);
}

/** The names that are in scope inside this node. */
function declaredBy(node: AnyNode): string[] {
  switch (node.type) {
    case 'ArrowFunctionExpression':
      return [...node.params.flatMap(namesIn), ...hoistedIn(node.body)];
    case 'FunctionDeclaration':
    case 'FunctionExpression':
      return [
        ...[node.id, ...node.params].flatMap(namesIn),
        ...hoistedIn(node.body),
        'arguments',
        ...OWN_OBJECT,
      ];
    case 'ClassExpression':
      return namesIn(node.id);
    case 'ClassBody':
      return OWN_OBJECT;
    case 'CatchClause':
      return namesIn(node.param);
    case 'SwitchStatement':
      return node.cases.flatMap(({ consequent }) => consequent).flatMap(namesDeclared);
    case 'BlockStatement':
    case 'StaticBlock':
    case 'ForStatement':
    case 'ForInStatement':
    case 'ForOfStatement':
      return childrenOf(node).flatMap(namesDeclared);
    default:
      return [];
  }
}

function namesDeclared(node: AnyNode): string[] {
  if (node.type === 'VariableDeclaration') return node.declarations.flatMap(({ id }) => namesIn(id));
  return node.type === 'FunctionDeclaration' || node.type === 'ClassDeclaration' ? namesIn(node.id) : [];
}

function hoistedIn(node: AnyNode): string[] {
  if (node.type === 'VariableDeclaration' && node.kind === 'var') return namesDeclared(node);
  return isFunction(node) ? [] : childrenOf(node).flatMap(hoistedIn);
}

function namesIn(pattern: AnyNode | null | undefined): string[] {
  if (!pattern) return [];
  if (pattern.type === 'Identifier') return [pattern.name];
  if (pattern.type === 'AssignmentPattern') return namesIn(pattern.left);
  return pattern.type === 'Property' ? namesIn(pattern.value) : childrenOf(pattern).flatMap(namesIn);
}
