import type { XmlElement } from '../../../../xml/element.js';
import { parseXml } from '../../../../xml/parse-xml.js';
import { qualifiedName } from '../../../../xml/write-xml.js';
import { CLASSES } from '../../runtime/classes.js';
import { raising } from '../../runtime/exceptions.js';
import type { Extension } from '../../runtime/extension.js';
import { GPath, isBlank } from '../../runtime/gpath.js';
import { kindOf, needText } from '../../runtime/values.js';
import { attributes, escapedText } from './markup.js';
import { type Namespaces, writeGPath } from './write-gpath.js';
import { needWriter } from './writers.js';
import { declaredOn } from './xml-slurper.js';

/** Comments, CDATA and instructions, which our parser does not keep. An element stands in for each. */
const VERBATIM = /<!--.*?-->|<!\[CDATA\[.*?\]\]>|<\?.*?\?>/gs;
const STAND_IN = 'mockwright.verbatim';

/** Lays a document out as Java's Transformer does, which keeps white space and adds its own. */
function indented(xml: string): string {
  raising('java.lang.RuntimeException', () => parseXml(xml));
  const pieces: string[] = [];
  const masked = xml
    .replace(/^\uFEFF?<\?xml\s.*?\?>/s, '')
    .replace(VERBATIM, (piece) => `<${STAND_IN}>${pieces.push(piece) - 1}</${STAND_IN}>`);
  const verbatim = ({ name, children }: XmlElement): string | undefined =>
    name === STAND_IN ? pieces[Number(children[0])] : undefined;
  const isText = (node: XmlElement | string): boolean =>
    typeof node === 'string' || verbatim(node)?.startsWith('<![') === true;

  function write(node: XmlElement | string, margin: string, outer: Namespaces): string {
    if (typeof node === 'string')
      return escapedText(node).replace(/[\r\u{10000}-\u{10ffff}]/gu, (sign) => `&#${sign.codePointAt(0)};`);
    const name = qualifiedName(node);
    const named = node.attributes.map((each): [string, string] => [qualifiedName(each), each.value]);
    const start = `<${name}${attributes([...declaredOn(node, outer), ...named], '"')}`;
    if (node.children.length === 0) return `${start}/>`;
    const parts = node.children.map((child) => write(child, `${margin}  `, node.scope));
    const content = node.children.every(isText)
      ? parts.join('')
      : `${parts.map((part) => `\n${margin}  ${part.replace(/^\n+/, '')}`).join('')}\n${margin}`;
    return verbatim(node) ?? `${start}>${content}</${name}>`;
  }
  const top = parseXml(`<top>${masked}</top>`).children.filter(
    (node) => typeof node !== 'string' || !isBlank(node),
  );
  return `<?xml version="1.0" encoding="UTF-8"?>${top.map((node) => write(node, '', new Map())).join('')}\n`;
}

function serialize(value: unknown, writer: unknown): string | null {
  const source = kindOf(value) === 'Writable' ? String(value) : value;
  const text = indented(source instanceof GPath ? writeGPath(source, '"') : needText(source));
  if (writer === undefined) return text;
  needWriter(writer).text += text;
  return null;
}

export const XML_UTIL: Extension = {
  classes: { 'groovy.xml.XmlUtil': { methods: { ...CLASSES['groovy.xml.XmlUtil']?.methods, serialize } } },
  methods: {},
};
