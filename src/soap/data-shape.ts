// The form that a schema's types take as plain data. `req.input` and the TypeScript declarations both follow it.
import { groupBy } from '../base/group-by.js';
import {
  type Attribute,
  type ComplexType,
  type Element,
  leavesOf,
  type Particle,
  type SimpleType,
  type Type,
} from '../xml/schema/components.js';
import { keyOf } from '../xml/schema/qname.js';
import type { SchemaModel } from '../xml/schema/schema-model.js';
import type { TextForm } from './input/soap-plan.js';

/** How often a content model has an element. */
export interface Count {
  readonly min: number;
  readonly max: number;
  /** It stands only in alternatives, so even as a list it is absent unless it was sent. */
  readonly isAlternative: boolean;
}

export interface Field extends Count {
  readonly key: string;
  readonly element: Element;
}

export function textFormOf(type: SimpleType): TextForm {
  const { primitive, item, members, facets } = type;
  if (item) return [textFormOf(item)];
  if (members) {
    const forms = new Set(members.map(textFormOf));
    const [form = 'collapse'] = forms;
    return forms.size === 1 ? form : forms.has('preserve') ? 'preserve' : 'collapse';
  }
  if (primitive === 'boolean' || primitive === 'integer') return primitive;
  if (primitive === 'float' || primitive === 'double') return 'float';
  if (primitive === 'base64Binary') return 'base64';
  if (primitive === 'QName' || primitive === 'NOTATION') return 'name';
  return facets.whiteSpace === 'preserve' || facets.whiteSpace === 'replace' ? facets.whiteSpace : 'collapse';
}

/** The child elements of a type. One goes by its local name, unless another has that name too. */
export function fieldsOf({ content }: ComplexType, schemas: SchemaModel): Field[] {
  const counts = countsIn(content, schemas);
  const declared = leavesOf(content).flatMap((leaf) =>
    leaf.kind === 'element' ? schemas.alternativesFor(leaf.element) : [],
  );
  const elements = [...groupBy(declared, keyOf).values()].flatMap((same) => same.slice(0, 1));
  const namesakes = groupBy(elements, ({ name }) => name);
  return elements.flatMap((element) => {
    const count = counts.get(keyOf(element));
    const key = namesakes.get(element.name)?.length === 1 ? element.name : keyOf(element);
    return count && count.max > 0 ? { ...count, key, element } : [];
  });
}

/** By each element's `{namespace}name`. */
function countsIn(particle: Particle | undefined, schemas: SchemaModel): Map<string, Count> {
  if (!particle || particle.kind === 'any') return new Map();
  const parts =
    particle.kind === 'element'
      ? schemas
          .alternativesFor(particle.element)
          .map((element) => new Map([[keyOf(element), { min: 1, max: 1, isAlternative: false }]]))
      : particle.items.map((item) => countsIn(item, schemas));
  const isChoice = parts.length > 1 && (particle.kind === 'choice' || particle.kind === 'element');
  const counts = new Map<string, Count>();
  for (const [key, entries] of groupBy(
    parts.flatMap((part) => [...part]),
    ([key]) => key,
  )) {
    const [mins, maxes] = [entries.map(([, { min }]) => min), entries.map(([, { max }]) => max)];
    const min = !isChoice ? sum(mins) : entries.length < parts.length ? 0 : Math.min(...mins);
    const max = isChoice ? Math.max(...maxes) : sum(maxes);
    counts.set(key, {
      min: min * particle.min,
      max: max && particle.max && max * particle.max,
      isAlternative:
        particle.max <= 1 &&
        ((isChoice && entries.length < parts.length) || entries.every(([, each]) => each.isAlternative)),
    });
  }
  return counts;
}

const sum = (numbers: readonly number[]): number => numbers.reduce((total, each) => total + each, 0);

export function attributeKey({ name }: Attribute, fields: readonly Field[]): string {
  return fields.some(({ element }) => element.name === name) ? `@${name}` : name;
}

/** The repeated element of an `ArrayOf…` wrapper: a type that holds nothing else, and so is a list as data. */
export function wrappedField(type: ComplexType, schemas: SchemaModel): Field | undefined {
  const { content, attributes, anyAttribute, mixed } = type;
  const [leaf, ...others] = leavesOf(content);
  if (!content || !leaf || others.length > 0 || attributes.length > 0 || anyAttribute || mixed)
    return undefined;
  const fields = fieldsOf(type, schemas);
  return fields.length === 1 && (leaf.max > 1 || content.max > 1) ? fields[0] : undefined;
}

/** The derived types that may stand for `type`, by their `$type`: the local name, where that tells them apart. */
export function derivedTypes(type: Type, schemas: SchemaModel): Map<string, ComplexType> {
  const subtypes = schemas.subtypesOf(type);
  const namesakes = groupBy([type, ...subtypes], ({ name }) => name?.name);
  return new Map(
    subtypes.flatMap((subtype) => {
      const { name } = subtype;
      return name ? [[namesakes.get(name.name)?.length === 1 ? name.name : keyOf(name), subtype]] : [];
    }),
  );
}
