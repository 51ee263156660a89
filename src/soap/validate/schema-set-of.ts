import type { XmlElement } from '../../xml/element.js';
import type { SchemaSet } from '../../xml/xsd/schema-set.js';
import { declarations } from '../envelope.js';
import { XSD } from '../namespaces.js';
import { attributeIn, type Tag } from '../scan-tags.js';
import { XSD_NAMESPACES } from '../schema/builtins.js';
import { type ContractDocument, isSchemaTag, schemasIn } from '../wsdl/contract-document.js';
import { type Edit, edited, settingAttribute } from '../wsdl/edit-text.js';

/** The schemas of a WSDL and its imports, and `extra` ones, with each line where the user's file has it. */
export function schemaSetOf(
  documents: readonly ContractDocument[],
  extra: readonly string[],
): SchemaSet | undefined {
  const texts = new Map<string, string>();
  for (const document of documents.filter(({ kind }) => kind !== 'built-in')) {
    const edits = [
      ...document.references.map(({ tag, attribute, target }) =>
        settingAttribute(tag, attribute, target?.kind === 'xsd' ? target.path : undefined),
      ),
      ...dataSetEdits(document),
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
function cutOut(
  { text, tags }: ContractDocument,
  tag: Tag,
  root: XmlElement,
  edits: readonly Edit[],
): string {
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

/** ASP.NET describes a DataSet by a reference to `<xs:schema>` itself, which only .NET can resolve. */
function dataSetEdits({ tags }: ContractDocument): Edit[] {
  return tags
    .filter(
      (tag) =>
        tag.name === 'element' && tag.selfClosing && attributeIn(tag, 'ref') === `${tag.prefix}:schema`,
    )
    .map((tag) => ({
      start: tag.start,
      end: tag.end,
      text: `<${tag.prefix}:any namespace="${XSD}" processContents="skip" minOccurs="${attributeIn(tag, 'minOccurs') === '0' ? 0 : 1}"/>`,
    }));
}
