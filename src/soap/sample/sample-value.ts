import { seededRandom } from '../../base/random.js';
import { XSD } from '../../respond/envelope/namespaces.js';
import { expectedInstead, isNumeric, magnitudeOf } from '../../xml/schema/check-value.js';
import type { Facets, SimpleType } from '../../xml/schema/components.js';
import { compilePattern } from '../../xml/schema/pattern.js';
import { patternSample } from '../../service/sample/pattern-sample.js';
import {
  plausibleChoices,
  plausibleFlag,
  plausibleNumber,
  plausibleText,
  wordsOf,
} from '../../service/sample/plausible-values.js';

const DAY = 86_400_000;
const FIRST_MOMENT = Date.UTC(2025, 0, 15, 9, 30);
const LONGEST = 100_000;

/** How each calendar type is cut from an ISO timestamp. */
const CALENDAR: Record<string, (iso: string) => string> = {
  dateTime: (iso) => `${iso.slice(0, 19)}Z`,
  date: (iso) => iso.slice(0, 10),
  time: (iso) => iso.slice(11, 19),
  gYear: (iso) => iso.slice(0, 4),
  gYearMonth: (iso) => iso.slice(0, 7),
  gMonth: (iso) => `--${iso.slice(5, 7)}`,
  gMonthDay: (iso) => `--${iso.slice(5, 10)}`,
  gDay: (iso) => `---${iso.slice(8, 10)}`,
};

/** The most plausible value that fits the type, for the `turn`th field of this name. */
export function sampleValue(type: SimpleType, name: string, turn: number): string {
  let first: string | undefined;
  for (const candidate of candidates(type, name, turn)) {
    if (expectedInstead(candidate, type) === undefined) return candidate;
    first ??= candidate;
  }
  return first ?? '';
}

function* candidates(type: SimpleType, name: string, turn: number): Generator<string> {
  const { facets, item, members } = type;
  if (facets.enumeration) yield* plausibleChoices(facets.enumeration, turn);
  if (item) {
    const count = within(2, facets);
    yield Array.from({ length: count }, (_, at) =>
      sampleValue(item, name, turn * count + at).replaceAll(' ', '-'),
    ).join(' ');
  } else if (members) yield* members.map((member) => sampleValue(member, name, turn));
  else yield* atomic(type, wordsOf(name), turn);
  yield* fromPatterns(facets, turn);
}

function atomic(type: SimpleType, words: string, turn: number): string[] {
  const { primitive, facets } = type;
  const cut = CALENDAR[primitive];
  if (cut)
    return moments(type, words, turn)
      .flatMap((iso) => spellings(cut(iso)))
      .concat(boundsOf(facets));
  if (isNumeric(type)) return numbers(type, words, turn);
  switch (primitive) {
    case 'boolean':
      return plausibleFlag(words) ? ['true', '1'] : ['false', '0'];
    case 'duration':
      return [`PT${30 + turn}M`, ...boundsOf(facets), ...between(type).map((ms) => `PT${ms / 1000}S`)];
    case 'hexBinary':
      return [Buffer.alloc(within(6, facets), 'sample').toString('hex').toUpperCase()];
    case 'base64Binary':
      return [Buffer.alloc(within(6, facets), 'sample').toString('base64')];
    case 'NOTATION':
      return ['sample'];
    case 'QName':
      return [`{${XSD}}string`];
    case 'anyURI':
      return [
        `https://example.com/${encodeURIComponent(words.replaceAll(' ', '-'))}/${turn + 1}`,
        toLength('urn:example', facets),
      ];
    default:
      return texts(type, words, turn);
  }
}

function texts({ builtin, facets, name }: SimpleType, words: string, turn: number): string[] {
  if (builtin === 'language') return ['en', 'en-GB'];
  const text = plausibleText(/^[gu]uid$/i.test(name?.name ?? '') ? 'uuid' : words, turn);
  const token = text.replace(/[^\p{L}\p{N}.-]+/gu, '-');
  const whole = [text, text.toUpperCase(), text.toLowerCase(), token, `id-${token}`];
  // A clipped word says less than text that is made for the pattern.
  if (facets.patterns.length > 0) return whole;
  const clipped = [text, `id-${token}`].map((each) => toLength(each, facets));
  return [
    text,
    ...(turn > 0 ? clipped.map((each) => each.slice(0, -1) + ((turn + 1) % 10)) : []),
    ...whole,
    ...clipped,
  ];
}

