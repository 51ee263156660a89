import { attributeOf, childElements, type XmlAttribute, type XmlElement } from '../element.js';
import { inDocumentOrder, lineFinder } from './numbered-xml.js';
import { type SchemaDocument, XSD_NAMESPACE } from './schema-document.js';

export interface Linking {
  /** Mends one element of the schema. Its children are mended in their turn. */
  corrected(element: XmlElement): XmlElement;
  includedFile(location: string): string;
  /** The file that holds each namespace. */
  readonly hubNames: ReadonlyMap<string, string>;
  /** The top-level definitions of the documents so far. */
  readonly defined: Set<string>;
}

type Rewritten = XmlElement & { readonly original?: XmlElement };

const NEW_IN_VERSION_11 = new Set(['assert', 'assertion', 'alternative', 'override', 'openContent']);
const NAMES_A_DEFINITION = new Set([
  'type',
  'ref',
  'base',
  'itemType',
  'memberTypes',
  'substitutionGroup',
  'refer',
]);

/** The document with our own locations, an import for each namespace that it uses, and no annotations. */
export function rewriteSchema(document: SchemaDocument, linking: Linking): XmlElement {
  const root = pruned(document.root, linking);
  refuseVersion11(document, root);
  const children: XmlElement[] = [];
  for (const namespace of usedNamespaces(root)) {
    if (namespace === document.namespace || namespace === XSD_NAMESPACE) continue;
    const attributes = plainAttributes({ namespace, schemaLocation: linking.hubNames.get(namespace) });
    children.push({ ...root, name: 'import', attributes, children: [] });
  }
  const definitions: string[] = [];
  for (const child of childElements(root)) {
    if (child.name === 'import') continue;
    const location = attributeOf(child, 'schemaLocation');
    if (location !== undefined) {
      const schemaLocation = linking.includedFile(location.trim());
      children.push({ ...child, attributes: plainAttributes({ schemaLocation }) });
      continue;
    }
    // Services often ship several copies of a shared schema. Without a namespace, a copy may take on another.
    const definition = document.namespace && `${document.namespace} ${signatureOf(child)}`;
    if (linking.defined.has(definition)) continue;
    if (definition) definitions.push(definition);
    children.push(child);
  }
  for (const definition of definitions) linking.defined.add(definition);
  return { ...root, children };
}

export function usedNamespaces(element: XmlElement, used = new Set<string>()): Set<string> {
  if (element.name === 'annotation') return used;
  for (const attribute of element.attributes) {
    for (const [namespace] of namesIn(attribute, element)) used.add(namespace);
  }
  for (const child of childElements(element)) usedNamespaces(child, used);
  return used;
}

function refuseVersion11({ key, text, root }: SchemaDocument, rewritten: XmlElement): void {
  const newer = inDocumentOrder(rewritten).find(({ name }) => NEW_IN_VERSION_11.has(name));
  if (!newer) return;
  const line = lineFinder(text, root)(originalOf(newer) ?? root);
  throw new Error(`${key}:${line}: xs:${newer.name} is XSD 1.1, and only XSD 1.0 is supported; remove it`);
}

/** The namespace and local name of each definition that an attribute refers to. */
export function namesIn({ name, namespace, value }: XmlAttribute, { scope }: XmlElement): [string, string][] {
  if (namespace || !NAMES_A_DEFINITION.has(name)) return [];
  return (value.match(/\S+/g) ?? []).map((qualified) => {
    const colon = qualified.indexOf(':');
    return [scope.get(qualified.slice(0, Math.max(colon, 0))) ?? '', qualified.slice(colon + 1)];
  });
}

function signatureOf(element: XmlElement): string {
  const attributes = element.attributes.map((attribute) => {
    const names = namesIn(attribute, element);
    return JSON.stringify([attribute.name, names.length > 0 ? names : attribute.value]);
  });
  return `${element.name}(${attributes.sort().join()};${childElements(element).map(signatureOf).join()})`;
}

/** The element of the parsed document that a rewritten one came from. */
export function originalOf(element: Rewritten): XmlElement | undefined {
  return element.original;
}

function pruned(original: XmlElement, linking: Linking): Rewritten {
  const element = linking.corrected(original);
  return {
    ...element,
    original,
    // xml:base would move the locations that we write.
    attributes: element.attributes.filter(({ prefix, name }) => prefix !== 'xml' || name !== 'base'),
    children: childElements(element)
      .filter(({ name }) => name !== 'annotation')
      .map((child) => pruned(child, linking)),
  };
}

function plainAttributes(values: Record<string, string | undefined>): XmlAttribute[] {
  return Object.entries(values).flatMap(([name, value]) =>
    value ? [{ name, prefix: '', namespace: '', value }] : [],
  );
}
