import { attributeOf, childElements, type XmlElement } from '../element.js';
import { escapeXml } from '../escape.js';
import type { SchemaSource } from '../schema/definitions.js';
import { AXIS } from '../schema/namespaces.js';
import { SchemaModel } from '../schema/schema-model.js';
import { SOAP_NAMESPACES } from '../soap-parts.js';
import { correctionsFor } from './correct-schema.js';
import { elementAtLine, inDocumentOrder, lineFinder, writeNumbered } from './numbered-xml.js';
import { originalOf, rewriteSchema, usedNamespaces } from './rewrite-schema.js';
import { parseSchemaDocument, type SchemaDocument, XSD_NAMESPACE } from './schema-document.js';
import { resolveLocation, type SchemaSet } from './schema-set.js';
import { STAND_IN_NAMESPACE, standInTypes } from './stand-in-types.js';
import { axisSchema, WELL_KNOWN_SCHEMAS } from './well-known-schemas.js';

/** A schema set as libxml2 gets it: the only locations in it are the names of its own files. */
export interface LinkedSchemas {
  readonly main: string;
  readonly files: ReadonlyMap<string, string>;
  readonly describesEnvelope: boolean;
  /** The schemas as they were written, read on first use. */
  readonly model: () => SchemaModel;
}

/** Where a line of a linked file came from, as `path:line`. */
export type OriginFinder = (file: string, line: number) => string | undefined;

/**
 * libxml2 reads only the first import of each namespace, so each namespace gets one generated file that
 * includes all its documents, and every import points there.
 */
export function linkSchemas(set: SchemaSet): { linked: LinkedSchemas; origin: OriginFinder } {
  const documents = documentsOf(set);
  // A lone schema holds the stand-ins itself, since libxmljs2 needs a folder for any second file.
  const host = documents.length === 1 ? documents[0] : undefined;
  const { corrected, standIns } = correctionsFor(documents, host?.namespace ?? STAND_IN_NAMESPACE);
  const added = parseSchemaDocument(
    STAND_IN_NAMESPACE,
    schemaText(STAND_IN_NAMESPACE, standInTypes(standIns)),
  );
  if (!host) documents.push(added);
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
    const linking = {
      includedFile,
      hubNames,
      defined,
      corrected: document === added ? (same: XmlElement) => same : corrected,
    };
    const own = rewriteSchema(document, linking);
    const root = host ? { ...own, children: [...own.children, ...added.root.children] } : own;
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
      model: lazyModel(set),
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
  if (used.has(AXIS)) {
    const defined = documents
      .flatMap(({ namespace, root }) => (namespace === AXIS ? childElements(root) : []))
      .flatMap((child) => (child.name.endsWith('Type') ? (attributeOf(child, 'name') ?? []) : []));
    documents.push(parseSchemaDocument(`${AXIS}#types`, axisSchema(defined)));
  }
  return documents;
}

/** Most schemas never see a refusal, so their trees are not kept for one. */
function lazyModel(set: SchemaSet): () => SchemaModel {
  let model: SchemaModel | undefined;
  return () => (model ??= new SchemaModel(sourcesOf(set)));
}

/** A schema without a namespace counts once more for each namespace that includes it. */
function sourcesOf(set: SchemaSet): SchemaSource[] {
  const documents = new Map(documentsOf(set).map((document) => [document.key, document]));
  return [...documents.values()].flatMap((document) => {
    const { namespace } = document;
    const members = new Set([document]);
    for (const { key, references } of namespace ? members : []) {
      for (const { element, location } of references) {
        const target =
          location && element.name !== 'import' && documents.get(resolveLocation(set, key, location));
        if (target && !target.namespace) members.add(target);
      }
    }
    return [...members].map(({ root }) => ({ root, namespace }));
  });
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