function numbers(type: SimpleType, words: string, turn: number): string[] {
  const { facets, primitive } = type;
  const places = primitive === 'integer' ? 0 : Math.min(facets.fractionDigits ?? 6, 20);
  const plausible = plausibleNumber(words, turn);
  const rounded = (value: number): string[] =>
    [0, 1, 2, places].filter((count) => count <= places).map((count) => value.toFixed(count));
  const nextToBounds = boundsOf(facets).flatMap((bound) =>
    /^[+-]?\d+$/.test(bound) ? [`${BigInt(bound) + 1n}`, `${BigInt(bound) - 1n}`] : [],
  );
  const small = [1 + turn, 1, 0, -1].map(String);
  return [
    plausible,
    ...rounded(Math.trunc(Number(plausible))),
    ...small.slice(0, 2),
    ...between(type).flatMap(rounded),
    ...nextToBounds,
    ...boundsOf(facets),
    ...small,
  ];
}

function moments(type: SimpleType, words: string, turn: number): string[] {
  const shift = /birth|\bdob\b/.test(words) ? -12_500 : /expir|\b(?:due|end|until|to)\b/.test(words) ? 30 : 0;
  const nearBounds = boundsOf(type.facets).flatMap((bound) =>
    [DAY, -DAY, 366 * DAY, -366 * DAY, 1000, -1000].map((step) => magnitudeOf(bound, type) + step),
  );
  return [FIRST_MOMENT + (shift + turn) * DAY, ...between(type), ...nearBounds]
    .filter((time) => Math.abs(time) < 2.5e14)
    .map((time) => new Date(time).toISOString());
}

/** Patterns on dates mostly demand or forbid a zone, or demand milliseconds. */
function spellings(moment: string): string[] {
  const local = moment.replace(/Z$/, '');
  return [
    moment,
    local,
    `${local}Z`,
    `${local}+00:00`,
    `${local}.000Z`,
    `${local}.000`,
    `${local}.000+00:00`,
  ];
}

function boundsOf({ minInclusive, minExclusive, maxInclusive, maxExclusive }: Facets): string[] {
  return [minExclusive, minInclusive, maxExclusive, maxInclusive].filter((bound) => bound !== undefined);
}

/** The middle of the type's range or, where it is open or vast, a step inside it. */
function between(type: SimpleType): number[] {
  const { minInclusive, minExclusive, maxInclusive, maxExclusive } = type.facets;
  const magnitudes = (...bounds: (string | undefined)[]): number[] =>
    bounds.flatMap((bound) => (bound === undefined ? [] : magnitudeOf(bound, type)));
  const low = Math.max(...magnitudes(minInclusive, minExclusive));
  const high = Math.min(...magnitudes(maxInclusive, maxExclusive));
  const middle = (low + high) / 2;
  const nearEdges = [low + 1, high - 1].sort((one, other) => Math.abs(one) - Math.abs(other));
  return (isNumeric(type) && high - low > 1e6 ? nearEdges : [middle, ...nearEdges]).filter(Number.isFinite);
}

function* fromPatterns({ patterns, minLength = 0 }: Facets, turn: number): Generator<string> {
  const trees = patterns
    .toReversed()
    .flatMap((sources) => sources.flatMap((source) => compilePattern(source)?.tree ?? []));
  const random = seededRandom(turn + 1);
  for (const tree of trees) yield patternSample(tree, random, Infinity, 3);
  for (let attempt = 0; attempt < 600; attempt++) {
    const spare =
      attempt % 2 ? Math.floor(attempt / 2) % 24 : Math.max(0, minLength - (Math.floor(attempt / 2) % 48));
    for (const tree of trees)
      yield patternSample(tree, random, spare, attempt % 3 ? Infinity : 1 + (attempt % 7));
  }
}

function within(wanted: number, { minLength = 0, maxLength = Infinity }: Facets): number {
  return Math.min(Math.max(wanted, minLength), maxLength, LONGEST);
}

function toLength(text: string, facets: Facets): string {
  const length = within(text.length, facets);
  return text.slice(0, length).trimEnd().padEnd(length, 'x');
}
