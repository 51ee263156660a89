import type { Json, JsonObject } from '../../json/json.js';
import { nearestWord } from '../../base/nearest-word.js';
import type { XmlAttribute, XmlElement } from '../../xml/element.js';
import { isJsonObject, TEXT_KEY } from '../../respond/envelope/json-to-xml.js';
import { listOf } from '../../base/list-of.js';
import { ENCODING, XOP } from '../../respond/envelope/namespaces.js';
import { ANY_TYPE, builtinType, STRING } from '../../xml/schema/builtins.js';
import {
  type Attribute,
  type ComplexType,
  type Element,
  type SimpleType,
  textTypeOf,
  type Type,
} from '../../xml/schema/components.js';
import { keyOf } from '../../xml/schema/qname.js';
import type { SchemaModel } from '../../xml/schema/schema-model.js';
import { ContentFiller, type Field } from './content-filler.js';
import type { Content, ElementBuilder } from './element-builder.js';
import { describeValue, simpleText } from './simple-text.js';
import { type Positions, TypeShape } from './type-shape.js';

const TYPE_KEY = '$type';

/** Writes plain data as an element of the schema. Each error names the field, starting from `place`. */
export class ObjectWriter {
  /** `attachmentIds` are the Content-IDs that a `cid:` value may name. */
  constructor(
    private readonly schemas: SchemaModel,
    private readonly builder: ElementBuilder,
    private readonly attachmentIds: readonly string[],
  ) {}

  /** An undefined value stands for a required element that was left out. */
  element(element: Element, given: Json | undefined, place: string): XmlElement {
    const value = given === undefined ? (element.fixed ?? element.default ?? null) : given;
    const scope = given === undefined || given === element.fixed ? element.scope : undefined;
    if (value === null) {
      if (element.nillable) return this.builder.nil(element);
      throw new Error(`${place} is ${given === null ? 'null' : 'missing'}, and the schema requires it`);
    }
    const type = this.#typeFor(element.type, value, place);
    if (type.kind === 'simple')
      return this.builder.typed(element, type, [], this.#text(bareValue(value), type, place, scope));
    if (type.array) return this.#array(element, type, type.array, value, place);
    return this.#complex(element, type, this.#membersFor(value, type, place), place);
  }

  /** By `$type`, or for an abstract type by the keys that the value has. */
  #typeFor(declared: Type, value: Json, place: string): Type {
    const named = isJsonObject(value) ? value[TYPE_KEY] : undefined;
    if (named === undefined && declared === ANY_TYPE && this.builder.isEncoded)
      return encodedTypeOf(value, this.schemas);
    if (named === undefined && !(declared.kind === 'complex' && declared.abstract)) return declared;
    const subtypes = this.schemas.subtypesOf(declared);
    const names = listOf(subtypes.flatMap(({ name }) => name?.name ?? []));
    if (named === undefined) {
      const keys = isJsonObject(value) ? Object.keys(value) : [];
      const known = (type: ComplexType): number =>
        keys.filter((key) => TypeShape.of(type, this.schemas).declares(key)).length;
      return subtypes.toSorted((one, other) => known(other) - known(one))[0] ?? declared;
    }
    const isNamed = ({ name }: Type): boolean =>
      name !== undefined && (name.name === named || keyOf(name) === named);
    const free =
      declared === ANY_TYPE && typeof named === 'string'
        ? this.schemas.type({ namespace: '', name: named })
        : undefined;
    const found = free ?? [declared, ...subtypes].find(isNamed);
    if (found) return found;
    throw new Error(
      `${place}.${TYPE_KEY} is ${describeValue(named)}, which is no type that can stand here${names && `; use one of ${names}`}`,
    );
  }

