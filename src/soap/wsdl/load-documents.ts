import { basename } from 'node:path';
import { messageOf } from '../../base/errors.js';
import type { Files } from '../../base/files.js';
import { pacer } from '../../base/pacer.js';
import { type Locations, mappedLocation } from '../../base/locations.js';
import { importedFile, readSchemaText } from '../../xml/xsd/load-schema-set.js';
import { isRemote, resolveLocation } from '../../xml/xsd/schema-set.js';
import { PUBLISHED_SCHEMAS } from '../../xml/xsd/well-known-schemas.js';
import { attributeOf } from '../../xml/element.js';
import { WSDL, XML, XSD } from '../../respond/envelope/namespaces.js';
import { attributeIn } from '../../xml/scan-tags.js';
import { type WsdlDocument, parseDocument, placeOf, type Reference, schemasIn } from './wsdl-document.js';

/** Reads a WSDL and all that it imports, and ties each reference to its document. Nothing is fetched. */
export async function loadDocuments(
  path: string,
  files: Files,
  locations: Locations,
  warnings: Set<string>,
): Promise<WsdlDocument[]> {
  const pause = pacer();
  const read = async (file: string): Promise<WsdlDocument> => {
    await pause();
    return parseDocument(file, readSchemaText(files, file));
  };
  const documents = new Map([[path, await read(path)]]);
  if (documents.get(path)?.kind !== 'wsdl')
    throw new Error(`${path} is a schema, not a WSDL; name it in "schema"`);

  const remote: [WsdlDocument, Reference][] = [];
  // Iterating a Map reaches the entries that are added on the way.
  for (const document of documents.values()) {
    for (const reference of document.references) {
      const { location } = reference;
      if (location === undefined) continue;
      const file =
        mappedLocation(location, locations) ??
        resolveLocation({ entry: path, documents: new Map() }, document.path, location);
      if (isRemote(file)) remote.push([document, reference]);
      else {
        const importing = (): string =>
          `${placeOf(document, reference.tag)} ${reference.tag.name}s "${location}"`;
        try {
          const found = importedFile(files, file, (advice) => warnings.add(`${importing()}, ${advice}`));
          reference.target = documents.get(found) ?? (await read(found));
          documents.set(found, reference.target);
        } catch (error) {
          throw new Error(`${importing()}: ${messageOf(error)}`);
        }
      }
    }
  }

  const all = [...documents.values()];
  await addBuiltIns(all);
  for (const [document, reference] of remote) satisfyLocally(reference, document, all);
  return all;
}

function namespacesIn(documents: readonly WsdlDocument[]): Set<string> {
  return new Set(documents.flatMap(schemasIn).map((schema) => attributeOf(schema, 'targetNamespace') ?? ''));
}

/** Adds the well-known schemas that the documents mention and do not bring along. */
async function addBuiltIns(documents: WsdlDocument[]): Promise<void> {
  const present = namespacesIn(documents);
  for (const [namespace, schema] of PUBLISHED_SCHEMAS) {
    const mention = namespace === XML ? /\bxml:|\/XML\/1998\// : undefined;
    if (
      present.has(namespace) ||
      !documents.some(({ text }) => mention?.test(text) ?? text.includes(namespace))
    )
      continue;
    const target: WsdlDocument = { ...(await parseDocument(namespace, schema)), kind: 'built-in' };
    // Given no location, some clients would fetch it from the web.
    for (const reference of documents.flatMap(({ references }) => references)) {
      if (!reference.location && attributeIn(reference.tag, 'namespace') === namespace)
        reference.target = target;
    }
    documents.push(target);
  }
}

/** A remote schema is not needed when its namespace is well known, or comes from another of the files. */
function satisfyLocally(reference: Reference, from: WsdlDocument, documents: readonly WsdlDocument[]): void {
  const { tag, attribute, location = '' } = reference;
  const namespace =
    attribute === 'schemaLocation' && tag.name === 'import' ? attributeIn(tag, 'namespace') : undefined;
  if (
    namespace !== undefined &&
    (namespace === XSD || namespace === WSDL || namespacesIn(documents).has(namespace))
  ) {
    reference.target = documents.find(
      (document) => document.kind !== 'wsdl' && document.namespace === namespace,
    );
    return;
  }
  const name = basename(location).replace(/[^\w.-]+/g, '-');
  const copy = /\.(?:xsd|wsdl)$/.test(name) ? name : `${name}.${attribute === 'location' ? 'wsdl' : 'xsd'}`;
  throw new Error(
    `${placeOf(from, tag)} ${tag.name}s ${location}, and nothing is fetched from the network; ` +
      `save a local copy, and map it on the mock with locations: { ${JSON.stringify(location)}: ./${copy} }`,
  );
}
