import { TextSyntaxError } from '../../base/errors.js';
import type { MockRequest } from '../../http/request.js';
import { percentDecode } from '../../http/url-parts.js';
import { childElements, type XmlElement } from '../../xml/element.js';
import { parseMessage } from '../../xml/parse-xml.js';
import { type SoapParts, soapPartsOf } from '../../xml/soap-parts.js';
import { writeXml } from '../../xml/write-xml.js';
import { compileXsd, type XsdValidator } from '../../xml/xsd/compile-xsd.js';
import type { ValidationTarget, XsdEngineName } from '../../xml/xsd/xsd-engine.js';
import { XOP } from '../../respond/envelope/namespaces.js';
import { attributeIn, scanTags } from '../../xml/scan-tags.js';
import type { Element } from '../../xml/schema/components.js';
import { keyOf, type QName, sameName } from '../../xml/schema/qname.js';
import type { SchemaModel } from '../../xml/schema/schema-model.js';
import { type Wsdl, type Message, messagesOf, type Part } from '../wsdl/wsdl.js';
import { bodyNames } from '../wsdl/outline.js';
import { checkStructure } from './check-structure.js';
import { partSchemas } from './part-schemas.js';
import { schemaSetOf } from './schema-set-of.js';

/** A request or a reply, as far as validation reads it. */
export type Received = Pick<MockRequest, 'xmlText' | 'parts'>;

/** Says where and why a message breaks the WSDL. For workers only, since it loads libxml2. */
export class MessageValidator {
  /** @throws when the schemas do not compile. */
  static async compile(
    { documents, ports, schemas }: Wsdl,
    engine: XsdEngineName,
    maxDepth: number,
  ): Promise<MessageValidator> {
    const messages = [...new Set(ports.flatMap(({ operations }) => operations))].flatMap(messagesOf);
    const literal = messages
      .flatMap(({ body, headers }) => [...body, ...headers])
      .filter((part) => !part.encoding && !part.unresolved);
    const { texts, undeclared } = partSchemas(literal, schemas);
    const set = literal.length > 0 ? schemaSetOf(documents, texts) : undefined;
    return new MessageValidator(schemas, set && (await compileXsd(set, engine)), undeclared, maxDepth);
  }

  private constructor(
    private readonly schemas: SchemaModel,
    private readonly xsd: XsdValidator | undefined,
    private readonly undeclared: ReadonlySet<Element>,
    private readonly maxDepth: number,
  ) {}

  message(message: Message, received: Received): string[] {
    if (message.problem) return [];
    const text = received.xmlText;
    return this.#withEnvelope(text, (envelope) => [
      ...this.#body(message.body, text, envelope),
      ...(message.headers.length > 0
        ? this.#declaredAmong(message.headers, envelope().header, text, 'header')
        : []),
      ...missingAttachments(received),
    ]);
  }

  /** Checks the details that the operation declares. Any other detail is allowed. */
  fault(faults: readonly Message[], { xmlText: text }: Received): string[] {
    return this.#withEnvelope(text, (envelope) => {
      const { payload } = envelope();
      const detail = payload && childElements(payload).find(({ name }) => /^detail$/i.test(name));
      return this.#declaredAmong(
        faults.flatMap(({ body }) => body),
        detail,
        text,
        'fault detail',
      );
    });
  }

  /** The usual message is checked by libxml2 alone, so the envelope is parsed only on demand. */
  #withEnvelope(text: string, check: (envelope: () => SoapParts) => string[]): string[] {
    let parts: SoapParts | undefined;
    try {
      return check(
        () => (parts ??= soapPartsOf(parseMessage(text, { maxDepth: this.maxDepth })) ?? notAnEnvelope()),
      );
    } catch (error) {
      if (!(error instanceof TextSyntaxError)) throw error;
      return [`line ${error.line}, column ${error.column}: ${error.message}`];
    }
  }

  #body(parts: readonly Part[], text: string, envelope: () => SoapParts): string[] {
    // After an encoded payload come the values that it refers to.
    const most = parts.some(({ encoding }) => encoding) ? parts.length : parts.length + 1;
    const fit = (names: readonly QName[]): boolean =>
      names.length === parts.length &&
      parts.every(({ element }, at) => this.#declarationOf(names[at], element));
    if (this.xsd && parts.every((part) => this.#isInSchema(part))) {
      const violations = this.xsd.validate(text, fit);
      if (violations.length === 0) return violations;
      // Wrong names may yet be tolerated, or are better explained, below.
      const scanned = bodyNames(text, most);
      if (scanned && fit(scanned)) return violations;
    }

    const { body, payload } = envelope();
    const elements = (payload ? [asWrapper(payload, parts[0]), ...childElements(body).slice(1)] : []).slice(
      0,
      most,
    );
    if (fit(elements))
      return parts.flatMap((part, at) => this.#element(part, elements[at] as XmlElement, text));
    return [
      `the Body must hold ${describe(parts.map(({ element }) => element))}, and it holds ${describe(elements)}`,
    ];
  }

  #declaredAmong(
    parts: readonly Part[],
    parent: XmlElement | undefined,
    text: string,
    place: string,
  ): string[] {
    return (parent ? childElements(parent) : []).flatMap((element) => {
      const part = parts.find((each) => sameName(each.element, element));
      return part
        ? this.#element(part, element, text, 'header-block').map((violation) => `${place} ${violation}`)
        : [];
    });
  }

  #element(part: Part, element: XmlElement, text: string, target: ValidationTarget = 'document'): string[] {
    if (!this.xsd || !this.#isInSchema(part))
      return checkStructure(element, part.element, this.schemas, idsIn(text));
    // Lines would count from the element, and so mislead.
    return this.xsd
      .validate(writeXml(element), target)
      .map((violation) => violation.replace(/^line \d+, /, ''));
  }

  #isInSchema({ encoding, unresolved, element }: Part): boolean {
    return !encoding && !unresolved && !this.undeclared.has(element);
  }

  #declarationOf(name: QName | undefined, expected: Element): Element | undefined {
    return name && this.schemas.alternativesFor(expected).find((each) => sameName(each, name));
  }
}

function asWrapper(payload: XmlElement, part: Part | undefined): XmlElement {
  if (part?.toleratedNamespace !== payload.namespace || part.element.name !== payload.name) return payload;
  const { namespace } = part.element;
  return { ...payload, namespace, prefix: namespace && 'wrapper' };
}

function notAnEnvelope(): never {
  throw new TextSyntaxError('the message is not a SOAP 1.1 or 1.2 envelope with a Body', 1, 1);
}

function describe(names: readonly QName[]): string {
  return names.map(keyOf).join(' and ') || 'nothing';
}

function idsIn(text: string): Set<string> {
  return new Set(
    text.includes('href') ? [...scanTags(text, Infinity)].flatMap((tag) => attributeIn(tag, 'id') ?? []) : [],
  );
}

function missingAttachments({ xmlText, parts }: Received): string[] {
  if (!xmlText.includes(XOP)) return [];
  const ids = new Set(parts?.map(({ id }) => id));
  for (const tag of scanTags(xmlText, Infinity)) {
    const id = tag.name === 'Include' ? attributeIn(tag, 'href')?.match(/^cid:(.*)/)?.[1] : undefined;
    if (id !== undefined && !ids.has(id) && !ids.has(percentDecode(id))) {
      return [`${tag.parent?.name}: no attachment has the Content-ID <${id.slice(0, 200)}>`];
    }
  }
  return [];
}
