import type { XmlElement } from '../../../../xml/element.js';
import { parseXml } from '../../../../xml/parse-xml.js';
import { qualifiedName } from '../../../../xml/write-xml.js';
import { XmlNode } from '../../../../xml/xml-node.js';
import { raising } from '../../runtime/exceptions.js';
import type { Extension } from '../../runtime/extension.js';
import { GPath } from '../../runtime/gpath.js';
import { needText, Opaque } from '../../runtime/values.js';
import { declarations, type Namespaces } from './write-gpath.js';

class XmlSlurper extends Opaque {
  constructor(readonly knowsNamespaces: boolean) {
    super('XmlSlurper');
  }
}

/** The `xmlns` attributes that an element was written with. */
export const declaredOn = ({ scope }: XmlElement, outer: Namespaces): [string, string][] =>
  declarations(
    new Map([...scope].filter(([prefix, uri]) => prefix !== 'xml' && (outer.get(prefix) ?? '') !== uri)),
  );

/** As a parser sees it that knows no namespaces: a prefix is part of its name, and `xmlns` is an attribute. */
function withoutNamespaces(element: XmlElement, outer: Namespaces = new Map()): XmlElement {
  const plain = (name: string) => ({ name, prefix: '', namespace: '' });
  const named = element.attributes.map((each) => [qualifiedName(each), each.value] as const);
  return {
    ...plain(qualifiedName(element)),
    attributes: [...declaredOn(element, outer), ...named].map(([name, value]) => ({ ...plain(name), value })),
    children: element.children.map((child) =>
      typeof child === 'string' ? child : withoutNamespaces(child, element.scope),
    ),
    scope: new Map(),
  };
}

function parseText({ knowsNamespaces }: XmlSlurper, given: unknown): GPath {
  const text = needText(given);
  const root = raising('org.xml.sax.SAXParseException', () => parseXml(text));
  return GPath.of({ node: new XmlNode(knowsNamespaces ? root : withoutNamespaces(root)) });
}

const slurper = {
  methods: { new: (_validates: unknown, aware: unknown) => new XmlSlurper(aware !== false) },
};

export const XML_SLURPER: Extension = {
  // Groovy 4 moved it.
  classes: { 'groovy.xml.XmlSlurper': slurper, 'groovy.util.XmlSlurper': slurper },
  methods: { XmlSlurper: { parseText } },
};
