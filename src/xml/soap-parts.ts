import type { XmlElement } from './element.js';

export const SOAP_NAMESPACES = {
  '1.1': 'http://schemas.xmlsoap.org/soap/envelope/',
  '1.2': 'http://www.w3.org/2003/05/soap-envelope',
} as const;

export interface SoapParts {
  version: keyof typeof SOAP_NAMESPACES;
  header?: XmlElement;
  body: XmlElement;
  /** The first element in the Body. */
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
  const payload = body?.children.find((child) => typeof child !== 'string');
  return body && { version, header: part('Header'), body, payload };
}
