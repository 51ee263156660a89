import { quoted, unionOf } from '../../service/service-types.js';
import type { SimpleType } from '../../xml/schema/components.js';
import { textFormOf } from '../data-shape.js';

/** `Input` is exactly what a script reads. `Output` is what it may write, which includes that. */
export type Direction = 'Input' | 'Output';

const MOST_SAFE_DIGITS = 15;
export const BYTES = 'globalThis.Uint8Array';
/** What a script may write besides text, by primitive. A schema may have a type of its own called `Date`. */
const ALSO_WRITTEN: Readonly<Record<string, readonly string[]>> = {
  decimal: ['number', 'bigint'],
  dateTime: ['globalThis.Date'],
  date: ['globalThis.Date'],
  time: ['globalThis.Date'],
  base64Binary: [BYTES],
};

export function listType(items: readonly string[], direction: Direction): string {
  const union = unionOf(items);
  return `${direction === 'Output' ? 'readonly ' : ''}${/^[\w.]+$/.test(union) ? union : `(${union})`}[]`;
}

/** The alternatives of a simple type's TypeScript type. */
export function scalarTypes(type: SimpleType, direction: Direction): string[] {
  const { item, members, primitive, facets } = type;
  const isOutput = direction === 'Output';
  if (item) return [listType(scalarTypes(item, direction), direction)];
  const form = textFormOf(type);
  if (members) {
    // Where the members are read in different ways, the value stays text.
    const isMixed = members.some((member) => textFormOf(member) !== form);
    const alternatives = members.flatMap((member) => scalarTypes(member, direction));
    return isMixed ? ['string', ...(isOutput ? alternatives : [])] : alternatives;
  }
  if (form === 'boolean') return ['boolean'];
  if (form === 'float' || (form === 'integer' && fitsNumber(type))) return ['number'];
  if (form === 'integer') return ['number', 'string', ...(isOutput ? ['bigint'] : [])];
  if (primitive === 'string' && facets.enumeration) return facets.enumeration.map(quoted);
  return ['string', ...((isOutput && ALSO_WRITTEN[primitive]) || [])];
}

function fitsNumber({ facets }: SimpleType): boolean {
  const { minInclusive, minExclusive, maxInclusive, maxExclusive, totalDigits = Infinity } = facets;
  const isSafe = (...bounds: (string | undefined)[]): boolean =>
    bounds.some((bound) => Number.isSafeInteger(Number(bound)));
  return (
    totalDigits <= MOST_SAFE_DIGITS ||
    (isSafe(minInclusive, minExclusive) && isSafe(maxInclusive, maxExclusive))
  );
}
