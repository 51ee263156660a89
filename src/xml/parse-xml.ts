import { XMLParser } from 'fast-xml-parser';
import { DEFAULT_LIMITS } from '../model/limits.js';
import type { XmlAttribute, XmlElement } from './element.js';
import { NamespaceScope, XML_NAMESPACE } from './namespace-scope.js';
import { decodeReferences } from './references.js';
import { LONG_TEXT_MARK, RESERVED_NAME_MARK, type ScreenedXml, screenXml } from './screen-xml.js';
import { brief, syntaxErrorAt } from './syntax-error-at.js';

/** What the parser gives: the first key is `#text`, `#cdata` or the element's name. */
type ParsedNode = Record<string, ParsedNode[]> & { '#text'?: string; ':@'?: Record<string, string> };

/** Trees are walked by recursion, so no setting may let them outgrow the stack. */
const DEEPEST = 2000;
const NO_ATTRIBUTES: readonly XmlAttribute[] = Object.freeze([]);
const EMPTY_SCOPE = new NamespaceScope();
const nothing = (): undefined => undefined;

const parser = new XMLParser({
  preserveOrder: true,
  ignoreAttributes: false,
  attributeNamePrefix: '',
  cdataPropName: '#cdata',
  trimValues: false,
  maxNestedTags: DEEPEST,
  // Returning nothing keeps a value as it was written.
  tagValueProcessor: nothing,
  attributeValueProcessor: nothing,
  // References are decoded below, after attribute values are normalised.
  processEntities: false,
  // Without these two, the parser builds a decoder for each document and a path string for each node.
  entityDecoder: {
    decode: (text) => text,
    reset: nothing,
    setXmlVersion: nothing,
    addInputEntities: nothing,
    setExternalEntities: nothing,
  },
  jPath: false,
});

/**
 * Parses a document into its root element. Comments and processing instructions are dropped.
 * @throws TextSyntaxError when the text is not well-formed, has a DOCTYPE, or is nested too deeply.
 */
export function parseXml(text: string, options?: { maxDepth?: number }): XmlElement {
  let source = text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
  if (source.includes('\r')) source = source.replace(/\r\n?/g, '\n');
  const screened = screenXml(source, Math.min(options?.maxDepth ?? DEFAULT_LIMITS.depth, DEEPEST));
  const nodes = parser.parse(screened.markup) as ParsedNode[];
  const root = nodes.find((node) => node['#text'] === undefined) as ParsedNode;
  return new Resolver(source, screened).element(root, firstKey(root), EMPTY_SCOPE);
}

/** Turns the parser's nodes, in document order, into elements with namespaces and decoded text. */
class Resolver {
  private elementsSeen = 0;
  private longTextsSeen = 0;

  constructor(
    private readonly source: string,
    private readonly screened: ScreenedXml,
  ) {}

  element(node: ParsedNode, key: string, outer: NamespaceScope): XmlElement {
    this.elementsSeen++;
    const written = node[':@'];
    const scope = written ? this.scope(written, outer) : outer;
    const colon = key.indexOf(':');
    const prefix = colon < 0 ? '' : key.slice(0, colon);
    return {
      name: colon < 0 ? unmarked(key) : key.slice(colon + 1),
      prefix,
      namespace: colon < 0 ? (scope.get('') ?? '') : this.namespace(prefix, scope),
      attributes: written ? this.attributes(written, scope) : NO_ATTRIBUTES,
      children: this.children(node[key] as ParsedNode[], scope),
      scope,
    };
  }

  /** Reuses the parser's array, so that its nodes can be collected while a large document is converted. */
  private children(nodes: ParsedNode[], scope: NamespaceScope): (XmlElement | string)[] {
    const children = nodes as unknown as (XmlElement | string)[];
    let count = 0;
    let text = '';
    for (const node of nodes) {
      const key = firstKey(node);
      if (key === '#text') text += this.text(node['#text'] ?? '');
      else if (key === '#cdata') text += node[key]?.[0]?.['#text'] ?? '';
      else {
        if (text) children[count++] = text;
        text = '';
        children[count++] = this.element(node, key, scope);
      }
    }
    if (text) children[count++] = text;
    if (count < children.length) children.length = count;
    return children;
  }

  private text(written: string): string {
    const { longTexts } = this.screened;
    if (this.longTextsSeen === longTexts.length) return decodeReferences(written);
    return decodeReferences(written.replaceAll(LONG_TEXT_MARK, () => longTexts[this.longTextsSeen++] ?? ''));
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

function firstKey(node: ParsedNode): string {
  for (const key in node) return key;
  return '';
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
