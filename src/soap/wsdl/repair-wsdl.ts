import { nearestWord } from '../../base/nearest-word.js';
import { attributeOf, childElements, type XmlElement } from '../../xml/element.js';
import { escapeXml } from '../../xml/escape.js';
import { WSDL } from '../../respond/envelope/namespaces.js';
import type { Tag } from '../../xml/scan-tags.js';
import { type QName, resolveQName } from '../../xml/schema/qname.js';
import { bindingFor } from './complete-wsdl.js';
import { type WsdlDocument, rewrite, wsdlChildren } from './wsdl-document.js';
import { type Edit, edited, prepending, settingAttribute } from './edit-text.js';
import {
  BINDING_NAMESPACES,
  bindingVersion,
  type Definition,
  describeMissing,
  extensionVersion,
  HTTP_TRANSPORT,
  type Kind,
  nameAttribute,
  soapChildren,
  WsdlIndex,
} from './wsdl-index.js';

interface Repair {
  readonly element: XmlElement;
  readonly warning: string;
  readonly edits: (tag: Tag, document: WsdlDocument) => Edit[];
}

/** Mends slips whose meaning is plain. It changes the text, so that clients get a usable `?wsdl` too. */
export async function repairWsdl(documents: readonly WsdlDocument[], warnings: Set<string>): Promise<void> {
  let index = new WsdlIndex(documents);
  for (const find of [undeclaredPrefixes, missingSoapBindings, missingPortTypes, missingBindings]) {
    const repairs = find(index);
    if (repairs.length === 0) continue;
    for (const { warning } of repairs) warnings.add(warning);
    for (const document of documents.filter(({ kind }) => kind === 'wsdl')) {
      const tags = new Map(elementsIn(document.root).map((element, at) => [element, document.tags[at]]));
      const edits = repairs.flatMap((repair) => {
        const tag = tags.get(repair.element);
        return tag ? repair.edits(tag, document) : [];
      });
      if (edits.length > 0) await rewrite(document, edited(document.text, edits));
    }
    index = new WsdlIndex(documents);
  }
}

function undeclaredPrefixes(index: WsdlIndex): Repair[] {
  const { binding: bindings, portType: portTypes } = index.all;
  const mend = (kind: Kind, attribute: string, elements: XmlElement[]): Repair[] =>
    elements.flatMap((element) => {
      const written = attributeOf(element, attribute)?.trim() ?? '';
      if (!written.includes(':')) return [];
      const { namespace, name } = resolveQName(written, element);
      const target = namespace ? undefined : index.all[kind].find((each) => each.name === name);
      if (!target) return [];
      const warning = `the prefix "${written.split(':')[0]}" is not declared, so references with it go by their local names`;
      return { element, warning, edits: (tag) => pointing(tag, attribute, target) };
    });
  return [
    ...mend('binding', 'binding', portsIn(index)),
    ...mend(
      'portType',
      'type',
      bindings.map(({ element }) => element),
    ),
    ...mend(
      'message',
      'message',
      [...portTypes, ...bindings].flatMap(({ element }) => elementsIn(element)),
    ),
  ];
}

/** The rest of a binding, or the address of its port, shows that SOAP is meant. */
function missingSoapBindings(index: WsdlIndex): Repair[] {
  return index.all.binding.flatMap((binding) => {
    const { element } = binding;
    if (childElements(element).some(({ name, namespace }) => name === 'binding' && namespace !== WSDL))
      return [];
    const ports = portsIn(index).filter((port) => index.referredTo('binding', port) === binding);
    const version = [element, ...ports].flatMap(elementsIn).map(extensionVersion).find(Boolean);
    if (!version || element.children.length === 0) return [];
    const markup = `<soap:binding xmlns:soap="${BINDING_NAMESPACES[version]}" style="document" transport="${HTTP_TRANSPORT}"/>`;
    const warning = `binding ${binding.name} has no soap:binding, so it is taken for SOAP ${version}`;
    return { element, warning, edits: (tag) => [prepending(tag, markup)] };
  });
}

