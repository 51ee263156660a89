import { compareValues, momentOf } from './compare-values.js';
import type { Facets, SimpleType } from './components.js';
import { isUri } from './is-uri.js';
import { compilePattern, NAME_REST, NAME_START } from './pattern.js';

/** The namespace of a prefix where a value stands. Without it, a QName is checked only for its spelling. */
export type Prefixes = (prefix: string) => string | undefined;

const ZONE = '(?:Z|[+\\-](?:(?:0\\d|1[0-3]):[0-5]\\d|14:00))?';
const YEAR = '-?(?:[1-9]\\d{4,}|(?!0000)\\d{4})';
const MONTH = '(?:0[1-9]|1[0-2])';
const DAY = '(?:0[1-9]|[12]\\d|3[01])';
const TIME = '(?:(?:[01]\\d|2[0-3]):[0-5]\\d:[0-5]\\d(?:\\.\\d+)?|24:00:00(?:\\.0+)?)';
const DECIMAL = '[+\\-]?(?:\\d+(?:\\.\\d*)?|\\.\\d+)';
const FLOAT = `${DECIMAL}(?:[eE][+\\-]?\\d+)?|-?INF|NaN`;
const NC_NAME = `[${NAME_START}][${NAME_REST}]*`;

/** By built-in type, else by primitive: how a value is written, and how to say so. */
const FORMS = new Map(
  Object.entries({
    boolean: ['true|false|1|0', 'true or false'],
    integer: ['[+\\-]?\\d+', 'a whole number'],
    decimal: [DECIMAL, 'a decimal number'],
    float: [FLOAT, 'a number'],
    double: [FLOAT, 'a number'],
    dateTime: [`${YEAR}-${MONTH}-${DAY}T${TIME}${ZONE}`, 'a date and time like 2025-01-15T09:30:00Z'],
    date: [`${YEAR}-${MONTH}-${DAY}${ZONE}`, 'a date like 2025-01-15'],
    time: [TIME + ZONE, 'a time like 09:30:00'],
    gYear: [YEAR + ZONE, 'a year'],
    gYearMonth: [`${YEAR}-${MONTH}${ZONE}`, 'a month like 2025-01'],
    gMonth: [`--${MONTH}(?:--)?${ZONE}`, 'a month like --01'],
    gMonthDay: [`--${MONTH}-${DAY}${ZONE}`, 'a day like --01-15'],
    gDay: [`---${DAY}${ZONE}`, 'a day like ---15'],
    duration: [
      '-?P(?=.)(?:\\d+Y)?(?:\\d+M)?(?:\\d+D)?(?:T(?=.)(?:\\d+H)?(?:\\d+M)?(?:(?:\\d*\\.)?\\d+S)?)?',
      'a duration like PT30M',
    ],
    hexBinary: ['[\\da-fA-F]*', 'hexadecimal digits'],
    base64Binary: ['[A-Za-z\\d+\\/ ]*(?:[AEIMQUYcgkosw048] ?=|[AQgw] ?= ?=)?', 'base64 text or bytes'],
    language: ['[a-zA-Z]{1,8}(?:-[a-zA-Z\\d]{1,8})*', 'a language like en-GB'],
    NMTOKEN: [`[${NAME_REST}:]+`, 'a name without spaces'],
    Name: [`[${NAME_START}:][${NAME_REST}:]*`, 'an XML name'],
    NCName: [NC_NAME, 'an XML name'],
    ID: [NC_NAME, 'an XML name'],
    IDREF: [NC_NAME, 'an XML name'],
    ENTITY: [NC_NAME, 'an XML name'],
  }).map(([name, [source = '', words = '']]) => {
    // Only names need Unicode mode, in which megabytes of base64 would overflow the stack.
    const flags = source.includes('\\p') ? 'v' : '';
    return [name, { form: new RegExp(`^(?:${source})$`, flags), words }];
  }),
);

const QNAME = new RegExp(`^(?:(${NC_NAME}):)?(${NC_NAME})$`, 'v');

const NAMES_A_DAY = new Set(['date', 'dateTime', 'gMonthDay']);

export const isNumeric = ({ primitive }: SimpleType): boolean =>
  /^(?:integer|decimal|float|double)$/.test(primitive);

/** What the value should have been, such as `a whole number`. Undefined when it fits the type. */
export function expectedInstead(written: string, type: SimpleType, prefixes?: Prefixes): string | undefined {
  const value = normalisedValue(written, type);
  return (
    wrongForm(value, type, prefixes) ??
    wrongChoice(value, type, prefixes) ??
    wrongLength(value, type) ??
    wrongSize(value, type) ??
    wrongDigits(value, type.facets) ??
    wrongPattern(value, type.facets)
  );
}

/** Whether two texts are one value of the type, as `1` and `true` are. */
export function isSameValue(one: string, other: string, type: SimpleType): boolean {
  const [first, second] = [normalisedValue(one, type), normalisedValue(other, type)];
  const { item, members } = type;
  if (first === second) return true;
  if (item) {
    const [items, others] = [itemsOf(first), itemsOf(second)];
    return (
      items.length === others.length && items.every((each, at) => isSameValue(each, others[at] ?? '', item))
    );
  }
  if (!members) return compareValues(first, second, type) === 0;
  const [member, otherMember] = [memberFor(one, type), memberFor(other, type)];
  const family = ({ primitive }: SimpleType): string => (primitive === 'integer' ? 'decimal' : primitive);
  return Boolean(
    member && otherMember && family(member) === family(otherMember) && isSameValue(one, other, member),
  );
}

/** The patterns of which the value should match one, and matches none. */
export function brokenPatterns(value: string, { patterns }: Facets): readonly string[] | undefined {
  return patterns.find(
    (sources) => !sources.some((source) => compilePattern(source)?.matches(value) ?? true),
  );
}

