import type { QName } from './qname.js';

export interface Facets {
  enumeration?: readonly string[];
  /** The prefixes where the enumeration is written. */
  scope?: ReadonlyMap<string, string>;
  /** A value must match one pattern of each list. */
  patterns: readonly (readonly string[])[];
  /** Without it, `collapse`. */
  whiteSpace?: string;
  minLength?: number;
  maxLength?: number;
  minInclusive?: string;
  maxInclusive?: string;
  minExclusive?: string;
  maxExclusive?: string;
  totalDigits?: number;
  fractionDigits?: number;
}

export interface SimpleType {
  readonly kind: 'simple';
  readonly name?: QName;
  /** The primitive that it comes from; all whole numbers are `integer`. */
  readonly primitive: string;
  /** The nearest built-in type. */
  readonly builtin: string;
  /** Its own and those that it inherits. */
  readonly facets: Facets;
  /** Of a list. */
  readonly item?: SimpleType;
  /** Of a union. */
  readonly members?: readonly SimpleType[];
}

export interface ComplexType {
  readonly kind: 'complex';
  readonly name?: QName;
  readonly base?: Type;
  readonly abstract?: boolean;
  readonly mixed?: boolean;
  /** With what it inherits. */
  readonly content?: Particle;
  /** Of simple content. */
  readonly text?: SimpleType;
  readonly attributes: readonly Attribute[];
  readonly anyAttribute?: boolean;
  /** Of a SOAP-encoded array. */
  readonly array?: { readonly item: Element; readonly dimensions: number };
}

export type Type = SimpleType | ComplexType;

export interface Attribute extends QName {
  readonly type: SimpleType;
  readonly required: boolean;
  readonly fixed?: string;
  readonly default?: string;
  /** The prefixes where `fixed` or `default` is written. */
  readonly scope?: ReadonlyMap<string, string>;
}

export interface Element extends QName {
  /** Worked out on first use, which lets types refer to themselves. */
  readonly type: Type;
  readonly global?: boolean;
  readonly abstract?: boolean;
  readonly nillable?: boolean;
  /** Values inside it must differ (`unique`, `key`) or agree (`keyref`). */
  readonly identity?: 'unique' | 'keyref';
  readonly fixed?: string;
  readonly default?: string;
  /** The prefixes where `fixed` or `default` is written. */
  readonly scope?: ReadonlyMap<string, string>;
}

export interface Occurs {
  readonly min: number;
  readonly max: number;
}

export interface ElementParticle extends Occurs {
  readonly kind: 'element';
  readonly element: Element;
}

export interface Wildcard extends Occurs {
  readonly kind: 'any';
  readonly strict: boolean;
  /** The namespaces that it takes or, with `except`, those that it does not. */
  readonly namespaces: readonly string[];
  readonly except: boolean;
}

export interface Group extends Occurs {
  readonly kind: 'sequence' | 'choice' | 'all';
  readonly items: readonly Particle[];
}

export type Particle = ElementParticle | Wildcard | Group;

export const ONCE: Occurs = { min: 1, max: 1 };

export function textTypeOf(type: Type): SimpleType | undefined {
  return type.kind === 'simple' ? type : type.text;
}

export function admits(wildcard: Wildcard, namespace: string): boolean {
  return wildcard.namespaces.includes(namespace) !== wildcard.except;
}

/** The elements and wildcards of a content model, in order. */
export function leavesOf(particle: Particle | undefined): (ElementParticle | Wildcard)[] {
  if (!particle) return [];
  return particle.kind === 'element' || particle.kind === 'any'
    ? [particle]
    : particle.items.flatMap(leavesOf);
}

/** Whether the particle is content with no element at all. */
export function mayBeEmpty(particle: Particle): boolean {
  if (particle.min === 0) return true;
  if (particle.kind === 'element' || particle.kind === 'any') return false;
  return particle.kind === 'choice' && particle.items.length > 0
    ? particle.items.some(mayBeEmpty)
    : particle.items.every(mayBeEmpty);
}
