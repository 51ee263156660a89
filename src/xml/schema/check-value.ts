import type { Facets, SimpleType } from './components.js';
import { compilePattern } from './pattern.js';

const ZONE = '(?:Z|[+-]\\d\\d:\\d\\d)?';
const YEAR = '-?\\d{4,}';
const MONTH = '(?:0[1-9]|1[0-2])';
const DAY = '(?:0[1-9]|[12]\\d|3[01])';
const TIME = '(?:[01]\\d|2[0-4]):[0-5]\\d:[0-5]\\d(?:\\.\\d+)?';
const DECIMAL = '[+-]?(?:\\d+(?:\\.\\d*)?|\\.\\d+)';
const FLOAT = `${DECIMAL}(?:[eE][+-]?\\d+)?|-?INF|NaN`;
const NC_NAME = '[\\p{L}_][\\p{L}\\p{M}\\p{N}_.-]*';

/** By built-in type, else by primitive: how a value is written, and how to say so. */
const FORMS = new Map(
  Object.entries({
    boolean: ['true|false|1|0', 'true or false'],
    integer: ['[+-]?\\d+', 'a whole number'],
    decimal: [DECIMAL, 'a decimal number'],
    float: [FLOAT, 'a number'],
    double: [FLOAT, 'a number'],
    dateTime: [`${YEAR}-${MONTH}-${DAY}T${TIME}${ZONE}`, 'a date and time like 2025-01-15T09:30:00Z'],
    date: [`${YEAR}-${MONTH}-${DAY}${ZONE}`, 'a date like 2025-01-15'],
    time: [TIME + ZONE, 'a time like 09:30:00'],
    gYear: [YEAR + ZONE, 'a year'],
    gYearMonth: [`${YEAR}-${MONTH}${ZONE}`, 'a month like 2025-01'],
    gMonth: [`--${MONTH}${ZONE}`, 'a month like --01'],
    gMonthDay: [`--${MONTH}-${DAY}${ZONE}`, 'a day like --01-15'],
    gDay: [`---${DAY}${ZONE}`, 'a day like ---15'],
    duration: [
      '-?P(?=.)(?:\\d+Y)?(?:\\d+M)?(?:\\d+D)?(?:T(?=.)(?:\\d+H)?(?:\\d+M)?(?:[\\d.]+S)?)?',
      'a duration like PT30M',
    ],
    hexBinary: ['[\\da-fA-F]*', 'hexadecimal digits'],
    base64Binary: ['[A-Za-z\\d+/= ]*', 'base64 text or bytes'],
    language: ['[a-zA-Z]{1,8}(?:-[a-zA-Z\\d]{1,8})*', 'a language like en-GB'],
    NMTOKEN: ['[\\p{L}\\p{M}\\p{N}_.:-]+', 'a name without spaces'],
    Name: ['[\\p{L}_:][\\p{L}\\p{M}\\p{N}_.:-]*', 'an XML name'],
    NCName: [NC_NAME, 'an XML name'],
    ID: [NC_NAME, 'an XML name'],
    IDREF: [NC_NAME, 'an XML name'],
    ENTITY: [NC_NAME, 'an XML name'],
  }).map(([name, [source, words = '']]) => [name, { form: new RegExp(`^(?:${source})$`, 'u'), words }]),
);

const BOUNDS = [
  ['minInclusive', 'at least', (order: number) => order < 0],
  ['maxInclusive', 'at most', (order: number) => order > 0],
  ['minExclusive', 'more than', (order: number) => order <= 0],
  ['maxExclusive', 'less than', (order: number) => order >= 0],
] as const;

export const isNumeric = ({ primitive }: SimpleType): boolean =>
  /^(?:integer|decimal|float|double)$/.test(primitive);

/** What the value should have been, such as `a whole number`. Undefined when it fits the type. */
export function expectedInstead(written: string, type: SimpleType): string | undefined {
  const keepsSpaces = type.members || /^(?:string|normalizedString|anySimpleType)$/.test(type.builtin);
  const value = keepsSpaces ? written : written.replace(/[ \t\r\n]+/g, ' ').trim();
  return (
    wrongForm(value, type) ??
    wrongChoice(value, type) ??
    wrongLength(value, type) ??
    wrongSize(value, type) ??
    wrongPattern(value, type.facets)
  );
}

