import { attributeOf, childElements, type XmlElement } from '../../xml/element.js';
import { mapPaced } from '../../base/pacer.js';
import { parseLongXml } from '../../xml/parse-long-xml.js';
import { failInFile, withoutDoctype } from '../../xml/xsd/schema-document.js';
import { WSDL } from '../../respond/envelope/namespaces.js';
import { attributeIn, namespaceOf, scanTags, type Tag } from '../../xml/scan-tags.js';
import { XSD_NAMESPACES } from '../../xml/schema/builtins.js';

/** An `import`, `include` or `redefine`. */
export interface Reference {
  readonly tag: Tag;
  /** The attribute that holds the location. */
  readonly attribute: 'location' | 'schemaLocation';
  readonly location: string | undefined;
  /** Absent where no file is needed. */
  target?: WsdlDocument;
}

/** A WSDL or a schema, with its text kept so that it can be served as it was written. */
export interface WsdlDocument {
  /** For a built-in schema: its namespace. */
  readonly path: string;
  readonly kind: 'wsdl' | 'xsd' | 'built-in';
  readonly text: string;
  readonly root: XmlElement;
  readonly namespace: string;
  readonly tags: readonly Tag[];
  readonly references: readonly Reference[];
}

const MOST_REMEMBERED = 1000;

/** A WSDL that is given as a file is read to find its mocks and again to compile them, and parsing is the cost. */
const stillInUse = new Map<string, WeakRef<WsdlDocument>>();

/** @throws an error that names the file, the line and the fault. */
export async function parseDocument(path: string, written: string): Promise<WsdlDocument> {
  const text = withoutDoctype(written);
  const earlier = stillInUse.get(path)?.deref();
  const { root, tags } = earlier?.text === text ? earlier : await parse(path, text);
  const namespace = attributeOf(root, 'targetNamespace') ?? '';
  const document = {
    path,
    kind: kindOf(path, root),
    text,
    root,
    namespace,
    tags,
    references: tags.flatMap(referenceIn),
  };
  if (stillInUse.size >= MOST_REMEMBERED) stillInUse.clear();
  stillInUse.set(path, new WeakRef(document));
  return document;
}

async function parse(path: string, text: string): Promise<Pick<WsdlDocument, 'root' | 'tags'>> {
  const root = await parseLongXml(text).catch((error: unknown) => failInFile(path, error));
  return { root, tags: await mapPaced(scanTags(text, Infinity), (tag) => tag) };
}

/** Gives a document new text that has the same imports. It stays the same object, since others point at it. */
export async function rewrite(document: WsdlDocument, text: string): Promise<void> {
  const parsed = await parseDocument(document.path, text);
  parsed.references.forEach((reference, at) => (reference.target = document.references[at]?.target));
  Object.assign(document, parsed);
}

export function wsdlChildren(parent: XmlElement | undefined, name: string): XmlElement[] {
  return parent
    ? childElements(parent).filter((child) => child.name === name && child.namespace === WSDL)
    : [];
}

export function isSchemaTag(tag: Tag): boolean {
  return (
    tag.name === 'schema' &&
    (tag.depth === 0 || (tag.depth === 2 && tag.parent?.name === 'types')) &&
    XSD_NAMESPACES.includes(namespaceOf(tag))
  );
}

/** The `<schema>` elements of a document, in order. */
export function schemasIn({ kind, root }: WsdlDocument): XmlElement[] {
  if (kind !== 'wsdl') return [root];
  return childElements(root)
    .filter(({ name }) => name === 'types')
    .flatMap(childElements)
    .filter(({ name, namespace }) => name === 'schema' && XSD_NAMESPACES.includes(namespace));
}

/** `path:line`. */
export function placeOf({ path, text }: WsdlDocument, tag: Tag): string {
  return `${path}:${text.slice(0, tag.start).split('\n').length}`;
}

function kindOf(path: string, { name, namespace }: XmlElement): 'wsdl' | 'xsd' {
  if (name === 'definitions' && namespace === WSDL) return 'wsdl';
  if (name === 'schema' && XSD_NAMESPACES.includes(namespace)) return 'xsd';
  if (name === 'description') throw new Error(`${path} is WSDL 2.0; only WSDL 1.1 is supported`);
  throw new Error(
    `${path} is neither a WSDL nor a schema: its root is <${name}> in the namespace "${namespace}", not <definitions> in "${WSDL}"`,
  );
}

function referenceIn(tag: Tag): Reference[] {
  if (
    !/^(?:import|include|redefine|override)$/.test(tag.name) ||
    !/^(?:definitions|types|schema)$/.test(tag.parent?.name ?? '')
  )
    return [];
  const attribute = namespaceOf(tag) === WSDL ? 'location' : 'schemaLocation';
  const location = attributeIn(tag, 'schemaLocation') ?? attributeIn(tag, 'location');
  return [{ tag, attribute, location: location?.trim() || undefined }];
}
