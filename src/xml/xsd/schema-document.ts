import { formatProblem, TextSyntaxError } from '../../base/errors.js';
import { attributeOf, childElements, type XmlElement } from '../element.js';
import { parseXml } from '../parse-xml.js';

export const XSD_NAMESPACE = 'http://www.w3.org/2001/XMLSchema';

/** An `include`, `import` or `redefine`. */
export interface SchemaReference {
  readonly element: XmlElement;
  readonly location: string | undefined;
  /** Of an import only. */
  readonly namespace: string | undefined;
}

export interface SchemaDocument {
  readonly key: string;
  readonly text: string;
  readonly root: XmlElement;
  readonly namespace: string;
  readonly references: readonly SchemaReference[];
}

const PROLOG_DOCTYPE =
  /^((?:\s|<\?(?:(?!\?>)[^])*\?>|<!--(?:(?!--)[^])*-->)*)(<!DOCTYPE[^[>]*(?:\[[^]*?\]\s*)?>)/;

/** @throws an error that names the document, the line and the fault. */
export function parseSchemaDocument(key: string, written: string): SchemaDocument {
  const text = withoutDoctype(written);
  const root = parseNamed(key, text);
  if (root.name !== 'schema' || root.namespace !== XSD_NAMESPACE) {
    const isWsdl = root.name === 'definitions' || root.name === 'description';
    const remedy = isWsdl
      ? 'a WSDL goes in the "wsdl" field'
      : `the root must be <schema> in ${XSD_NAMESPACE}`;
    throw new Error(`${key} is not an XML Schema: its root element is <${root.name}>; ${remedy}`);
  }
  const references = childElements(root)
    .filter(
      ({ name, namespace }) => namespace === XSD_NAMESPACE && /^(?:include|import|redefine)$/.test(name),
    )
    .map((element) => ({
      element,
      location: attributeOf(element, 'schemaLocation')?.trim() || undefined,
      namespace: element.name === 'import' ? (attributeOf(element, 'namespace') ?? '') : undefined,
    }));
  return { key, text, root, namespace: attributeOf(root, 'targetNamespace') ?? '', references };
}

/** The W3C's own schemas, such as XML Signature, carry a DOCTYPE that they do not need. It is skipped unread. */
export function withoutDoctype(text: string): string {
  if (!text.includes('<!DOCTYPE')) return text;
  return text.replace(
    PROLOG_DOCTYPE,
    (_, before: string, doctype: string) => before + doctype.replace(/./g, ' '),
  );
}

function parseNamed(file: string, text: string): XmlElement {
  try {
    return parseXml(text);
  } catch (error) {
    return failInFile(file, error);
  }
}

/** Throws a syntax error anew, with the name of its file. */
export function failInFile(file: string, error: unknown): never {
  if (!(error instanceof TextSyntaxError)) throw error;
  throw new Error(formatProblem({ file, line: error.line, column: error.column, message: error.message }));
}
