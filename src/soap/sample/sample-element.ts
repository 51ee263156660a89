import type { XmlAttribute, XmlElement } from '../../xml/element.js';
import { XML, XSD } from '../../respond/envelope/namespaces.js';
import { ANY_TYPE, STRING } from '../../xml/schema/builtins.js';
import {
  admits,
  type Attribute,
  type ComplexType,
  type Element,
  type Particle,
  type SimpleType,
  textTypeOf,
  type Type,
  type Wildcard,
} from '../../xml/schema/components.js';
import type { SchemaModel } from '../../xml/schema/schema-model.js';
import type { ElementBuilder } from '../write/element-builder.js';
import { soundsLikeFailure } from '../../service/sample/plausible-values.js';
import { sampleValue } from './sample-value.js';

/** Optional content is left out below the first of these depths that keeps the sample within its size. */
const DEPTHS = [12, 8, 6, 5, 4, 3, 2, 1];
const COMFORTABLE_SIZE = 1000;
const LARGEST_SIZE = 100_000;
const DEEPEST = 200;
const EXAMPLE_NAMESPACE = 'urn:example';

class TooLarge extends Error {}

/** A valid instance of an element, the same every time. */
export function sampleElement(
  element: Element,
  schemas: SchemaModel,
  newBuilder: () => ElementBuilder,
): { root: XmlElement; builder: ElementBuilder } {
  for (const depth of [...DEPTHS, 0]) {
    const builder = newBuilder();
    try {
      const root = new Sampler(schemas, builder, depth, depth > 0 ? COMFORTABLE_SIZE : LARGEST_SIZE).element(
        element,
      );
      // A type that must hold itself has no finite instance, so an empty element is as near as we can get.
      return { root: root ?? builder.element(element, [], []), builder };
    } catch (error) {
      if (!(error instanceof TooLarge)) throw error;
    }
  }
  throw new Error(
    `the smallest <${element.name}> has over ${LARGEST_SIZE} elements; give the operation a body or a response`,
  );
}

/** Methods give undefined where recursion would not end, and the caller then tries something else. */
class Sampler {
  readonly #open: Type[] = [];
  readonly #turns = new Map<string, number>();
  /** Of the open elements. Below a constraint, a list gets one item, and below a `keyref` none. */
  readonly #identities: Element['identity'][] = [];
  #openLists = 0;
  #ids = 0;

  constructor(
    private readonly schemas: SchemaModel,
    private readonly builder: ElementBuilder,
    private readonly optionalDepth: number,
    private room: number,
  ) {}

  element(declared: Element): XmlElement | undefined {
    if (--this.room < 0) throw new TooLarge();
    for (const element of this.schemas.alternativesFor(declared)) {
      const { type } = element;
      const subtypes = type.kind === 'complex' && type.abstract ? this.schemas.subtypesOf(type) : [];
      for (const candidate of subtypes.length > 0 ? subtypes : [type]) {
        const sample = this.#instance(element, candidate);
        if (sample) return sample;
      }
    }
    return declared.nillable ? this.builder.nil(declared, this.#attributes(declared.type)) : undefined;
  }

  /** A type that recurs is shown once more, with only what it must have. */
  get #wantsOptional(): boolean {
    return this.#open.length <= this.optionalDepth && new Set(this.#open).size === this.#open.length;
  }

