import { STRING } from './builtins.js';
import { type Facets, type SimpleType, textTypeOf, type Type } from './components.js';
import { childrenOf, referenceTo, type Resolver, type SchemaNode, setting } from './definitions.js';
import type { QName } from './qname.js';

const COUNTS = ['minLength', 'maxLength', 'totalDigits', 'fractionDigits'] as const;
const BOUNDS = ['minInclusive', 'maxInclusive', 'minExclusive', 'maxExclusive'] as const;

/** A type that is missing or has no text reads as a string. */
export function asSimple(type: Type | undefined): SimpleType {
  return (type && textTypeOf(type)) ?? STRING;
}

export function readSimpleType(node: SchemaNode, name: QName | undefined, resolver: Resolver): SimpleType {
  const [derivation] = childrenOf(node, 'restriction', 'list', 'union');
  if (!derivation) return { ...STRING, name };
  const variety = derivation.element.name;
  if (variety === 'restriction')
    return { ...restricted(asSimple(resolver.typeIn(derivation, 'base')), derivation), name };
  const type = {
    kind: 'simple',
    name,
    primitive: variety,
    builtin: 'anySimpleType',
    facets: { patterns: [] },
  } as const;
  if (variety === 'list') return { ...type, item: asSimple(resolver.typeIn(derivation, 'itemType')) };
  const named = setting(derivation, 'memberTypes')?.match(/\S+/g) ?? [];
  const members = [
    ...named.map((written) => resolver.type(referenceTo(written, derivation))),
    ...childrenOf(derivation, 'simpleType').map((inner) => resolver.typeOf(inner)),
  ];
  return { ...type, members: members.length > 0 ? members.map(asSimple) : [STRING] };
}

/** `base` with the facets of a `restriction` element. */
export function restricted(base: SimpleType, restriction: SchemaNode): SimpleType {
  const values = (facet: string): string[] =>
    childrenOf(restriction, facet).map((node) => setting(node, 'value') ?? '');
  const facets: Facets = { ...base.facets };
  for (const facet of COUNTS) for (const value of values(facet)) facets[facet] = Number(value);
  for (const facet of BOUNDS) for (const value of values(facet)) facets[facet] = value.trim();
  for (const value of values('length')) facets.minLength = facets.maxLength = Number(value);
  for (const value of values('whiteSpace')) facets.whiteSpace = value.trim();
  const patterns = values('pattern');
  if (patterns.length > 0) facets.patterns = [...facets.patterns, patterns];
  const enumeration = base.primitive === 'QName' ? qualifiedNamesIn(restriction) : values('enumeration');
  if (enumeration.length > 0) Object.assign(facets, { enumeration, scope: restriction.element.scope });
  return { ...base, facets };
}

/** As `{namespace}name`, since the prefixes mean nothing outside the schema. */
function qualifiedNamesIn(restriction: SchemaNode): string[] {
  return childrenOf(restriction, 'enumeration').map((node) => {
    const { namespace, name } = referenceTo(setting(node, 'value') ?? '', node);
    return `{${namespace}}${name}`;
  });
}
