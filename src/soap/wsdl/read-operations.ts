import { attributeOf, type XmlElement } from '../../xml/element.js';
import { groupBy } from '../../base/group-by.js';
import { mapPaced } from '../../base/pacer.js';
import type { SoapVersion } from '../../respond/envelope/version.js';
import { wsdlChildren } from './wsdl-document.js';
import type { Message, Operation } from './wsdl.js';
import type { MessageReader } from './message-reader.js';
import { type Definition, nameAttribute, soapChildren } from './wsdl-index.js';

const NO_INPUT: Message = { body: [], headers: [], attachments: [], action: '' };

/** The operations of a SOAP binding. */
export async function readOperations(
  binding: Definition,
  portType: Definition,
  version: SoapVersion,
  reader: MessageReader,
  warnings: Set<string>,
): Promise<Operation[]> {
  const declared = groupBy(wsdlChildren(portType.element, 'operation'), nameAttribute);
  const setting = (parent: XmlElement, child: string, name: string): string | undefined =>
    soapChildren(parent, child).map((each) => attributeOf(each, name)?.trim())[0];
  const defaultStyle = setting(binding.element, 'binding', 'style');

  const operations = await mapPaced(wsdlChildren(binding.element, 'operation'), (bound): Operation | [] => {
    const name = nameAttribute(bound);
    const abstract = takeOverload(declared.get(name) ?? [], bound);
    if (!abstract)
      warnings.add(
        `binding ${binding.name} has the operation ${name}, which port type ${portType.name} lacks, so it is left out`,
      );
    const [input] = wsdlChildren(abstract, 'input');
    const [output] = wsdlChildren(abstract, 'output');
    if (!input && !output) return [];

    const isRpc = (setting(bound, 'operation', 'style') ?? defaultStyle) === 'rpc';
    const read = (message: XmlElement, defaultName: string, wrapperName: string): Message =>
      reader.read(message, {
        operation: name,
        bound: wsdlChildren(bound, message.name)[0],
        defaultAction: actionFor(portType, nameAttribute(message) || defaultName),
        wrapper: isRpc ? { name: wrapperName, namespace: binding.namespace } : undefined,
      });
    const faults = wsdlChildren(abstract, 'fault').map((fault) => ({
      name: nameAttribute(fault),
      ...reader.read(fault, {
        operation: name,
        bound: wsdlChildren(bound, 'fault').find((each) => nameAttribute(each) === nameAttribute(fault)),
        defaultAction: actionFor(portType, name, 'Fault', nameAttribute(fault)),
      }),
    }));
    return {
      name,
      version,
      soapAction: setting(bound, 'operation', 'soapAction') ?? '',
      // Where a WSDL gives only an output, toolkits call the operation with an empty Body.
      input: input ? read(input, output ? `${name}Request` : name, name) : NO_INPUT,
      output: output && read(output, `${name}Response`, `${name}Response`),
      faults,
    };
  });
  return operations.flat();
}

/** Operations that share a name are told apart by the name of their input, else by their order. */
function takeOverload(overloads: XmlElement[], bound: XmlElement): XmlElement | undefined {
  if (overloads.length < 2) return overloads[0];
  const inputName = (operation: XmlElement): string => nameAttribute(wsdlChildren(operation, 'input')[0]);
  return overloads.splice(
    Math.max(
      0,
      overloads.findIndex((each) => inputName(each) === inputName(bound)),
    ),
    1,
  )[0];
}

/** WS-Addressing's default action. */
function actionFor({ namespace, name }: Definition, ...steps: string[]): string {
  return namespace.startsWith('urn:')
    ? [namespace, name, ...steps].join(':')
    : [namespace.replace(/\/$/, ''), name, ...steps].join('/');
}
