import { attributeOf, childElements, type XmlElement } from '../../xml/element.js';
import { keyOf, type QName, resolveQName } from '../../xml/schema/qname.js';
import type { SoapVersion } from '../../respond/envelope/version.js';
import { type WsdlDocument, wsdlChildren } from './wsdl-document.js';

export const BINDING_NAMESPACES: Record<SoapVersion, string> = {
  '1.1': 'http://schemas.xmlsoap.org/wsdl/soap/',
  '1.2': 'http://schemas.xmlsoap.org/wsdl/soap12/',
};

export const HTTP_TRANSPORT = 'http://schemas.xmlsoap.org/soap/http';

const KINDS = ['message', 'portType', 'binding', 'service'] as const;
export type Kind = (typeof KINDS)[number];

export interface Definition extends QName {
  readonly element: XmlElement;
}

export const nameAttribute = (element: XmlElement | undefined): string =>
  (element && attributeOf(element, 'name')?.trim()) ?? '';

/** The children that the SOAP binding of either version adds to a WSDL element. */
export function soapChildren(parent: XmlElement | undefined, name: string): XmlElement[] {
  const namespaces = Object.values(BINDING_NAMESPACES);
  return parent
    ? childElements(parent).filter((child) => child.name === name && namespaces.includes(child.namespace))
    : [];
}

/** Undefined for a binding to something other than SOAP. */
export function bindingVersion(binding: XmlElement): SoapVersion | undefined {
  const [soap] = soapChildren(binding, 'binding');
  return extensionVersion(soap);
}

/** Undefined for an element that neither SOAP binding defines. */
export function extensionVersion(element: XmlElement | undefined): SoapVersion | undefined {
  return (['1.1', '1.2'] as const).find((version) => BINDING_NAMESPACES[version] === element?.namespace);
}

/** Why an attribute of `element` names nothing. */
export function describeMissing(kind: string, element: XmlElement, attribute = kind): string {
  const written = attributeOf(element, attribute) ?? '';
  const isUndeclared = written.includes(':') && !resolveQName(written, element).namespace;
  return `the ${kind} "${written}", ${isUndeclared ? 'whose prefix is not declared' : 'which the WSDL does not define'}`;
}

/** The messages, port types, bindings and services of a WSDL and of those that it imports. */
export class WsdlIndex {
  readonly all: Record<Kind, Definition[]> = { message: [], portType: [], binding: [], service: [] };
  readonly #byName = new Map<string, Definition>();

  constructor(documents: readonly WsdlDocument[]) {
    for (const kind of KINDS) {
      this.all[kind] = documents.flatMap(({ root, namespace }) =>
        wsdlChildren(root, kind).map((element) => ({ namespace, name: nameAttribute(element), element })),
      );
      for (const definition of this.all[kind].toReversed()) {
        this.#byName
          .set(`${kind} ${keyOf(definition)}`, definition)
          .set(`${kind} *${definition.name}`, definition);
      }
    }
  }

  /** What an attribute of `element` names. As toolkits do, it goes by the local name if the namespace is wrong. */
  referredTo(kind: Kind, element: XmlElement, attribute: string = kind): Definition | undefined {
    const written = attributeOf(element, attribute) ?? '';
    const name = resolveQName(written, element);
    if (written.includes(':') && !name.namespace) return undefined;
    return this.#byName.get(`${kind} ${keyOf(name)}`) ?? this.#byName.get(`${kind} *${name.name}`);
  }
}
