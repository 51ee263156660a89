import type { XmlAttribute, XmlElement } from './element.js';
import { NamespaceScope, XML_NAMESPACE } from './namespace-scope.js';
import { decodeReferences } from './references.js';
import { brief } from './syntax-error-at.js';

interface OpenElement extends XmlElement {
  children: (XmlElement | string)[];
  readonly scope: NamespaceScope;
}

const NO_ATTRIBUTES: readonly XmlAttribute[] = Object.freeze([]);
const EMPTY_SCOPE = new NamespaceScope();
/** Past this many elements, a tree's size costs more than building it, since the collector must copy and mark it. */
const LARGE_TREE = 500;
const MOST_SHARED_NAMES = 2000;

/** Turns tags and text, as a reader meets them, into elements with namespaces and decoded values. */
export class TreeBuilder {
  /** The latest element at each depth. */
  protected readonly open: OpenElement[] = [];
  private elements = 0;
  /** Only in a large tree. */
  private names?: Map<string, string>;

  /** `fail` is told what is wrong with the element that is being added. */
  constructor(
    private readonly fail: (message: string) => never,
    private readonly rootScope = EMPTY_SCOPE,
  ) {}

  get root(): XmlElement {
    return this.open[0] as XmlElement;
  }

  /** The root has depth 1. `written` has the names and values of attributes in turn. */
  addElement(depth: number, tag: string, written: readonly string[] | undefined): void {
    if (++this.elements === LARGE_TREE) this.names = new Map();
    const closed = this.open[depth - 1];
    if (closed && closed.children.length > 1) closed.children = this.fitted(closed.children);
    const parent = depth > 1 ? this.open[depth - 2] : undefined;
    const outer = parent?.scope ?? this.rootScope;
    const scope = written ? this.scope(written, outer) : outer;
    const colon = tag.indexOf(':');
    const prefix = colon < 0 ? '' : this.shared(tag.slice(0, colon));
    // Most elements are in their parent's namespace, and looking a new string up costs a hash.
    const isAsParent = scope === outer && prefix === parent?.prefix;
    const element: OpenElement = {
      name: this.shared(colon < 0 ? tag : tag.slice(colon + 1)),
      prefix,
      namespace: isAsParent ? parent.namespace : this.namespace(prefix, scope),
      attributes: written ? this.attributes(written, scope) : NO_ATTRIBUTES,
      children: [],
      scope,
    };
    if (parent) append(parent, element);
    // Where `Array.prototype` is frozen, as it is for scripts, a store past the end is very slow.
    if (closed) this.open[depth - 1] = element;
    else this.open.push(element);
  }

  /** `text` is decoded. */
  addText(depth: number, text: string): void {
    const parent = this.open[depth - 1];
    if (parent) append(parent, text);
  }

  private scope(written: readonly string[], outer: NamespaceScope): NamespaceScope {
    let own: Map<string, string> | undefined;
    for (let at = 0; at < written.length; at += 2) {
      const key = written[at] as string;
      if (!isDeclaration(key)) continue;
      const prefix = key.slice('xmlns:'.length);
      const uri = attributeValue(written[at + 1]);
      if (prefix && !uri) this.fail(`${brief(key)} must not be empty`);
      if (prefix === 'xmlns' || (prefix === 'xml') !== (uri === XML_NAMESPACE)) {
        this.fail(`${brief(key)} redefines a reserved prefix or namespace`);
      }
      if (prefix !== 'xml') (own ??= new Map()).set(prefix, uri);
    }
    return own ? new NamespaceScope(own, outer) : outer;
  }

  private attributes(written: readonly string[], scope: NamespaceScope): XmlAttribute[] {
    const attributes: XmlAttribute[] = [];
    let qualified: Set<string> | undefined;
    for (let at = 0; at < written.length; at += 2) {
      const key = written[at] as string;
      if (isDeclaration(key)) continue;
      const colon = key.indexOf(':');
      const prefix = colon < 0 ? '' : key.slice(0, colon);
      const name = this.shared(key.slice(colon + 1));
      const namespace = prefix && this.namespace(prefix, scope);
      if (prefix) {
        const expanded = `${name} ${namespace}`;
        if (qualified?.has(expanded))
          this.fail(`the attribute ${brief(name)} is given twice in one namespace`);
        (qualified ??= new Set()).add(expanded);
      }
      attributes.push({ name, prefix, namespace, value: attributeValue(written[at + 1]) });
    }
    return this.fitted(attributes);
  }

  private shared(name: string): string {
    const { names } = this;
    if (!names) return name;
    const known = names.get(name);
    if (known === undefined && names.size < MOST_SHARED_NAMES) names.set(name, name);
    return known ?? name;
  }

  /** Without the spare room of an array that has grown. */
  private fitted<T>(items: T[]): T[] {
    return this.names ? items.slice() : items;
  }

  private namespace(prefix: string, scope: NamespaceScope): string {
    if (!prefix) return scope.get('') ?? '';
    return (
      scope.get(prefix) ??
      this.fail(`the prefix "${brief(prefix)}" is not declared; add xmlns:${brief(prefix)}="…"`)
    );
  }
}

function append(parent: OpenElement, child: XmlElement | string): void {
  // Most text is an only child, and `push` would reserve room for sixteen more.
  if (parent.children.length === 0) parent.children = [child];
  else parent.children.push(child);
}

function isDeclaration(key: string): boolean {
  return key === 'xmlns' || key.startsWith('xmlns:');
}

function attributeValue(written = ''): string {
  const isOneLine = !written.includes('\n') && !written.includes('\t');
  return decodeReferences(isOneLine ? written : written.replace(/[\t\n]/g, ' '));
}