  /** A bare value is an element's text, and a list fills an `ArrayOf…` wrapper. */
  #membersFor(value: Json, type: ComplexType, place: string): JsonObject {
    if (isJsonObject(value)) return value;
    const { only } = TypeShape.of(type, this.schemas);
    if (Array.isArray(value) && only) return { [only.element.name]: value };
    if (Array.isArray(value) && type === ANY_TYPE) return { item: value };
    if (type.text || type.mixed) return { [TEXT_KEY]: value };
    throw new Error(
      `${place} is ${describeValue(value)}, and the schema expects an object with ${listOf(TypeShape.of(type, this.schemas).keys) || 'no fields'}`,
    );
  }

  #complex(element: Element, type: ComplexType, members: JsonObject, place: string): XmlElement {
    const shape = TypeShape.of(type, this.schemas);
    const attributes: XmlAttribute[] = [];
    const fields: Field[] = [];
    let text: Json = '';
    for (const key of Object.keys(members)) {
      if (key === TYPE_KEY) continue;
      const value = members[key] as Json;
      const at = `${place}.${key}`;
      const attribute =
        shape.attribute(key) ??
        (type.anyAttribute && /^@[\p{L}_][\p{L}\p{N}_.-]*$/u.test(key) ? freeAttribute(key) : undefined);
      const positions = attribute ? undefined : shape.positions(key);
      if (key === TEXT_KEY && (type.text || type.mixed)) text = value;
      else if (attribute) {
        const scope = value === attribute.fixed ? attribute.scope : undefined;
        if (value !== null)
          attributes.push(this.builder.attribute(attribute, this.#simple(value, attribute.type, at, scope)));
      } else if (positions)
        fields.push({ key, values: this.#valuesOf(value, positions, shape, at), positions });
      else throw new Error(`${at} is not in the schema; ${this.#remedy(key, type)}`);
    }
    for (const attribute of type.attributes) {
      if (!attribute.required || attributes.some(({ name }) => name === attribute.name)) continue;
      if (attribute.fixed === undefined)
        throw new Error(`${place}.@${attribute.name} is missing, and the schema requires it`);
      attributes.push(
        this.builder.attribute(
          attribute,
          this.builder.text(attribute.fixed, attribute.type, attribute.scope),
        ),
      );
    }
    const written = type.text || text !== '' ? this.#text(text, type.text ?? STRING, place) : [];
    const children = shape.content
      ? new ContentFiller(fields, place, (...child) => this.element(...child)).fill(shape.content)
      : [];
    return this.builder.typed(
      element,
      type,
      attributes,
      written.length > 0 ? [...written, ...children] : children,
    );
  }

  /** The occurrences of one key, last first. A list repeats the element, unless the element itself is a list. */
  #valuesOf(value: Json, positions: Positions, holder: TypeShape, place: string): Field['values'] {
    if (value !== null && !Array.isArray(value)) return [{ value, place }];
    const [[leaf, element] = []] = positions;
    if (value === null) return element?.nillable && leaf?.max === 1 ? [{ value, place }] : [];
    if (element && leaf?.max === 1 && this.#takesList(element.type)) {
      const isRepeated = holder.repeats(element) && value.every((item) => this.#isWhole(item, element.type));
      if (!isRepeated) return [{ value, place }];
    }
    return value.map((item, at) => ({ value: item, place: `${place}[${at}]` })).reverse();
  }

  /** Whether a list's item is a whole value of a type that takes a list, rather than one of that list's items. */
  #isWhole(item: Json, type: Type): boolean {
    if (item === null || Array.isArray(item) || type === ANY_TYPE) return true;
    if (type.kind === 'simple' || type.array || !isJsonObject(item)) return false;
    const shape = TypeShape.of(type, this.schemas);
    return !shape.isWrapper && Object.keys(item).every((key) => key === TEXT_KEY || shape.declares(key));
  }

  #takesList(type: Type): boolean {
    if (type.kind === 'simple' || type.text) return textTypeOf(type)?.item !== undefined;
    const { only } = TypeShape.of(type, this.schemas);
    return (
      type === ANY_TYPE ||
      type.array !== undefined ||
      (only !== undefined && (only.max > 1 || (type.content?.max ?? 1) > 1))
    );
  }

  #array(
    element: Element,
    type: Type,
    { item, dimensions }: NonNullable<ComplexType['array']>,
    value: Json,
    place: string,
  ): XmlElement {
    const sizes: number[] = [];
    let level = [{ value, place }];
    while (sizes.length < dimensions) {
      const size = Array.isArray(level[0]?.value) ? level[0].value.length : 0;
      sizes.push(size);
      level = level.flatMap((row) => {
        if (!Array.isArray(row.value))
          throw new Error(`${row.place} is ${describeValue(row.value)}, and the schema expects a list`);
        if (row.value.length !== size)
          throw new Error(`${row.place} must have ${size} items, as the first row has`);
        return row.value.map((each, at) => ({ value: each, place: `${row.place}[${at}]` }));
      });
    }
    return this.builder.array(
      element,
      type,
      level.map((each) => this.element(item, each.value, each.place)),
      sizes,
    );
  }

  #text(value: Json, type: SimpleType, place: string, scope?: Element['scope']): Content {
    if (type.primitive !== 'base64Binary' || typeof value !== 'string' || !value.startsWith('cid:'))
      return [this.#simple(value, type, place, scope)];
    if (!this.attachmentIds.includes(value.slice('cid:'.length))) {
      throw new Error(
        `${place} is ${describeValue(value)}, and the reply has no attachment with that id; add it to attachments`,
      );
    }
    const href = this.builder.attribute({ namespace: '', name: 'href' }, encodeURI(value));
    return [this.builder.element({ namespace: XOP, name: 'Include' }, [href], [])];
  }

  #simple(value: Json, type: SimpleType, place: string, scope?: Element['scope']): string {
    return this.builder.text(simpleText(value, type, place), type, scope);
  }

  #remedy(key: string, type: ComplexType): string {
    const subtype = this.schemas
      .subtypesOf(type)
      .find((each) => TypeShape.of(each, this.schemas).declares(key));
    if (subtype?.name)
      return `it belongs to the derived type ${subtype.name.name}, so add ${TYPE_KEY}: '${subtype.name.name}'`;
    const keys = [...TypeShape.of(type, this.schemas).keys, ...(type.text ? [TEXT_KEY] : [])];
    const nearest = nearestWord(key, keys);
    if (nearest) return `did you mean "${nearest}"?`;
    return keys.length > 0 ? `the fields here are ${listOf(keys)}` : 'this element has no fields';
  }
}

/** A simple value may be spelled as an object with only its text, and perhaps its type. */
function bareValue(value: Json): Json {
  if (!isJsonObject(value)) return value;
  const keys = Object.keys(value).filter((key) => key !== TYPE_KEY);
  return keys.length === 1 && keys[0] === TEXT_KEY ? (value[TEXT_KEY] as Json) : value;
}

const freeAttribute = (key: string): Attribute => ({
  namespace: '',
  name: key.slice(1),
  type: STRING,
  required: false,
});

/** An encoded value carries its own type, so where the schema names none it comes from JavaScript's. */
function encodedTypeOf(value: Json, schemas: SchemaModel): Type {
  if (Array.isArray(value)) return schemas.type({ namespace: ENCODING['1.1'], name: 'Array' }) ?? ANY_TYPE;
  if (typeof value === 'number') return builtinType(value === (value | 0) ? 'int' : 'double') ?? ANY_TYPE;
  if (value === 'INF' || value === '-INF' || value === 'NaN') return builtinType('double') ?? ANY_TYPE;
  return (typeof value === 'boolean' && builtinType('boolean')) || ANY_TYPE;
}
