import { ANY_TYPE } from '../../xml/schema/builtins.js';
import {
  admits,
  type Attribute,
  type ComplexType,
  type Element,
  type ElementParticle,
  leavesOf,
  mayBeEmpty,
  type Particle,
  type Wildcard,
} from '../../xml/schema/components.js';
import { keyOf } from '../../xml/schema/qname.js';
import type { SchemaModel } from '../../xml/schema/schema-model.js';
import { fieldsOf, wrappedField } from '../data-shape.js';

/** Each leaf of a content model where a key can stand, in order, and the element that it is there. */
export type Positions = ReadonlyMap<ElementParticle | Wildcard, Element>;

/** A particle of a content model, with what the writer asks of it at every call. */
export interface Slot {
  readonly particle: Particle;
  readonly leaves: readonly (ElementParticle | Wildcard)[];
  readonly mayBeEmpty: boolean;
  /** Of a group. */
  readonly items: readonly Slot[];
}

const slotOf = (particle: Particle): Slot => ({
  particle,
  leaves: leavesOf(particle),
  mayBeEmpty: mayBeEmpty(particle),
  items: 'items' in particle ? particle.items.map(slotOf) : [],
});

/** A complex type as the writer needs it, compiled on first use: the keys that an object may have, and their order. */
export class TypeShape {
  static readonly #known = new WeakMap<ComplexType, TypeShape>();

  readonly #elements = new Map<string, Map<ElementParticle | Wildcard, Element>>();
  readonly #attributes = new Map<string, Attribute>();
  readonly #wildcards: Wildcard[] = [];
  /** The only child element, if the type is a mere wrapper around it. */
  readonly only: ElementParticle | undefined;
  readonly content: Slot | undefined;
  /** It holds a list of one element and nothing else. */
  readonly isWrapper: boolean;
  readonly #repeated: Set<string>;

  static of(type: ComplexType, schemas: SchemaModel): TypeShape {
    let shape = TypeShape.#known.get(type);
    if (!shape) TypeShape.#known.set(type, (shape = new TypeShape(type, schemas)));
    return shape;
  }

  private constructor(
    type: ComplexType,
    private readonly schemas: SchemaModel,
  ) {
    this.content = type.content && slotOf(type.content);
    const leaves = this.content?.leaves ?? [];
    this.only = leaves.length === 1 && leaves[0]?.kind === 'element' ? leaves[0] : undefined;
    this.isWrapper = wrappedField(type, schemas) !== undefined;
    this.#repeated = new Set(
      fieldsOf(type, schemas).flatMap(({ element, max }) => (max > 1 ? keyOf(element) : [])),
    );
    for (const leaf of leaves) {
      if (leaf.kind === 'any') this.#wildcards.push(leaf);
      for (const element of leaf.kind === 'any' ? [] : schemas.alternativesFor(leaf.element)) {
        for (const key of [element.name, keyOf(element)])
          this.#elements.set(
            key,
            (this.#elements.get(key) ?? new Map<ElementParticle, Element>()).set(leaf, element),
          );
      }
    }
    for (const attribute of type.attributes) {
      this.#attributes.set(`@${attribute.name}`, attribute);
      if (!this.#elements.has(attribute.name)) this.#attributes.set(attribute.name, attribute);
    }
  }

  get keys(): string[] {
    const elements = [...this.#elements.keys()].filter((key) => !key.startsWith('{'));
    return [...elements, ...[...this.#attributes.keys()].filter((key) => key.startsWith('@'))];
  }

  declares(key: string): boolean {
    return this.#elements.has(key) || this.#attributes.has(key);
  }

  /** Whether the element may occur more than once, if only because a group around it does. */
  repeats(element: Element): boolean {
    return this.#repeated.has(keyOf(element));
  }

  attribute(key: string): Attribute | undefined {
    return this.#attributes.get(key);
  }

  positions(key: string): Positions | undefined {
    return this.#elements.get(key) ?? this.#wildcardPosition(key);
  }

  /** Beside declared elements, a free one must name its namespace, or else every slip would pass for one. */
  #wildcardPosition(key: string): Positions | undefined {
    const [, namespace, name] = /^(?:\{(.*)\})?([\p{L}_][\p{L}\p{M}\p{N}_.-]*)$/u.exec(key) ?? [];
    if (name === undefined || this.#wildcards.length === 0) return undefined;
    const global = this.schemas.element({ namespace: namespace ?? '', name });
    const declared = namespace === undefined || global?.namespace === namespace ? global : undefined;
    if (!declared && namespace === undefined && this.#elements.size > 0) return undefined;
    const element = declared ?? { namespace: namespace ?? '', name, type: ANY_TYPE, nillable: true };
    const wildcards = this.#wildcards.filter((each) => admits(each, element.namespace));
    return wildcards.length > 0 ? new Map(wildcards.map((each) => [each, element])) : undefined;
  }
}
