import { childElements, type XmlElement } from './element.js';
import { inlineReferences } from './inline-references.js';

export const SOAP_NAMESPACES = {
  '1.1': 'http://schemas.xmlsoap.org/soap/envelope/',
  '1.2': 'http://www.w3.org/2003/05/soap-envelope',
} as const;

export interface SoapParts {
  version: keyof typeof SOAP_NAMESPACES;
  header?: XmlElement;
  body: XmlElement;
  /** The first element in the Body, with the `multiRef` values beside it put in their places. */
  payload?: XmlElement;
}

/** Undefined unless `root` is a SOAP Envelope with a Body. */
export function soapPartsOf(root: XmlElement): SoapParts | undefined {
  const { name, namespace } = root;
  const version = namespace === SOAP_NAMESPACES['1.1'] ? '1.1' : '1.2';
  if (name !== 'Envelope' || namespace !== SOAP_NAMESPACES[version]) return undefined;
  const part = (wanted: string): XmlElement | undefined =>
    root.children.find(
      (child): child is XmlElement =>
        typeof child !== 'string' && child.name === wanted && child.namespace === namespace,
    );
  const body = part('Body');
  if (!body) return undefined;
  const [first, second] = childElements(body);
  return {
    version,
    header: part('Header'),
    body,
    payload: first && second ? inlineReferences(first, body) : first,
  };
}