/** A binding's operations show which port type it is for. */
function missingPortTypes(index: WsdlIndex): Repair[] {
  const operationsOf = (parent: XmlElement): string[] => wsdlChildren(parent, 'operation').map(nameAttribute);
  return index.all.binding.flatMap(({ name, element }) => {
    if (!bindingVersion(element) || index.referredTo('portType', element, 'type')) return [];
    const bound = operationsOf(element);
    const fitting = index.all.portType.filter((portType) => {
      const declared = new Set(operationsOf(portType.element));
      return bound.length > 0 && bound.every((operation) => declared.has(operation));
    });
    const target = likeliest(fitting, element, 'type');
    if (!target) return [];
    const warning = `binding ${name} uses ${describeMissing('port type', element, 'type')}, so ${target.name} is used`;
    return { element, warning, edits: (tag) => pointing(tag, 'type', target) };
  });
}

/** Only where no port is sound: beside one that is, a port without a binding is left out. */
function missingBindings(index: WsdlIndex): Repair[] {
  const ports = portsIn(index);
  const bindings = index.all.binding.filter(({ element }) => bindingVersion(element));
  if (ports.some((port) => bindings.some((each) => each === index.referredTo('binding', port)))) return [];
  return ports.flatMap((element, at): Repair | [] => {
    const addresses = childElements(element).filter(({ name }) => name === 'address');
    const version = addresses.length > 0 ? extensionVersion(soapChildren(element, 'address')[0]) : '1.1';
    if (!version || index.referredTo('binding', element)) return [];
    const problem = `port ${nameAttribute(element)} uses ${describeMissing('binding', element)}`;
    const ofVersion = bindings.filter((each) => bindingVersion(each.element) === version);
    const binding = likeliest(ofVersion.length > 0 ? ofVersion : bindings, element, 'binding');
    if (binding)
      return {
        element,
        warning: `${problem}, so ${binding.name} is used`,
        edits: (tag) => pointing(tag, 'binding', binding),
      };
    const portType = likeliest(index.all.portType, element, 'binding');
    if (!portType) return [];
    const name = `${portType.name}SoapBinding${at > 0 ? at + 1 : ''}`;
    return {
      element,
      warning: `${problem}, so one is made from port type ${portType.name}`,
      edits(tag, document) {
        // Some clients read a WSDL in one pass, so the binding goes before the service.
        const start = (tag.parent ?? tag).start;
        return [
          ...pointing(tag, 'binding', { namespace: document.namespace, name }),
          { start, end: start, text: bindingFor(portType, index, name, version) },
        ];
      },
    };
  });
}

/** The definition whose name is nearest to the one that is written, else starts most like it, else the first. */
function likeliest(
  candidates: readonly Definition[],
  element: XmlElement,
  attribute: string,
): Definition | undefined {
  const wanted = resolveQName(attributeOf(element, attribute) ?? '', element).name.toLowerCase();
  const names = candidates.map(({ name }) => name.toLowerCase());
  const nearest = names.includes(wanted) ? wanted : nearestWord(wanted, names);
  const likeness = ({ name }: Definition): number => {
    const own = name.toLowerCase();
    let shared = 0;
    while (shared < own.length && own[shared] === wanted[shared]) shared++;
    return own === nearest ? Number.MAX_SAFE_INTEGER : shared;
  };
  return candidates.toSorted((one, other) => likeness(other) - likeness(one))[0];
}

function pointing(tag: Tag, attribute: string, { namespace, name }: QName): Edit[] {
  const edit = settingAttribute(tag, attribute, namespace ? `mended:${name}` : name);
  return [namespace ? { ...edit, text: ` xmlns:mended="${escapeXml(namespace)}"${edit.text}` } : edit];
}

const portsIn = (index: WsdlIndex): XmlElement[] =>
  index.all.service.flatMap(({ element }) => wsdlChildren(element, 'port'));

/** An element and all inside it, in the order of their start tags. */
function elementsIn(element: XmlElement): XmlElement[] {
  return [element, ...childElements(element).flatMap(elementsIn)];
}