  #instance(element: Element, type: Type): XmlElement | undefined {
    // ASP.NET describes a DataSet by a reference to <xs:schema> itself.
    if (element.namespace === XSD) return this.builder.element(element, [], []);
    const text = type === ANY_TYPE ? STRING : textTypeOf(type);
    if (text || type.kind === 'simple') {
      return this.builder.typed(element, type, this.#attributes(type), [
        this.#value(element, text ?? STRING),
      ]);
    }
    if (this.#open.length > DEEPEST || this.#open.indexOf(type) !== this.#open.lastIndexOf(type))
      return undefined;
    this.#open.push(type);
    this.#identities.push(element.identity);
    const sample = this.#complex(element, type);
    this.#identities.pop();
    this.#open.pop();
    return sample;
  }

  #complex(element: Element, type: ComplexType): XmlElement | undefined {
    if (type.array) {
      const items =
        this.#particle({ kind: 'element', element: type.array.item, min: 0, max: Infinity }) ?? [];
      return this.builder.array(element, type, items, [
        items.length,
        ...Array<number>(type.array.dimensions - 1).fill(1),
      ]);
    }
    const attributes = this.#attributes(type);
    const children = type.content ? this.#particle(type.content) : [];
    return children && this.builder.typed(element, type, attributes, children);
  }

  #attributes(type: Type): XmlAttribute[] {
    const isWanted = (attribute: Attribute): boolean =>
      attribute.required ||
      (this.#wantsOptional && !pointsElsewhere(attribute.type) && !isPlumbing(attribute));
    return (type.kind === 'complex' ? type.attributes : [])
      .filter(isWanted)
      .map((attribute) => this.builder.attribute(attribute, this.#value(attribute, attribute.type)));
  }

  #value(field: Element | Attribute, type: SimpleType): string {
    const given = field.fixed ?? field.default;
    if (given !== undefined) return this.builder.text(given, type, field.scope);
    if (type.builtin === 'ID') return sampleValue(type, 'id', this.#ids++);
    if ((type.item ?? type).builtin === 'IDREF') return sampleValue(type.item ?? type, 'id', 0);
    const turn = this.#turns.get(field.name) ?? 0;
    this.#turns.set(field.name, turn + 1);
    return this.builder.text(sampleValue(type, field.name, turn), type, undefined, EXAMPLE_NAMESPACE);
  }

  #particle(particle: Particle): XmlElement[] | undefined {
    const isList = particle.max > 1;
    const shown = this.#shownOf(particle);
    const found: XmlElement[] = [];
    if (isList) this.#openLists++;
    let turn = 0;
    for (; turn < Math.max(particle.min, shown); turn++) {
      if (isList && --this.room < 0) throw new TooLarge();
      const elements = this.#once(particle, turn);
      if (!elements) break;
      found.push(...elements);
    }
    if (isList) this.#openLists--;
    return turn < particle.min ? undefined : found;
  }

  #shownOf({ kind, max }: Particle): number {
    if (!this.#wantsOptional || kind === 'any') return 0;
    if (max === 1) return 1;
    if (this.#identities.includes('keyref')) return 0;
    return this.#openLists < 2 && !this.#identities.includes('unique') ? 2 : 1;
  }

  #once(particle: Particle, turn: number): XmlElement[] | undefined {
    if (particle.kind === 'element' || particle.kind === 'any') {
      const element = particle.kind === 'any' ? this.#standIn(particle) : particle.element;
      if (particle.min === 0 && !this.#canHaveContent(element)) return undefined;
      const sample = this.element(element);
      return sample && [sample];
    }
    if (particle.kind === 'choice' && particle.items.length > 0) return this.#choose(particle.items, turn);
    const found: XmlElement[] = [];
    for (const item of particle.items) {
      const elements = this.#particle(item);
      if (!elements) return undefined;
      found.push(...elements);
    }
    return found;
  }

  #choose(branches: readonly Particle[], turn: number): XmlElement[] | undefined {
    const isLastResort = (branch: Particle): boolean =>
      branch.kind === 'any' ||
      (branch.kind === 'element' &&
        (soundsLikeFailure(branch.element.name) || !this.#canHaveContent(branch.element)));
    const preferred = branches.filter((branch) => !isLastResort(branch));
    for (const branch of new Set([...preferred.slice(turn % preferred.length), ...preferred, ...branches])) {
      const elements = this.#particle(branch);
      if (elements) return elements;
    }
    return undefined;
  }

  /** False for an abstract element or type that nothing in these schemas makes concrete. */
  #canHaveContent(declared: Element): boolean {
    return this.schemas
      .alternativesFor(declared)
      .some(
        ({ abstract, type }) =>
          !abstract &&
          (type.kind === 'simple'
            ? !pointsElsewhere(type)
            : !type.abstract || this.schemas.subtypesOf(type).length > 0),
      );
  }

  /** A strict wildcard takes only a declared element. */
  #standIn(wildcard: Wildcard): Element {
    const declared = wildcard.strict
      ? this.schemas.globalElements().filter((each) => admits(wildcard, each.namespace) && !each.abstract)
      : [];
    const namespace = wildcard.except ? EXAMPLE_NAMESPACE : (wildcard.namespaces[0] ?? '');
    return (
      declared.find(({ type }) => textTypeOf(type)) ??
      declared.find(({ type }) => !this.#open.includes(type)) ?? {
        namespace,
        name: 'extension',
        type: STRING,
      }
    );
  }
}

function pointsElsewhere(type: SimpleType): boolean {
  return /^(?:IDREF|ENTITY|NOTATION)$/.test((type.item ?? type).builtin);
}

/** Attributes that would change how a client reads the message. */
function isPlumbing({ namespace, name }: Attribute): boolean {
  return (
    (namespace === XML && name !== 'lang') ||
    name === 'href' ||
    /\/soap[/-]envelope|\/Serialization\/$/.test(namespace)
  );
}
