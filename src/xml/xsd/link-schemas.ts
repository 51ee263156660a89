import { attributeOf, childElements, type XmlElement } from '../element.js';
import { escapeXml } from '../escape.js';
import { SOAP_NAMESPACES } from '../soap-parts.js';
import { elementAtLine, inDocumentOrder, lineFinder, writeNumbered } from './numbered-xml.js';
import { originalOf, rewriteSchema, usedNamespaces } from './rewrite-schema.js';
import { parseSchemaDocument, type SchemaDocument, XSD_NAMESPACE } from './schema-document.js';
import { resolveLocation, type SchemaSet } from './schema-set.js';
import { WELL_KNOWN_SCHEMAS } from './well-known-schemas.js';

/** A schema set as libxml2 gets it: the only locations in it are the names of its own files. */
export interface LinkedSchemas {
  readonly main: string;
  readonly files: ReadonlyMap<string, string>;
  readonly describesEnvelope: boolean;
}

/** Where a line of a linked file came from, as `path:line`. */
export type OriginFinder = (file: string, line: number) => string | undefined;

/**
 * libxml2 reads only the first import of each namespace, so each namespace gets one generated file that
 * includes all its documents, and every import points there.
 */
export function linkSchemas(set: SchemaSet): { linked: LinkedSchemas; origin: OriginFinder } {
  const documents = documentsOf(set);
  const fileNames = new Map(documents.map(({ key }, index) => [key, `${index}.xsd`]));
  const members = membersByNamespace(set, documents);
  const hubNames = new Map([...members.keys()].map((namespace, index) => [namespace, `n${index}.xsd`]));

  const files = new Map<string, string>();
  const sources = new Map<string, { document: SchemaDocument; root: XmlElement }>();
  const defined = new Set<string>();
  for (const document of documents) {
    const includedFile = (location: string): string => {
      const name = fileNames.get(resolveLocation(set, document.key, location));
      if (name === undefined) throw new Error(`${document.key} includes "${location}", which is missing`);
      return name;
    };
    const root = rewriteSchema(document, { includedFile, hubNames, defined });
    const name = fileNames.get(document.key) ?? '';
    files.set(name, writeNumbered(root));
    sources.set(name, { document, root });
  }

  if (documents.length > 1) {
    const imports: string[] = [];
    for (const [namespace, keys] of members) {
      const hub = hubNames.get(namespace) ?? '';
      const includes = keys.map((key) => `<include schemaLocation="${fileNames.get(key)}"/>`);
      files.set(hub, schemaText(namespace, includes));
      imports.push(`<import${optional('namespace', namespace)} schemaLocation="${hub}"/>`);
    }
    files.set('main.xsd', schemaText('urn:mockwright:all-schemas', imports));
  }

  return {
    linked: {
      main: documents.length > 1 ? 'main.xsd' : '0.xsd',
      files,
      describesEnvelope: documents.some(
        (document) => set.documents.has(document.key) && declaresEnvelope(document),
      ),
    },
    origin: (file, line) => {
      const source = sources.get(file);
      if (!source) return undefined;
      const { document, root } = source;
      const element = elementAtLine(inDocumentOrder(root), line);
      const original = element && originalOf(element);
      return original
        ? `${document.key}:${lineFinder(document.text, document.root)(original)}`
        : document.key;
    },
  };
}

function documentsOf(set: SchemaSet): SchemaDocument[] {
  if (!set.documents.has(set.entry)) throw new Error(`${set.entry} is missing`);
  const keys = new Set([set.entry, ...set.documents.keys()]);
  const documents = [...keys].map((key) => parseSchemaDocument(key, set.documents.get(key) ?? ''));
  const present = new Set(documents.map(({ namespace }) => namespace));
  const used = new Set(documents.flatMap(({ root }) => [...usedNamespaces(root)]));
  for (const [namespace, text] of WELL_KNOWN_SCHEMAS) {
    if (used.has(namespace) && !present.has(namespace)) documents.push(parseSchemaDocument(namespace, text));
  }
  return documents;
}

/** Leaves out what only makes sense through the document that names it: a redefined or chameleon schema. */
function membersByNamespace(set: SchemaSet, documents: readonly SchemaDocument[]): Map<string, string[]> {
  const namedBy = (kind: string): Set<string> =>
    new Set(
      documents.flatMap(({ key, references }) =>
        references.flatMap(({ element, location }) =>
          element.name === kind && location ? [resolveLocation(set, key, location)] : [],
        ),
      ),
    );
  const [included, imported, redefined] = [namedBy('include'), namedBy('import'), namedBy('redefine')];
  const members = new Map<string, string[]>();
  for (const { key, namespace } of documents) {
    const comesWithAnother = redefined.has(key) || (!namespace && included.has(key) && !imported.has(key));
    if (key === set.entry || !comesWithAnother)
      members.set(namespace, [...(members.get(namespace) ?? []), key]);
  }
  return members;
}

function declaresEnvelope({ namespace, root }: SchemaDocument): boolean {
  return (
    Object.values<string>(SOAP_NAMESPACES).includes(namespace) &&
    childElements(root).some((child) => child.name === 'element' && attributeOf(child, 'name') === 'Envelope')
  );
}

function schemaText(namespace: string, children: string[]): string {
  return `<schema xmlns="${XSD_NAMESPACE}"${optional('targetNamespace', namespace)}>${children.join('')}</schema>`;
}

function optional(attribute: string, value: string): string {
  return value && ` ${attribute}="${escapeXml(value)}"`;
}
