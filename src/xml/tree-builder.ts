import type { XmlAttribute, XmlElement } from './element.js';
import { NamespaceScope, XML_NAMESPACE } from './namespace-scope.js';
import { decodeReferences } from './references.js';
import { RESERVED_NAME_MARK, SET_ASIDE_MARK, type ScreenedXml } from './screen-xml.js';
import { brief, syntaxErrorAt } from './syntax-error-at.js';

interface OpenElement extends XmlElement {
  children: (XmlElement | string)[];
  readonly scope: NamespaceScope;
}

const NO_ATTRIBUTES: readonly XmlAttribute[] = Object.freeze([]);
const EMPTY_SCOPE = new NamespaceScope();

/** Turns tags and text, as the parser meets them, into elements with namespaces and decoded values. */
export class TreeBuilder {
  /** The latest element at each depth. */
  private readonly open: OpenElement[] = [];
  private elementsSeen = 0;
  private setAsideSeen = 0;

  constructor(
    private readonly source: string,
    private readonly screened: ScreenedXml,
  ) {}

  get root(): XmlElement {
    return this.open[0] as XmlElement;
  }

  /** The root has depth 1. */
  addElement(depth: number, tag: string, written: Record<string, string> | undefined): void {
    this.elementsSeen++;
    const parent = depth > 1 ? this.open[depth - 2] : undefined;
    const outer = parent?.scope ?? EMPTY_SCOPE;
    const scope = written ? this.scope(written, outer) : outer;
    const colon = tag.indexOf(':');
    const prefix = colon < 0 ? '' : tag.slice(0, colon);
    const element: OpenElement = {
      name: colon < 0 ? unmarked(tag) : tag.slice(colon + 1),
      prefix,
      namespace: colon < 0 ? (scope.get('') ?? '') : this.namespace(prefix, scope),
      attributes: written ? this.attributes(written, scope) : NO_ATTRIBUTES,
      children: [],
      scope,
    };
    parent?.children.push(element);
    this.open[depth - 1] = element;
  }

  addText(depth: number, written: string): void {
    const parent = this.open[depth - 1];
    if (!parent) return;
    const { setAside } = this.screened;
    let text = decodeReferences(written);
    if (this.setAsideSeen < setAside.length) {
      text = text.replaceAll(SET_ASIDE_MARK, () => setAside[this.setAsideSeen++] ?? '');
    }
    // Most text is an only child, and `push` would reserve room for sixteen more.
    if (parent.children.length === 0) parent.children = [text];
    else parent.children.push(text);
  }

  private scope(written: Record<string, string>, outer: NamespaceScope): NamespaceScope {
    let own: Map<string, string> | undefined;
    for (const key in written) {
      if (!isDeclaration(key)) continue;
      const prefix = key.slice('xmlns:'.length);
      const uri = attributeValue(written[key]);
      if (prefix && !uri) this.fail(`${brief(key)} must not be empty`);
      if (prefix === 'xmlns' || (prefix === 'xml') !== (uri === XML_NAMESPACE)) {
        this.fail(`${brief(key)} redefines a reserved prefix or namespace`);
      }
      if (prefix !== 'xml') (own ??= new Map()).set(prefix, uri);
    }
    return own ? new NamespaceScope(own, outer) : outer;
  }

  private attributes(written: Record<string, string>, scope: NamespaceScope): XmlAttribute[] {
    const attributes: XmlAttribute[] = [];
    let qualified: Set<string> | undefined;
    for (const key in written) {
      if (isDeclaration(key)) continue;
      const colon = key.indexOf(':');
      const prefix = colon < 0 ? '' : key.slice(0, colon);
      const name = unmarked(key.slice(colon + 1));
      const namespace = prefix && this.namespace(prefix, scope);
      if (prefix) {
        const expanded = `${name} ${namespace}`;
        if (qualified?.has(expanded))
          this.fail(`the attribute ${brief(name)} is given twice in one namespace`);
        (qualified ??= new Set()).add(expanded);
      }
      attributes.push({ name, prefix, namespace, value: attributeValue(written[key]) });
    }
    return attributes;
  }

  private namespace(prefix: string, scope: NamespaceScope): string {
    return (
      scope.get(prefix) ??
      this.fail(`the prefix "${brief(prefix)}" is not declared; add xmlns:${brief(prefix)}="…"`)
    );
  }

  private fail(message: string): never {
    throw syntaxErrorAt(this.source, this.screened.elementOffsets[this.elementsSeen - 1] ?? 0, message);
  }
}

function unmarked(name: string): string {
  return name[0] === RESERVED_NAME_MARK ? name.slice(1) : name;
}

function isDeclaration(key: string): boolean {
  return key === 'xmlns' || key.startsWith('xmlns:');
}

function attributeValue(written = ''): string {
  return decodeReferences(written.replace(/[\t\n]/g, ' '));
}
