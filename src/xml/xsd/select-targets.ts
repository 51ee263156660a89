import type { QName } from '../schema/qname.js';
import { SOAP_NAMESPACES } from '../soap-parts.js';

/**
 * What to validate: the whole document, the first element in a SOAP Body, or (`auto`)
 * the payload of an envelope that the schema does not describe and otherwise the document. A `header-block`
 * is a document that may also carry the attributes that SOAP stacks add to headers.
 * A function selects every element in a SOAP Body, and says whether their names are the right ones.
 */
export type ValidationTarget =
  'document' | 'soap-payload' | 'auto' | 'header-block' | ((names: QName[]) => boolean);

/** How to walk an engine's own tree of elements. */
export interface Tree<Node> {
  name(node: Node): string;
  namespace(node: Node): string;
  children(node: Node): Node[];
  parent(node: Node): Node | undefined;
  text(node: Node): string;
  attribute(node: Node, name: QName): string | undefined;
  namespaceOfPrefix(node: Node, prefix: string): string | undefined;
}

/** The elements to validate, or why there are none. */
export function selectTargets<Node>(root: Node, tree: Tree<Node>, target: ValidationTarget): Node[] | string {
  if (target === 'document' || target === 'header-block') return [root];
  const namespace = tree.namespace(root);
  const isSoap = namespace === SOAP_NAMESPACES['1.1'] || namespace === SOAP_NAMESPACES['1.2'];
  if (!isSoap || tree.name(root) !== 'Envelope') {
    if (target === 'auto') return [root];
    const where = namespace ? `in ${namespace}` : 'in no namespace';
    return `the body is not a SOAP envelope: its root element is <${tree.name(root)}> ${where}`;
  }
  const body = tree
    .children(root)
    .find((node) => tree.name(node) === 'Body' && tree.namespace(node) === namespace);
  if (body === undefined) return 'the SOAP envelope has no Body';
  const children = tree.children(body);
  if (typeof target === 'function') {
    const names = children.map((node) => ({ namespace: tree.namespace(node), name: tree.name(node) }));
    return target(names) ? children : 'the SOAP Body holds the wrong elements';
  }
  return children.length > 0 ? children.slice(0, 1) : 'the SOAP Body is empty';
}

/** Such as `/order/item[2]/price`. */
export function pathOf<Node>(element: Node | undefined, tree: Tree<Node>): string {
  const lineage: Node[] = [];
  for (let node = element; node !== undefined; node = tree.parent(node)) lineage.unshift(node);
  return lineage
    .map((node, depth) => {
      const name = tree.name(node);
      const siblings = depth === 0 ? [] : tree.children(lineage[depth - 1] as Node);
      const namesakes = siblings.filter((sibling) => tree.name(sibling) === name);
      return namesakes.length > 1 ? `/${name}[${namesakes.indexOf(node) + 1}]` : `/${name}`;
    })
    .join('');
}