function wrongForm(value: string, { item, members, builtin, primitive }: SimpleType): string | undefined {
  if (item) {
    const expected = value
      .match(/\S+/g)
      ?.map((each) => expectedInstead(each, item))
      .find(Boolean);
    return expected && `a list in which each item is ${expected}`;
  }
  if (members) {
    const expected = members.map((member) => expectedInstead(value, member));
    return expected.every(Boolean) ? expected.join(', or ') : undefined;
  }
  const lexical = FORMS.get(builtin) ?? FORMS.get(primitive);
  const isHalfAByte = primitive === 'hexBinary' && value.length % 2 === 1;
  const isCutShort = primitive === 'base64Binary' && value.replaceAll(' ', '').length % 4 !== 0;
  return lexical && (isHalfAByte || isCutShort || !lexical.form.test(value)) ? lexical.words : undefined;
}

function wrongChoice(value: string, type: SimpleType): string | undefined {
  const { enumeration } = type.facets;
  if (!enumeration || type.primitive === 'QName') return undefined;
  if (enumeration.some((each) => each === value || each.trim() === value || compare(value, each, type) === 0))
    return undefined;
  return `one of ${enumeration.slice(0, 12).join(', ')}${enumeration.length > 12 ? ', …' : ''}`;
}

function wrongLength(value: string, type: SimpleType): string | undefined {
  const { minLength = 0, maxLength = Infinity } = type.facets;
  if (minLength === 0 && maxLength === Infinity) return undefined;
  const [length, unit] = lengthOf(value, type);
  if (length >= minLength && length <= maxLength) return undefined;
  if (minLength === maxLength) return `exactly ${minLength} ${unit}`;
  return length < minLength ? `at least ${minLength} ${unit}` : `at most ${maxLength} ${unit}`;
}

function lengthOf(value: string, { item, primitive }: SimpleType): [number, string] {
  if (item) return [value.match(/\S+/g)?.length ?? 0, 'items'];
  if (primitive === 'hexBinary') return [value.length / 2, 'bytes'];
  if (primitive === 'base64Binary') return [Buffer.from(value, 'base64').length, 'bytes'];
  return [Array.from(value).length, 'characters'];
}

function wrongSize(value: string, type: SimpleType): string | undefined {
  const { facets } = type;
  for (const [facet, words, breaks] of BOUNDS) {
    const bound = facets[facet];
    if (bound !== undefined && breaks(compare(value, bound, type))) return `${words} ${bound}`;
  }
  const { totalDigits = Infinity, fractionDigits = Infinity } = facets;
  if (totalDigits === Infinity && fractionDigits === Infinity) return undefined;
  const [whole = '', written = ''] = value.replace(/^[+-]?0*/, '').split('.');
  const fraction = written.replace(/0+$/, '');
  if (fraction.length > fractionDigits) return `at most ${fractionDigits} decimal places`;
  return whole.length + fraction.length > totalDigits ? `at most ${totalDigits} digits` : undefined;
}

function wrongPattern(value: string, { patterns }: Facets): string | undefined {
  const broken = patterns.find(
    (sources) => !sources.some((source) => compilePattern(source)?.regExp.test(value) ?? true),
  );
  return broken && `text that matches ${broken.join(' or ')}`;
}

/** Negative, zero or positive; NaN where the type has no order that we know, which breaks no bound. */
function compare(one: string, other: string, type: SimpleType): number {
  if (type.primitive === 'integer' && /^[+-]?\d+$/.test(other)) return Number(BigInt(one) - BigInt(other));
  return magnitudeOf(one, type) - magnitudeOf(other, type);
}

/** A number that orders the values of a type: the value itself, or milliseconds. */
export function magnitudeOf(value: string, type: SimpleType): number {
  if (isNumeric(type)) return Number(value.replace('INF', 'Infinity'));
  const [, local = '', zone = 'Z'] = /^(.*?)(Z|[+-]\d\d:\d\d)?$/.exec(value) ?? [];
  switch (type.primitive) {
    case 'dateTime':
      return Date.parse(local + zone);
    case 'time':
      return Date.parse(`1970-01-01T${local}${zone}`);
    case 'date':
    case 'gYear':
    case 'gYearMonth':
      return Date.parse(`${local}T00:00:00${zone}`);
    case 'duration':
      return durationMs(value);
    default:
      return NaN;
  }
}

function durationMs(value: string): number {
  const [, ...amounts] =
    /P(?:(\d+)Y)?(?:(\d+)M)?(?:(\d+)D)?T?(?:(\d+)H)?(?:(\d+)M)?(?:([\d.]+)S)?/.exec(value) ?? [];
  const seconds = [31_556_952, 2_629_746, 86_400, 3600, 60, 1].reduce(
    (sum, unit, at) => sum + unit * Number(amounts[at] ?? 0),
    0,
  );
  return seconds * (value.startsWith('-') ? -1000 : 1000);
}
