import { setOwn } from '../../json/json.js';
import { attributeOf, childElements, textOf, type XmlElement } from '../../xml/element.js';
import { inlineReferences } from '../../xml/inline-references.js';
import { ENCODING, XSD } from '../../xml/schema/namespaces.js';
import { keyOf, type QName, resolveQName } from '../../xml/schema/qname.js';
import { SOAP_NAMESPACES, type SoapParts } from '../../xml/soap-parts.js';
import { readText } from './read-text.js';
import type { ElementPlan, MessagePlan, SoapPlan, TypePlan } from './soap-plan.js';

/** Older toolkits still write the namespaces of the drafts. */
const XSI = /^http:\/\/www\.w3\.org\/(?:2001|2000\/10|1999)\/XMLSchema-instance$/;
const OF_BUILT_IN_TYPES = new Set<string>([XSD, XSD.replace('2001', '1999'), ...Object.values(ENCODING)]);
const OF_SOAP = new Set<string>([...Object.values(SOAP_NAMESPACES), ...Object.values(ENCODING)]);
const XOP = 'http://www.w3.org/2004/08/xop/include';
/** SOAP encoding gives a value of these types its `xsi:type` unasked, so as data it needs no `$type`. */
const PLAIN_TYPES = new Set(['string', 'boolean', 'int', 'double']);

const ANY_TYPE = 0;
const UNTYPED: ElementPlan = { namespace: '', name: '', key: '', type: ANY_TYPE };

type Members = Record<string, unknown>;

/** Reads a message as the plain data that `ObjectWriter` would write it from. It runs in the isolate. */
export class DataReader {
  constructor(
    private readonly plan: SoapPlan,
    private readonly message: MessagePlan,
  ) {}

  /** With one part, that part's content. With any other number, a key for each. */
  body({ body }: SoapParts): unknown {
    const { body: parts = [UNTYPED] } = this.message;
    const [part] = parts;
    if (!part || parts.length > 1) return this.#parts(body, parts);
    const [root] = childElements(body);
    if (!root) return null;
    // A member of a substitution group may stand for the part's element.
    const member = root.name === part.name ? undefined : own(this.plan.globalElements, keyOf(root));
    return this.#part(root, member ?? part, body);
  }

  headers({ header }: SoapParts): unknown {
    return header ? this.#parts(header, this.message.headers) : {};
  }

  #parts(holder: XmlElement, parts: readonly ElementPlan[]): Members {
    const sent = childElements(holder);
    const members: Members = {};
    for (const part of parts) {
      const element = findExactly(sent, part) ?? findLoosely(sent, part);
      if (element) setOwn(members, part.key, this.#part(element, part, holder));
    }
    return members;
  }

