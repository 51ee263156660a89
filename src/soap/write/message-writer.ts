import type { Json, JsonObject } from '../../json/json.js';
import { nearestWord } from '../../base/nearest-word.js';
import type { XmlElement } from '../../xml/element.js';
import { writeXml } from '../../xml/write-xml.js';
import { isJsonObject } from '../../respond/envelope/json-to-xml.js';
import { listOf } from '../../base/list-of.js';
import { sampleElement } from '../sample/sample-element.js';
import { ANY_TYPE } from '../../xml/schema/builtins.js';
import type { Element } from '../../xml/schema/components.js';
import type { SoapVersion } from '../../respond/envelope/version.js';
import type { Wsdl, Message, Part } from '../wsdl/wsdl.js';
import { ElementBuilder } from './element-builder.js';
import { ObjectWriter } from './object-writer.js';
import { TypeShape } from './type-shape.js';

const samples = new WeakMap<Part, string>();

export const isNamed = ({ name, element }: Part, key: string): boolean =>
  key === name || key === element.name;

/** Writes the parts of one operation's messages, from plain data or as samples. */
export class MessageWriter {
  constructor(
    private readonly wsdl: Wsdl,
    private readonly version: SoapVersion,
    private readonly attachmentIds: readonly string[] = [],
  ) {}

  sampleBody({ body, problem }: Message): string {
    if (problem)
      throw new Error(
        `there is no sample, because ${problem}; define it, or give the operation a body or a response`,
      );
    return body.map((part) => this.sample(part)).join('');
  }

  /** Made on first use, since a run calls few of a large service's operations. */
  sample(part: Part): string {
    const xml = samples.get(part) ?? writeXml(this.sampleTree(part));
    samples.set(part, xml);
    return xml;
  }

  sampleTree(part: Part): XmlElement {
    const { root, builder } = sampleElement(part.element, this.wsdl.schemas, () => this.#builder(part));
    return builder.finish(root, this.version);
  }

  /** With one part, the value is that part's content. With several, it has a key for each. */
  parts(parts: readonly Part[], value: Json, place: string): string {
    const [only] = parts;
    if (only && parts.length === 1) return this.part(only, this.#contentFor(only, value), only.element.name);
    if (!isJsonObject(value))
      throw new Error(
        `${place} must be an object with ${listOf(parts.map(({ name }) => name)) || 'no fields'}`,
      );
    const stranger = Object.keys(value).find((key) => !parts.some((part) => isNamed(part, key)));
    if (stranger !== undefined)
      throw new Error(`${place}.${stranger} is not a part of the message; ${remedy(stranger, parts)}`);
    return parts.map((part) => this.part(part, memberFor(part, value), part.element.name)).join('');
  }

  part(part: Part, value: Json | undefined, place: string): string {
    const builder = this.#builder(part);
    const root = new ObjectWriter(this.wsdl.schemas, builder, this.attachmentIds).element(
      part.element,
      value,
      place,
    );
    return writeXml(builder.finish(root, this.version));
  }

  /** Whether each key of the value is one that the element has. */
  fits(element: Element, value: JsonObject): boolean {
    const shape = this.#shapeOf(element);
    return Object.keys(value).every((key) => shape?.declares(key));
  }

  /** Users may spell out the element itself, or skip wrappers that hold a single child, such as `return`. */
  #contentFor(part: Part, value: Json): Json {
    const keys = isJsonObject(value) ? Object.keys(value) : [];
    const key = keys.length === 1 ? keys[0] : undefined;
    const isSpelledOut =
      key !== undefined && isNamed(part, key) && !this.#shapeOf(part.element)?.declares(key);
    const content = isSpelledOut ? ((value as JsonObject)[key] ?? null) : value;
    return this.#wrapped(part.element, content, []) ?? content;
  }

  /** The value inside the wrappers that lead to where it belongs; undefined if it belongs nowhere. */
  #wrapped(element: Element, value: Json, passed: readonly Element[]): Json | undefined {
    const { type } = element;
    if (type === ANY_TYPE) return value;
    const shape = this.#shapeOf(element);
    if (isJsonObject(value)) {
      const { schemas } = this.wsdl;
      const keys = Object.keys(value);
      const takesAKey = (each?: TypeShape): boolean => keys.some((key) => each?.declares(key));
      if (takesAKey(shape) || schemas.subtypesOf(type).some((each) => takesAKey(TypeShape.of(each, schemas))))
        return value;
    } else if (type.kind === 'simple' || type.text || type.array) return value;
    const only = shape?.only;
    if (!only || passed.includes(element)) return undefined;
    const isItsList = Array.isArray(value) && only.max > 1;
    const inner = isItsList ? value : this.#wrapped(only.element, value, [...passed, element]);
    return inner === undefined ? undefined : { [only.element.name]: inner };
  }

  #shapeOf({ type }: Element): TypeShape | undefined {
    return type.kind === 'complex' ? TypeShape.of(type, this.wsdl.schemas) : undefined;
  }

  #builder({ encoding }: Part): ElementBuilder {
    return new ElementBuilder(this.wsdl.prefixes, encoding);
  }
}

export function memberFor(part: Part, value: JsonObject): Json | undefined {
  return Object.entries(value).find(([key]) => isNamed(part, key))?.[1];
}

function remedy(key: string, parts: readonly Part[]): string {
  const nearest = nearestWord(
    key,
    parts.flatMap(({ name, element }) => [name, element.name]),
  );
  if (nearest) return `did you mean "${nearest}"?`;
  return parts.length > 0 ? `its parts are ${listOf(parts.map(({ name }) => name))}` : 'it has none';
}
