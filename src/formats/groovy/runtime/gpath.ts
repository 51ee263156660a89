import type { XmlNode } from '../../../xml/xml-node.js';
import { JavaObject, unsupported } from './values.js';

/** An element, or with `attribute` one attribute of it. */
interface Member {
  node: XmlNode;
  parent?: Member;
  attribute?: string;
}

/** XmlSlurper drops text that is only white space, and keeps all other text untrimmed. */
function textOf(node: XmlNode): string {
  let text = '';
  for (const part of node.content()) {
    if (typeof part !== 'string') text += textOf(part);
    else if (/[^ \t\r\n]/.test(part)) text += part;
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
    return new GPath(name, name === '*' ? children : children.filter(({ node }) => node.name() === name));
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
    const owners = this.members.filter(({ node }) => Object.hasOwn(node.attrs(), attribute));
    return new GPath(
      attribute,
      owners.map((parent) => ({ node: parent.node, parent, attribute })),
    );
  }
}
