import type { Files } from '../../base/files.js';
import type { Locations } from '../../base/locations.js';
import { pacer } from '../../base/pacer.js';
import { attributeOf, type XmlElement } from '../../xml/element.js';
import type { SchemaSource } from '../../xml/schema/definitions.js';
import { SchemaModel } from '../../xml/schema/schema-model.js';
import { addressPath } from './address-path.js';
import { completedText } from './complete-wsdl.js';
import { type WsdlDocument, isSchemaTag, rewrite, schemasIn, wsdlChildren } from './wsdl-document.js';
import type { Wsdl, Operation, Port } from './wsdl.js';
import { loadDocuments } from './load-documents.js';
import { MessageReader } from './message-reader.js';
import { readOperations } from './read-operations.js';
import { repairWsdl } from './repair-wsdl.js';
import {
  bindingVersion,
  type Definition,
  describeMissing,
  nameAttribute,
  soapChildren,
  WsdlIndex,
} from './wsdl-index.js';

/** Reads a WSDL once for all the mocks that are added together. @throws when nothing in it can be served. */
export function readWsdl(path: string, files: Files, locations: Locations = {}): Promise<Wsdl> {
  return files.shared(JSON.stringify(['wsdl', path, locations]), async (own) => {
    const located = new Set<string>();
    const warnings = new Set<string>();
    const pause = pacer();
    const documents = await loadDocuments(path, own, locations, located);
    await pause();
    await repairWsdl(documents, warnings);
    await pause();
    await complete(documents);
    const schemas = new SchemaModel(schemaSources(documents));
    const ports = await readPorts(path, new WsdlIndex(documents), schemas, warnings);
    if (ports.every(({ operations }) => operations.length === 0))
      warnings.add('there is no operation to serve, so every call gets a Fault');
    return {
      documents,
      schemas,
      prefixes: prefixesIn(documents),
      ports,
      warnings: [...located, ...[...warnings].map((warning) => `${path}: ${warning}`)],
    };
  });
}

async function complete(documents: WsdlDocument[]): Promise<void> {
  const [wsdl] = documents;
  const text = wsdl && completedText(wsdl, new WsdlIndex(documents));
  if (wsdl && text) await rewrite(wsdl, text);
}

async function readPorts(
  path: string,
  index: WsdlIndex,
  schemas: SchemaModel,
  warnings: Set<string>,
): Promise<Port[]> {
  const reader = new MessageReader(index, schemas, warnings);
  const bound = new Map<Definition, Operation[]>();
  const problems = new Set<string>();
  const operationsOf = async (port: XmlElement): Promise<Operation[] | undefined> => {
    const binding = index.referredTo('binding', port);
    if (!binding) problems.add(`port ${nameAttribute(port)} uses ${describeMissing('binding', port)}`);
    const version = binding && bindingVersion(binding.element);
    if (!binding || !version) return undefined;
    const portType = index.referredTo('portType', binding.element, 'type');
    if (!portType)
      problems.add(`binding ${binding.name} uses ${describeMissing('port type', binding.element, 'type')}`);
    else if (!bound.has(binding))
      bound.set(binding, await readOperations(binding, portType, version, reader, warnings));
    return bound.get(binding);
  };

  const ports: Port[] = [];
  for (const service of index.all.service) {
    for (const port of wsdlChildren(service.element, 'port')) {
      const operations = await operationsOf(port);
      const [address] = soapChildren(port, 'address');
      const path = addressPath((address && attributeOf(address, 'location')) ?? '');
      if (operations) ports.push({ service: service.name, name: nameAttribute(port), path, operations });
    }
  }
  if (ports.length === 0 && problems.size > 0)
    throw new Error(
      `${path}: ${[...problems].join('; ')}; correct the name, or import the WSDL that defines it`,
    );
  if (ports.length === 0 && index.all.binding.length > 0)
    throw new Error(`${path} has no port with a SOAP 1.1 or 1.2 binding; other bindings are not served`);
  for (const problem of problems) warnings.add(problem);
  return ports;
}

/** Every schema, and a copy of each one without a namespace for every namespace that includes it. */
function schemaSources(documents: readonly WsdlDocument[]): SchemaSource[] {
  const adopted: SchemaSource[] = [];
  const own = documents.flatMap((document) => {
    const tags = document.tags.filter(isSchemaTag);
    return schemasIn(document).map((root, at) => {
      const namespace = attributeOf(root, 'targetNamespace') ?? '';
      const references = new Set(document.references.filter(({ tag }) => tag.parent === tags[at]));
      for (const { tag, target } of references) {
        if (!namespace || tag.name === 'import' || target?.kind !== 'xsd' || target.namespace) continue;
        adopted.push({ root: target.root, namespace });
        for (const further of target.references) references.add(further);
      }
      return { root, namespace };
    });
  });
  return [...adopted, ...own];
}

function prefixesIn(documents: readonly WsdlDocument[]): Map<string, string> {
  const prefixes = new Map<string, string>();
  for (const { scope } of documents.flatMap((document) => [document.root, ...schemasIn(document)])) {
    for (const [prefix, namespace] of scope)
      if (prefix && !prefixes.has(namespace)) prefixes.set(namespace, prefix);
  }
  return prefixes;
}
