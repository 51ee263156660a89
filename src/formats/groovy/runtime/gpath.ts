import type { XmlNode } from '../../../xml/xml-node.js';
import { JavaObject, unsupported } from './values.js';

/** An element, or with `attribute` one attribute of it. */
interface Member {
  node: XmlNode;
  parent?: Member;
  attribute?: string;
  /** On the root: prefix → URI, from `declareNamespace`. */
  namespaces?: Map<string, string>;
}

export const isBlank = (text: string): boolean => !/[^ \t\r\n]/.test(text);

/** XmlSlurper drops text that is only white space, and keeps all other text untrimmed. */
function textOf(node: XmlNode): string {
  let text = '';
  for (const part of node.content()) {
    if (typeof part !== 'string') text += textOf(part);
    else if (!isBlank(part)) text += part;
  }
  return text;
}

const childrenOf = (parent: Member): Member[] => parent.node.children().map((node) => ({ node, parent }));

/** What XmlSlurper gives: any number of elements or attributes, which navigate as one. */
export class GPath extends JavaObject {
  readonly kind = 'GPathResult';

  constructor(
    readonly name: string,
    readonly members: readonly Member[],
    /** Only a failed `find` or index is false in Groovy. A path that leads nowhere is empty, and still true. */
    readonly isTrue = true,
  ) {
    super();
  }

  static of(member: Member): GPath {
    return new GPath(member.attribute ?? member.node.name(), [member]);
  }

  /** The one element, for methods that make no sense on several. */
  get node(): XmlNode {
    const [first, second] = this.members;
    if (!first || second) throw new TypeError(`expected one ${this.name}, but found ${this.members.length}`);
    return first.node;
  }

  /** The prefixes that paths in this document may use. Those that the document declares itself do not count. */
  get namespaces(): Map<string, string> {
    let [root] = this.members;
    while (root?.parent) root = root.parent;
    return root ? (root.namespaces ??= new Map()) : new Map<string, string>();
  }

  items(): GPath[] {
    return this.members.map((member) => GPath.of(member));
  }

  at(index: number): GPath {
    const member = this.members.at(index);
    return member ? GPath.of(member) : new GPath(this.name, [], false);
  }

  step(name: string): GPath | GPath[] {
    if (name === '**') return this.depthFirst();
    if (name === '..') return this.parent();
    return name.startsWith('@') ? this.#attribute(name.slice(1)) : this.children(name);
  }

  children(name = '*'): GPath {
    const children = this.members.flatMap(childrenOf);
    const colon = name.indexOf(':');
    const local = name.slice(colon + 1);
    if (local === '*') return new GPath(local, children);
    const prefix = colon < 0 ? '*' : name.slice(0, colon);
    const namespace = prefix === '*' || prefix === '' ? '' : this.namespaces.get(prefix);
    // Where a document was parsed without namespaces, a name has its prefix in it.
    const fits = ({ node }: Member): boolean =>
      node.name() === name ||
      (colon >= 0 && node.name() === local && (prefix === '*' || node.namespace() === namespace));
    return new GPath(local, children.filter(fits));
  }

  parent(): GPath {
    const parents = [...new Set(this.members.map((member) => member.parent ?? member))];
    return new GPath(parents[0]?.node.name() ?? this.name, parents);
  }

  depthFirst(): GPath[] {
    const found: GPath[] = [];
    const visit = (member: Member): void => {
      found.push(GPath.of(member));
      childrenOf(member).forEach(visit);
    };
    this.members.forEach(visit);
    return found;
  }

  toString(): string {
    return this.members
      .map(({ node, attribute }) => (attribute === undefined ? textOf(node) : node.attr(attribute)))
      .join('');
  }

  #attribute(attribute: string): GPath {
    if (attribute === '*') unsupported('@*', this);
    const [prefix = '', local] = attribute.split(':');
    const namespace = local && this.namespaces.get(prefix);
    const members = this.members.flatMap((parent) => {
      const { node } = parent;
      const fits = (written: string): boolean =>
        namespace
          ? written.endsWith(`:${local}`) && node.namespaceOf(written.split(':')[0] ?? '') === namespace
          : written === attribute;
      const written = Object.keys(node.attrs()).find(fits);
      return written === undefined ? [] : [{ node, parent, attribute: written }];
    });
    return new GPath(attribute, members);
  }
}
