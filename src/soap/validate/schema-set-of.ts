import type { XmlElement } from '../../xml/element.js';
import type { SchemaSet } from '../../xml/xsd/schema-set.js';
import { declarations } from '../../respond/envelope/envelope.js';
import { XSD } from '../../respond/envelope/namespaces.js';
import { attributeIn, type Tag } from '../../xml/scan-tags.js';
import { XSD_NAMESPACES } from '../../xml/schema/builtins.js';
import { type WsdlDocument, isSchemaTag, schemasIn } from '../wsdl/wsdl-document.js';
import { type Edit, edited, settingAttribute } from '../wsdl/edit-text.js';

/** The schemas of a WSDL and its imports, and `extra` ones, with each line where the user's file has it. */
export function schemaSetOf(
  documents: readonly WsdlDocument[],
  extra: readonly string[],
): SchemaSet | undefined {
  const texts = new Map<string, string>();
  for (const document of documents.filter(({ kind }) => kind !== 'built-in')) {
    const edits = [
      ...document.references.map(({ tag, attribute, target }) =>
        settingAttribute(tag, attribute, target?.kind === 'xsd' ? target.path : undefined),
      ),
      ...document.tags.flatMap(loosened),
    ];
    const roots = schemasIn(document);
    document.tags.filter(isSchemaTag).forEach((tag, at) => {
      const text =
        document.kind === 'xsd'
          ? edited(document.text, edits)
          : cutOut(document, tag, roots[at] as XmlElement, edits);
      const current = XSD_NAMESPACES.reduce(
        (result, draft) =>
          draft === XSD || roots[at]?.namespace === XSD ? result : result.replaceAll(draft, XSD),
        text,
      );
      texts.set(document.kind === 'xsd' ? document.path : `${document.path}#${at + 1}`, current);
    });
  }
  extra.forEach((text, at) => texts.set(`${documents[0]?.path}#parts-${at + 1}`, text));
  const [entry] = texts.keys();
  return entry === undefined ? undefined : { entry, documents: texts };
}

/** A schema inside a WSDL, with the prefixes that it inherits. */
function cutOut({ text, tags }: WsdlDocument, tag: Tag, root: XmlElement, edits: readonly Edit[]): string {
  const inherited = [...root.scope].filter(
    ([prefix]) => attributeIn(tag, prefix ? `xmlns:${prefix}` : 'xmlns') === undefined,
  );
  const afterName = tag.end - 1 - tag.attributes.length;
  const following = tags.find(({ start, depth }) => start > tag.start && depth <= tag.depth)?.start;
  const closing = text.lastIndexOf(`</${tag.prefix && `${tag.prefix}:`}schema`, following);
  const end = tag.selfClosing ? tag.end : text.indexOf('>', closing) + 1;
  const margin = text.slice(0, tag.start).replace(/[^\n]+/g, '');
  return (
    margin +
    edited(
      text,
      [{ start: afterName, end: afterName, text: declarations(inherited) }, ...edits],
      tag.start,
      end,
    )
  );
}

/** These types name things in a DTD, which SOAP forbids, so only their spelling can be checked. */
const WITHOUT_DTD = new Map([
  ['ENTITY', 'NCName'],
  ['ENTITIES', 'NMTOKENS'],
  ['NOTATION', 'QName'],
]);

/** Loosens what no real message could satisfy. */
function loosened(tag: Tag): Edit | [] {
  const { name, prefix, start, end } = tag;
  // The schemas of what goes into a wildcard rarely come with the WSDL.
  if (name === 'any' || name === 'anyAttribute') {
    return attributeIn(tag, 'processContents') === 'skip'
      ? []
      : settingAttribute(tag, 'processContents', 'lax');
  }
  if (name !== 'element' && name !== 'attribute') return [];
  const own = prefix && `${prefix}:`;
  // ASP.NET describes a DataSet by a reference to <xs:schema> itself, which only .NET can resolve.
  if (tag.selfClosing && attributeIn(tag, 'ref') === `${own}schema`) {
    const min = attributeIn(tag, 'minOccurs') === '0' ? 0 : 1;
    return { start, end, text: `<${own}any namespace="${XSD}" processContents="skip" minOccurs="${min}"/>` };
  }
  const type = attributeIn(tag, 'type');
  const standIn = type?.startsWith(own) && WITHOUT_DTD.get(type.slice(own.length));
  return standIn ? settingAttribute(tag, 'type', own + standIn) : [];
}
