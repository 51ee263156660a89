import type { XmlAttribute, XmlElement } from '../../xml/element.js';
import { ENCODING, ENVELOPE, XML, XOP, XSD, XSI } from '../../respond/envelope/namespaces.js';
import { ANY_TYPE, STRING } from '../../xml/schema/builtins.js';
import type { Element, Facets, SimpleType, Type } from '../../xml/schema/components.js';
import type { QName } from '../../xml/schema/qname.js';
import type { SoapVersion } from '../../respond/envelope/version.js';

const USUAL_PREFIXES = new Map<string, string>([
  [XSD, 'xsd'],
  [XSI, 'xsi'],
  [XOP, 'xop'],
  [ENCODING['1.1'], 'soapenc'],
  [ENCODING['1.2'], 'enc'],
  [ENVELOPE['1.1'], 'soap'],
  [ENVELOPE['1.2'], 'soap'],
]);

const isName = ({ primitive }: SimpleType): boolean => primitive === 'QName' || primitive === 'NOTATION';

function holdsNames(type: SimpleType): boolean {
  return type.item ? holdsNames(type.item) : (type.members?.some(holdsNames) ?? isName(type));
}

/** The prefixes of the values that the type enumerates. */
function scopeOf({ facets, item, members }: SimpleType): Facets['scope'] {
  return facets.scope ?? (item ? scopeOf(item) : members?.filter(holdsNames).map(scopeOf).find(Boolean));
}

export type Content = XmlElement['children'];

/** Builds one tree of elements, whose root declares every prefix that the tree came to use. */
export class ElementBuilder {
  readonly #scope = new Map<string, string>();
  readonly #prefixes = new Map<string, string>();

  /** `preferred` maps namespaces to the WSDL's prefixes. With `encoding`, every element names its type. */
  constructor(
    private readonly preferred: ReadonlyMap<string, string>,
    private readonly encoding?: SoapVersion,
  ) {}

  get isEncoded(): boolean {
    return this.encoding !== undefined;
  }

  element({ namespace, name }: QName, attributes: readonly XmlAttribute[], children: Content): XmlElement {
    return { name, prefix: this.#prefixOf(namespace), namespace, attributes, children, scope: this.#scope };
  }

  attribute({ namespace, name }: QName, value: string): XmlAttribute {
    return { name, prefix: this.#prefixOf(namespace), namespace, value };
  }

  /** An element whose content is of `type`, which may be derived from the declared one. */
  typed(element: Element, type: Type, attributes: readonly XmlAttribute[], children: Content): XmlElement {
    const shown = this.encoding && type === ANY_TYPE && typeof children[0] === 'string' ? STRING : type;
    const name = shown !== ANY_TYPE && (this.encoding || type !== element.type) ? shown.name : undefined;
    return this.element(
      element,
      name ? [this.#instance('type', this.#qualified(name)), ...attributes] : attributes,
      children,
    );
  }

  nil(element: Element, attributes: readonly XmlAttribute[] = []): XmlElement {
    return this.element(element, [this.#instance('nil', 'true'), ...attributes], []);
  }

  /** A SOAP-encoded array, with the size of each dimension. */
  array(element: Element, type: Type, items: readonly XmlElement[], sizes: readonly number[]): XmlElement {
    const namespace = ENCODING[this.encoding ?? '1.1'];
    const itemType = this.#typeName((type.kind === 'complex' && type.array?.item.type) || ANY_TYPE);
    const described =
      this.encoding === '1.2'
        ? { itemType: itemType.replace(/\[.*/, ''), arraySize: sizes.join(' ') }
        : { arrayType: `${itemType}[${sizes.join()}]` };
    const attributes = Object.entries(described).map(([name, value]) =>
      this.attribute({ namespace, name }, value),
    );
    return this.element(
      element,
      [this.#instance('type', this.#qualified(type.name ?? { namespace, name: 'Array' })), ...attributes],
      items,
    );
  }

  /**
   * The text of a value, with the prefix of each qualified name declared. A name comes as `{namespace}name`, or
   * with a prefix. `scope` has the prefixes of a value that the schema gives; any other may use the WSDL's.
   * A prefix that neither has gets the namespace `undeclared`, or is left to the envelope.
   */
  text(value: string, type: SimpleType, scope = scopeOf(type), undeclared?: string): string {
    if (!holdsNames(type)) return value;
    return value.replace(
      /\{([^}]*)\}(\S+)|(?:([^\s:]+):)?(\S+)/g,
      (written, ...found: (string | undefined)[]) => {
        const [uri, local = '', prefix, name = ''] = found;
        if (uri !== undefined) return this.#qualified({ namespace: uri, name: local });
        if (prefix === undefined)
          return this.#qualified({ namespace: (isName(type.item ?? type) && scope?.get('')) || '', name });
        const namespace =
          prefix === 'xml' ? XML : (scope?.get(prefix) ?? this.#namespaceOf(prefix) ?? undeclared);
        if (namespace === undefined) return written;
        // Validators compare a fixed value or a pattern with the text, so the prefix is kept where it is free.
        if (namespace !== XML && !this.#scope.has(prefix)) this.#scope.set(prefix, namespace);
        return this.#scope.get(prefix) === namespace ? written : this.#qualified({ namespace, name });
      },
    );
  }

  /** The root, marked with its encoding if it has one. */
  finish(root: XmlElement, version: SoapVersion): XmlElement {
    if (!this.encoding) return root;
    const style = this.attribute(
      { namespace: ENVELOPE[version], name: 'encodingStyle' },
      ENCODING[this.encoding],
    );
    return { ...root, attributes: [...root.attributes, style] };
  }

  /** `soap` is left to the envelope, though most WSDLs give that prefix to their binding. */
  #namespaceOf(prefix: string): string | undefined {
    if (prefix === 'soap') return undefined;
    return [...this.preferred, ...USUAL_PREFIXES].find(([, each]) => each === prefix)?.[0];
  }

  #typeName(type: Type): string {
    if (type.name) return this.#qualified(type.name);
    if (type.kind === 'simple') return this.#qualified({ namespace: XSD, name: type.builtin });
    return type.array
      ? `${this.#typeName(type.array.item.type)}[${','.repeat(type.array.dimensions - 1)}]`
      : this.#typeName(ANY_TYPE);
  }

  #instance(name: string, value: string): XmlAttribute {
    return this.attribute({ namespace: XSI, name }, value);
  }

  #qualified({ namespace, name }: QName): string {
    const prefix = this.#prefixOf(namespace);
    return prefix ? `${prefix}:${name}` : name;
  }

  #prefixOf(namespace: string): string {
    if (namespace === '') return '';
    if (namespace === XML) return 'xml';
    let prefix = this.#prefixes.get(namespace);
    if (prefix === undefined) {
      prefix = USUAL_PREFIXES.get(namespace) ?? this.preferred.get(namespace) ?? 'ns1';
      for (let number = 2; (this.#scope.get(prefix) ?? namespace) !== namespace; number++)
        prefix = `ns${number}`;
      this.#prefixes.set(namespace, prefix);
      this.#scope.set(prefix, namespace);
    }
    return prefix;
  }
}