  #part(element: XmlElement, part: ElementPlan, holder: XmlElement): unknown {
    return this.#element(this.message.isEncoded ? inlineReferences(element, holder) : element, part, false);
  }

  /** With `unwraps`, an `ArrayOf…` wrapper gives its list. */
  #element(element: XmlElement, declared: ElementPlan, unwraps: boolean): unknown {
    const nil = (instanceAttribute(element, 'nil') ?? instanceAttribute(element, 'null'))?.trim();
    if (nil === 'true' || nil === '1') return null;
    const { 0: number, 1: $type } = this.#typeOf(element, declared.type);
    const type = this.plan.types[number] ?? {};
    if (type.array) return this.#array(element, type.array);
    if (number === ANY_TYPE && this.#isArray(element))
      return this.#array(element, { item: UNTYPED, dimensions: 1 });

    const members: Members = $type === undefined ? {} : { $type };
    this.#addAttributes(element, type, members);
    if (type.text) {
      const value =
        attachmentOf(element) ?? readText(textOf(element) || (declared.default ?? ''), type.text, element);
      if (!type.attributes && $type === undefined) return value;
      members['#text'] = value;
      return members;
    }
    const text = this.#addChildren(element, type, members);
    if (number === ANY_TYPE && Object.keys(members).length === 0) return text;
    if (text.trim()) members['#text'] = text;
    const values = unwraps && type.isWrapper ? Object.values(members) : undefined;
    return values?.length === 1 ? values[0] : members;
  }

  /** The type by `xsi:type`, with the `$type` that says so. */
  #typeOf(element: XmlElement, declared: number): [type: number, $type?: string] {
    const written = instanceAttribute(element, 'type');
    if (written === undefined) return [declared];
    const name = resolveQName(written, element);
    const named = this.#typeNamed(name);
    if (named === undefined || named === declared) return [declared];
    if (declared === ANY_TYPE) {
      const isPlain =
        this.message.isEncoded && OF_BUILT_IN_TYPES.has(name.namespace) && PLAIN_TYPES.has(name.name);
      return isPlain ? [named] : [named, name.name];
    }
    const $type = own(this.plan.types[declared]?.derived ?? {}, keyOf(name));
    return $type === undefined ? [declared] : [named, $type];
  }

  #typeNamed(name: QName): number | undefined {
    return own(this.plan.namedTypes, OF_BUILT_IN_TYPES.has(name.namespace) ? name.name : keyOf(name));
  }

  #addAttributes(element: XmlElement, type: TypePlan, members: Members): void {
    for (const attribute of element.attributes) {
      const { namespace, name, value } = attribute;
      if (namespace && (XSI.test(namespace) || OF_SOAP.has(namespace))) continue;
      const declared = findExactly(type.attributes ?? [], attribute);
      if (declared) setOwn(members, declared.key, readText(value, declared.form, element));
      // In SOAP encoding, `id` only lets other elements refer to this one.
      else if (type.anyAttribute && !(this.message.isEncoded && name === 'id')) members[`@${name}`] = value;
    }
  }

  /** Gives the text between the children. */
  #addChildren(element: XmlElement, type: TypePlan, members: Members): string {
    const { elements: fields = [] } = type;
    /** The keys that hold a list of elements, as opposed to one element whose value is a list. */
    let lists: Map<string, unknown[]> | undefined;
    let text = '';
    for (const child of element.children) {
      if (typeof child === 'string') {
        text += child;
        continue;
      }
      const field = findExactly(fields, child) ?? (type.anyElement ? undefined : findLoosely(fields, child));
      // Beside declared elements, a free one always names its namespace.
      const key = field?.key ?? (fields.length > 0 ? `{${child.namespace}}${child.name}` : keyOf(child));
      const declared = field ?? own(this.plan.globalElements, keyOf(child)) ?? UNTYPED;
      const value = this.#element(child, declared, field !== undefined);
      const list = lists?.get(key);
      const isRepeat = Object.hasOwn(members, key);
      if (list) list.push(value);
      else if (!field?.list && !isRepeat) setOwn(members, key, value);
      else {
        const items = isRepeat ? [members[key], value] : [value];
        (lists ??= new Map()).set(key, items);
        setOwn(members, key, items);
      }
    }
    for (const { key, list } of fields) if (list === 'always' && !lists?.has(key)) setOwn(members, key, []);
    return text;
  }

  #isArray(element: XmlElement): boolean {
    const written = instanceAttribute(element, 'type');
    const type = written === undefined ? undefined : resolveQName(written, element);
    return arrayTypeOf(element) !== undefined || (type?.name === 'Array' && OF_SOAP.has(type.namespace));
  }

  #array(element: XmlElement, { item, dimensions }: NonNullable<TypePlan['array']>): unknown[] {
    const described = arrayTypeOf(element) ?? '';
    const [itemType = '', ...ranks] = described.split('[');
    const named =
      item.type === ANY_TYPE && ranks.length <= 1 && this.#typeNamed(resolveQName(itemType, element));
    const items = childElements(element).map((child) =>
      this.#element(child, named ? { ...item, type: named } : item, true),
    );
    const sizes =
      (attributeOf(element, 'arraySize', ENCODING['1.2']) ?? ranks.at(-1) ?? '').match(/\d+|\*/g) ?? [];
    const rowSizes = sizes.length === dimensions || item === UNTYPED ? sizes.slice(1).map(Number) : [];
    return rowSizes.reduceRight(inRows, items);
  }
}

function inRows(items: unknown[], size: number): unknown[] {
  if (!(size > 0)) return items;
  return Array.from({ length: Math.ceil(items.length / size) }, (_, row) =>
    items.slice(row * size, (row + 1) * size),
  );
}

const arrayTypeOf = (element: XmlElement): string | undefined =>
  attributeOf(element, 'arrayType', ENCODING['1.1']) ?? attributeOf(element, 'itemType', ENCODING['1.2']);

const instanceAttribute = ({ attributes }: XmlElement, wanted: string): string | undefined =>
  attributes.find(({ name, namespace }) => name === wanted && XSI.test(namespace))?.value;

/** `cid:ID`, for an element that holds an `xop:Include`. */
function attachmentOf({ children }: XmlElement): string | undefined {
  const include = children.find((child) => typeof child !== 'string' && child.namespace === XOP);
  const href = typeof include === 'object' ? attributeOf(include, 'href') : undefined;
  try {
    return href && decodeURIComponent(href);
  } catch {
    return href;
  }
}

const findExactly = <T extends QName>(all: readonly T[], { name, namespace }: QName): T | undefined =>
  all.find((each) => each.name === name && each.namespace === namespace);

/** Encoded messages, and others with validation off, often have the right name in another namespace. */
const findLoosely = <T extends QName>(all: readonly T[], { name }: QName): T | undefined =>
  all.find((each) => each.name === name);

/** The names come from the caller, who may send `constructor`. */
const own = <T>(record: Readonly<Record<string, T>>, key: string): T | undefined =>
  Object.hasOwn(record, key) ? record[key] : undefined;
