import { ANY_TYPE } from './builtins.js';
import type { Element, Type } from './components.js';
import { childrenOf, isSet, type SchemaNode, setting } from './definitions.js';
import type { QName } from './qname.js';

/** An `xs:element`. It is a class because an object with a getter of its own is slow to read, and each call does. */
export class DeclaredElement implements Element {
  readonly namespace: string;
  readonly name: string;
  readonly abstract: boolean;
  readonly nillable: boolean;
  readonly identity: Element['identity'];
  readonly fixed: string | undefined;
  readonly default: string | undefined;
  readonly scope: Element['scope'];
  #type?: Type;

  constructor(
    node: SchemaNode,
    name: QName,
    readonly global: boolean,
    private readonly resolveType: () => Type,
  ) {
    this.namespace = name.namespace;
    this.name = name.name;
    this.abstract = isSet(node, 'abstract');
    this.nillable = isSet(node, 'nillable');
    this.identity = identityOf(node);
    this.fixed = setting(node, 'fixed');
    this.default = setting(node, 'default');
    this.scope = node.element.scope;
  }

  get type(): Type {
    if (!this.#type) {
      this.#type = ANY_TYPE; // Ends a substitution group that is its own head.
      this.#type = this.resolveType();
    }
    return this.#type;
  }
}

function identityOf(node: SchemaNode): Element['identity'] {
  if (childrenOf(node, 'keyref').length > 0) return 'keyref';
  return childrenOf(node, 'unique', 'key').length > 0 ? 'unique' : undefined;
}
