import type { XmlAttribute, XmlElement } from '../../../../xml/element.js';
import { parseXml } from '../../../../xml/parse-xml.js';
import { qualifiedName } from '../../../../xml/write-xml.js';
import { type GPath, isBlank } from '../../runtime/gpath.js';
import { attributes, escapedText } from './markup.js';

/** Prefix → URI. */
export type Namespaces = ReadonlyMap<string, string>;

export const declarations = (namespaces: Namespaces): [string, string][] =>
  [...namespaces].map(([prefix, uri]) => [prefix ? `xmlns:${prefix}` : 'xmlns', uri]);

const prefixIn = (namespaces: Namespaces, uri: string): string | undefined =>
  [...namespaces].find(([prefix, bound]) => prefix !== '' && bound === uri)?.[0];

/** Groovy keeps attributes in a HashMap, and they come out in the order of its buckets. */
function inHashOrder(named: readonly [string, string][]): [string, string][] {
  const buckets = 2 ** Math.max(4, Math.ceil(Math.log2(named.length / 0.75)));
  const bucketOf = ([name]: [string, string]): number => {
    const units = name.replace(':', '$').split('');
    const hash = units.reduce((sum, unit) => (Math.imul(sum, 31) + unit.charCodeAt(0)) | 0, 0);
    return (hash ^ (hash >>> 16)) & (buckets - 1);
  };
  return named.toSorted((a, b) => bucketOf(a) - bucketOf(b));
}

/** As Groovy writes parsed XML again: a namespace that had no prefix gets `tag0`, `tag1` and so on. */
export function writeGPath(path: GPath, quote: string, outer: Namespaces = new Map()): string {
  function write(element: XmlElement, around: Namespaces): string {
    const scope = new Map(around);
    const added = new Map<string, string>();
    const nameOf = (node: XmlElement | XmlAttribute): string => {
      const { name, prefix: written, namespace } = node;
      if (!namespace || written === 'xml') return qualifiedName({ name, prefix: written });
      if (node === element && scope.get('') === namespace) return name;
      let prefix = prefixIn(scope, namespace) ?? prefixIn(path.namespaces, namespace) ?? written;
      for (let count = 0; !prefix; count++) if (!scope.has(`tag${count}`)) prefix = `tag${count}`;
      if (scope.get(prefix) !== namespace) added.set(prefix, namespace);
      scope.set(prefix, namespace);
      return `${prefix}:${name}`;
    };
    const name = nameOf(element);
    const named = inHashOrder(element.attributes.map((each) => [nameOf(each), each.value]));
    const content = element.children.map((child) => {
      if (typeof child !== 'string') return write(child, scope);
      return isBlank(child) ? '' : escapedText(child);
    });
    return `<${name}${attributes([...named, ...declarations(new Map(inHashOrder([...added])))], quote)}>${content.join('')}</${name}>`;
  }
  return path.members
    .map(({ node, attribute }) =>
      attribute === undefined
        ? write(parseXml(node.toXml()), outer)
        : escapedText(node.attr(attribute) ?? ''),
    )
    .join('');
}
