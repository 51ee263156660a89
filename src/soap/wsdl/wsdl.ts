import { groupBy } from '../../base/group-by.js';
import type { Element } from '../../xml/schema/components.js';
import type { SchemaModel } from '../../xml/schema/schema-model.js';
import type { SoapVersion } from '../../respond/envelope/version.js';
import type { WsdlDocument } from './wsdl-document.js';

/** A message part, as the element that it puts on the wire. An rpc message has one: its wrapper. */
export interface Part {
  readonly name: string;
  readonly element: Element;
  /** The version of SOAP encoding; absent for literal use. */
  readonly encoding?: SoapVersion;
  /** The schemas lack its element or type, so it cannot be validated. */
  readonly unresolved?: boolean;
  /** Of an rpc wrapper: the WSDL's own, where clients such as node-soap put it whatever the binding says. */
  readonly toleratedNamespace?: string;
}

export interface Message {
  readonly body: readonly Part[];
  readonly headers: readonly Part[];
  /** Parts that a MIME binding sends beside the envelope. */
  readonly attachments: readonly { readonly name: string; readonly contentType: string }[];
  /** The WS-Addressing action. */
  readonly action: string;
  /** Why the message's content is unknown. */
  readonly problem?: string;
}

export interface DeclaredFault extends Message {
  readonly name: string;
}

export interface Operation {
  readonly name: string;
  readonly version: SoapVersion;
  readonly soapAction: string;
  readonly input: Message;
  /** Absent for a one-way operation. */
  readonly output?: Message;
  readonly faults: readonly DeclaredFault[];
}

export interface Port {
  readonly service: string;
  readonly name: string;
  /** The path of its address, as written in a URL. */
  readonly path: string;
  readonly operations: readonly Operation[];
}

/** What a WSDL and its imports say. */
export interface Wsdl {
  /** The WSDL itself comes first. */
  readonly documents: readonly WsdlDocument[];
  readonly schemas: SchemaModel;
  /** Namespace → the prefix that the WSDL gives it. */
  readonly prefixes: ReadonlyMap<string, string>;
  /** Its SOAP ports. */
  readonly ports: readonly Port[];
  /** Faults in the WSDL that leave the rest of it usable. */
  readonly warnings: readonly string[];
}

/** A name has an operation for each port and overload. */
export function operationsByName(ports: readonly Port[]): Map<string, Operation[]> {
  const operations = ports.flatMap((port) => port.operations);
  return groupBy(operations, ({ name }) => name);
}

export function messagesOf({ input, output, faults }: Operation): Message[] {
  return [input, ...(output ? [output] : []), ...faults];
}
