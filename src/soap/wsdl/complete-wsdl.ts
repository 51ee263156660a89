import { attributeOf, type XmlElement } from '../../xml/element.js';
import { escapeXml } from '../../xml/escape.js';
import { WSDL } from '../../respond/envelope/namespaces.js';
import type { QName } from '../../xml/schema/qname.js';
import type { SoapVersion } from '../../respond/envelope/version.js';
import { type WsdlDocument, wsdlChildren } from './wsdl-document.js';
import {
  BINDING_NAMESPACES,
  bindingVersion,
  type Definition,
  HTTP_TRANSPORT,
  nameAttribute,
  type WsdlIndex,
} from './wsdl-index.js';

const DECLARATIONS = `xmlns:wsdl="${WSDL}"`;

/**
 * Standards such as ONVIF publish a WSDL without a service, and some without a binding. This is the text of
 * the WSDL with those added, so that it can be served and clients can use it. Undefined when it needs nothing.
 */
export function completedText(wsdl: WsdlDocument, index: WsdlIndex): string | undefined {
  const { service: services, binding: bindings, portType: portTypes } = index.all;
  if (services.some(({ element }) => wsdlChildren(element, 'port').length > 0)) return undefined;
  const unbound = bindings.length > 0 ? [] : portTypes;
  const ports = [
    ...bindings.flatMap((binding) => {
      const version = bindingVersion(binding.element);
      return version ? portFor(binding, BINDING_NAMESPACES[version]) : [];
    }),
    ...unbound.map(({ name }) =>
      portFor({ namespace: wsdl.namespace, name: `${name}Binding` }, BINDING_NAMESPACES['1.1']),
    ),
  ];
  if (ports.length === 0) return undefined;
  const name = nameAttribute(wsdl.root) || `${(portTypes[0] ?? bindings[0])?.name}Service`;
  const added = [
    ...unbound.map((portType) => bindingFor(portType, index)),
    `<wsdl:service ${DECLARATIONS} name="${escapeXml(name)}">${ports.join('')}</wsdl:service>`,
  ];
  const end = wsdl.text.lastIndexOf(`</${wsdl.root.prefix && `${wsdl.root.prefix}:`}definitions`);
  return `${wsdl.text.slice(0, end)}${added.join('\n')}\n${wsdl.text.slice(end)}`;
}

function portFor(binding: QName, soapNamespace: string): string {
  const name = `${binding.name.replace(/Binding$/, '')}Port`;
  return `<wsdl:port name="${escapeXml(name)}" ${reference('binding', binding)}><soap:address xmlns:soap="${soapNamespace}" location="http://localhost/"/></wsdl:port>`;
}

/** The text of a literal binding for a port type. */
export function bindingFor(
  portType: Definition,
  index: WsdlIndex,
  name = `${portType.name}Binding`,
  version: SoapVersion = '1.1',
): string {
  const operations = wsdlChildren(portType.element, 'operation').map((operation) => {
    const messages = ['input', 'output'].flatMap((direction) => wsdlChildren(operation, direction));
    const partsOf = (message: XmlElement): XmlElement[] =>
      wsdlChildren(index.referredTo('message', message)?.element, 'part');
    const isRpc = messages.flatMap(partsOf).some((part) => attributeOf(part, 'type') !== undefined);
    const body = `<soap:body use="literal"${isRpc ? ` namespace="${escapeXml(portType.namespace)}"` : ''}/>`;
    const content = [
      `<soap:operation soapAction="" style="${isRpc ? 'rpc' : 'document'}"/>`,
      ...messages.map(({ name }) => `<wsdl:${name}>${body}</wsdl:${name}>`),
      ...wsdlChildren(operation, 'fault').map(
        (fault) => `<wsdl:fault ${named(fault)}><soap:fault ${named(fault)} use="literal"/></wsdl:fault>`,
      ),
    ];
    return `<wsdl:operation ${named(operation)}>${content.join('')}</wsdl:operation>`;
  });
  return (
    `<wsdl:binding ${DECLARATIONS} xmlns:soap="${BINDING_NAMESPACES[version]}" name="${escapeXml(name)}" ${reference('type', portType)}>` +
    `<soap:binding style="document" transport="${HTTP_TRANSPORT}"/>${operations.join('')}</wsdl:binding>`
  );
}

const named = (element: XmlElement): string => `name="${escapeXml(nameAttribute(element))}"`;

function reference(attribute: string, { namespace, name }: QName): string {
  return namespace
    ? `xmlns:own="${escapeXml(namespace)}" ${attribute}="own:${escapeXml(name)}"`
    : `xmlns="" ${attribute}="${escapeXml(name)}"`;
}