/** The text after the type's rule for white space. A union follows the member that takes the text. */
export function normalisedValue(written: string, type: SimpleType): string {
  if (!/[ \t\r\n]/.test(written)) return written;
  if (type.members) {
    const member = memberFor(written, type);
    return member ? normalisedValue(written, member) : written;
  }
  const { whiteSpace = 'collapse' } = type.facets;
  if (whiteSpace === 'preserve') return written;
  if (whiteSpace === 'replace') return written.replace(/[\t\r\n]/g, ' ');
  return written.replace(/[ \t\r\n]+/g, ' ').replace(/^ | $/g, '');
}

const itemsOf = (list: string): string[] => (list ? list.split(' ') : []);

function memberFor(written: string, { members }: SimpleType): SimpleType | undefined {
  return members?.find((member) => !expectedInstead(written, member));
}

function wrongForm(value: string, type: SimpleType, prefixes?: Prefixes): string | undefined {
  const { item, members, builtin, primitive } = type;
  if (item) {
    const expected = itemsOf(value)
      .map((each) => expectedInstead(each, item, prefixes))
      .find(Boolean);
    return expected && `a list in which each item is ${expected}`;
  }
  if (members) {
    const expected = members.map((member) => expectedInstead(value, member, prefixes));
    return expected.every(Boolean) ? expected.join(', or ') : undefined;
  }
  if (primitive === 'anyURI') return isUri(value) ? undefined : 'a URI';
  if (primitive === 'QName' && prefixes)
    return expandedName(value, prefixes) ? undefined : 'a name whose prefix is declared';
  const lexical = FORMS.get(builtin) ?? FORMS.get(primitive);
  return lexical && !(lexical.form.test(value) && isWhole(value, primitive)) ? lexical.words : undefined;
}

/** What a regular expression cannot well say: bytes are complete, and the month has that day. */
function isWhole(value: string, primitive: string): boolean {
  if (primitive === 'hexBinary') return value.length % 2 === 0;
  if (primitive === 'base64Binary') return value.replaceAll(' ', '').length % 4 === 0;
  const mayLackTheDay = NAMES_A_DAY.has(primitive) && /-(?:29|30|31)/.test(value);
  return !mayLackTheDay || momentOf(value, primitive) !== undefined;
}

/** `{namespace}name` for a QName, if it is one and its prefix is declared. */
export function expandedName(value: string, prefixes: Prefixes): string | undefined {
  const [, prefix = '', name] = QNAME.exec(value) ?? [];
  const namespace = prefixes(prefix) ?? (prefix ? undefined : '');
  return name && namespace !== undefined ? `{${namespace}}${name}` : undefined;
}

function wrongChoice(value: string, type: SimpleType, prefixes?: Prefixes): string | undefined {
  const { enumeration } = type.facets;
  if (!enumeration) return undefined;
  const isListed =
    type.primitive === 'QName'
      ? !prefixes || enumeration.includes(expandedName(value, prefixes) ?? '')
      : enumeration.includes(value) || enumeration.some((each) => isSameValue(value, each, type));
  if (isListed) return undefined;
  return `one of ${enumeration.slice(0, 12).join(', ')}${enumeration.length > 12 ? ', …' : ''}`;
}

function wrongLength(value: string, type: SimpleType): string | undefined {
  const { minLength = 0, maxLength = Infinity } = type.facets;
  if ((minLength === 0 && maxLength === Infinity) || type.primitive === 'QName') return undefined;
  const [length, unit] = lengthOf(value, type);
  if (length >= minLength && length <= maxLength) return undefined;
  if (minLength === maxLength) return `exactly ${minLength} ${unit}`;
  return length < minLength ? `at least ${minLength} ${unit}` : `at most ${maxLength} ${unit}`;
}

function lengthOf(value: string, { item, primitive }: SimpleType): [number, string] {
  if (item) return [itemsOf(value).length, 'items'];
  if (primitive === 'hexBinary') return [value.length / 2, 'bytes'];
  if (primitive === 'base64Binary') return [Buffer.from(value, 'base64').length, 'bytes'];
  return [Array.from(value).length, 'characters'];
}

function wrongSize(value: string, type: SimpleType): string | undefined {
  const { minInclusive, maxInclusive, minExclusive, maxExclusive } = type.facets;
  // NaN where neither comes first, which is within no bound.
  const order = (bound: string): number => compareValues(value, bound, type);
  if (minInclusive !== undefined && !(order(minInclusive) >= 0)) return `at least ${minInclusive}`;
  if (maxInclusive !== undefined && !(order(maxInclusive) <= 0)) return `at most ${maxInclusive}`;
  if (minExclusive !== undefined && !(order(minExclusive) > 0)) return `more than ${minExclusive}`;
  if (maxExclusive !== undefined && !(order(maxExclusive) < 0)) return `less than ${maxExclusive}`;
  return undefined;
}

function wrongDigits(value: string, facets: Facets): string | undefined {
  const { totalDigits = Infinity, fractionDigits = Infinity } = facets;
  if (totalDigits === Infinity && fractionDigits === Infinity) return undefined;
  const [whole = '', written = ''] = value.replace(/^[+-]?0*/, '').split('.');
  const fraction = written.replace(/0+$/, '');
  if (fraction.length > fractionDigits) return `at most ${fractionDigits} decimal places`;
  return whole.length + fraction.length > totalDigits ? `at most ${totalDigits} digits` : undefined;
}

function wrongPattern(value: string, facets: Facets): string | undefined {
  const broken = brokenPatterns(value, facets);
  return broken && `text that matches ${broken.join(' or ')}`;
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
