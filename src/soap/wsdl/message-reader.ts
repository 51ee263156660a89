import { attributeOf, childElements, type XmlElement } from '../../xml/element.js';
import { ENCODING } from '../../respond/envelope/namespaces.js';
import { ANY_TYPE } from '../../xml/schema/builtins.js';
import { ONCE } from '../../xml/schema/components.js';
import { keyOf, resolveQName } from '../../xml/schema/qname.js';
import type { SchemaModel } from '../../xml/schema/schema-model.js';
import { wsdlChildren } from './wsdl-document.js';
import type { Message, Part } from './wsdl.js';
import { describeMissing, nameAttribute, soapChildren, type WsdlIndex } from './wsdl-index.js';

/** How one `input`, `output` or `fault` of a port type is bound. */
export interface MessageBinding {
  operation: string;
  /** The element of the same name in the binding, if the WSDL has it. */
  bound: XmlElement | undefined;
  defaultAction: string;
  /** In rpc style: the wrapper's name, and its namespace unless the binding gives one. */
  wrapper?: { name: string; namespace: string };
}

/** Works out what a message puts on the wire, and collects what is wrong with it in `warnings`. */
export class MessageReader {
  constructor(
    private readonly index: WsdlIndex,
    private readonly schemas: SchemaModel,
    private readonly warnings: Set<string>,
  ) {}

  read(abstract: XmlElement, { operation, bound, defaultAction, wrapper }: MessageBinding): Message {
    const action = abstract.attributes.find(({ name }) => name === 'Action')?.value.trim() ?? defaultAction;
    const message = this.index.referredTo('message', abstract);
    if (!message)
      return {
        body: [],
        headers: [],
        attachments: [],
        action,
        problem: this.#missingMessage(abstract, operation),
      };

    // A MIME binding nests the SOAP elements in its first part.
    const mimeParts = (bound ? childElements(bound) : [])
      .filter(({ name }) => name === 'multipartRelated')
      .flatMap(childElements);
    const extensions = (name: string): XmlElement[] =>
      [bound, ...mimeParts].flatMap((holder) => soapChildren(holder, name));
    const [body] = [...extensions('body'), ...extensions('fault')];
    const attachments = mimeParts
      .flatMap((part) => childElements(part).find(({ name }) => name === 'content') ?? [])
      .map(attachmentOf);
    const headers = extensions('header');
    const elsewhere = [
      ...attachments.map(({ name }) => name),
      ...headers
        .filter((header) => this.index.referredTo('message', header) === message)
        .map((header) => attributeOf(header, 'part')),
    ];
    const listed = body && attributeOf(body, 'parts')?.split(/\s+/);
    const parts = wsdlChildren(message.element, 'part')
      .filter((part) => listed?.includes(nameAttribute(part)) ?? !elsewhere.includes(nameAttribute(part)))
      .map((part) => this.#part(part, body, operation));
    return {
      body: wrapper ? [wrapped(parts, wrapper, body)] : parts,
      headers: headers.flatMap((header) => this.#header(header, operation) ?? []),
      attachments,
      action,
    };
  }

  #header(header: XmlElement, operation: string): Part | undefined {
    const message = this.index.referredTo('message', header);
    if (!message) this.#missingMessage(header, operation);
    const part = wsdlChildren(message?.element, 'part').find(
      (each) => nameAttribute(each) === attributeOf(header, 'part'),
    );
    return part && this.#part(part, header, operation, attributeOf(header, 'namespace'));
  }

  #part(part: XmlElement, use: XmlElement | undefined, operation: string, namespace = ''): Part {
    const name = nameAttribute(part);
    const encoding = encodingOf(use);
    const kind = attributeOf(part, 'element') === undefined ? 'type' : 'element';
    const wanted = resolveQName(attributeOf(part, kind) ?? 'anyType', part);
    const type = kind === 'type' ? this.schemas.type(wanted) : undefined;
    const element =
      kind === 'element'
        ? this.schemas.element(wanted)
        : type && { namespace, name, type, nillable: encoding !== undefined };
    if (element) return { name, element, encoding };
    this.warnings.add(
      `operation ${operation} uses the ${kind} ${keyOf(wanted)}, which no schema defines, so that part takes anything`,
    );
    return {
      name,
      encoding,
      unresolved: true,
      element: { ...(kind === 'element' ? wanted : { namespace, name }), type: ANY_TYPE },
    };
  }

  #missingMessage(user: XmlElement, operation: string): string {
    const problem = `operation ${operation} uses ${describeMissing('message', user)}`;
    this.warnings.add(problem);
    return problem;
  }
}

function wrapped(
  parts: readonly Part[],
  wrapper: { name: string; namespace: string },
  body: XmlElement | undefined,
): Part {
  const items = parts.map(({ element }) => ({ kind: 'element' as const, ...ONCE, element }));
  return {
    name: wrapper.name,
    encoding: encodingOf(body),
    unresolved: parts.some((part) => part.unresolved),
    toleratedNamespace: wrapper.namespace,
    element: {
      name: wrapper.name,
      namespace: (body && attributeOf(body, 'namespace')) ?? wrapper.namespace,
      type: { kind: 'complex', attributes: [], content: { kind: 'sequence', ...ONCE, items } },
    },
  };
}

function encodingOf(use: XmlElement | undefined): Part['encoding'] {
  if (!use || attributeOf(use, 'use') !== 'encoded') return undefined;
  return attributeOf(use, 'encodingStyle')?.includes(ENCODING['1.2']) ? '1.2' : '1.1';
}

function attachmentOf(content: XmlElement): Message['attachments'][number] {
  const type = attributeOf(content, 'type') ?? '*';
  return {
    name: attributeOf(content, 'part') ?? 'attachment',
    contentType: type.includes('*') ? 'application/octet-stream' : type,
  };
}
