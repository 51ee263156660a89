// Every type and facet here is tried on every value of its family, as an element and as an attribute.
import { UNICODE_BLOCKS } from '../../../src/xml/schema/unicode-blocks.js';
import {
  documentsFor,
  listOf,
  matching,
  restricted,
  schemaFor,
  schemaOf,
  unionOf,
  v,
} from '../../xml/xsd-cases.js';

const words = (text) => text.trim().split(/\s+/);
const padded = (values) => ['', ' ', ...values, ...values.map((value) => `\n ${value}\t`)];
const BOUNDS = words('minInclusive maxInclusive minExclusive maxExclusive enumeration');
const bounded = (base, ...limits) =>
  limits.flatMap((limit) => BOUNDS.map((facet) => restricted(base, { [facet]: limit })));
const sized = (base) => words('length minLength maxLength').map((facet) => restricted(base, { [facet]: 2 }));

const NUMBERS = padded(
  words(`0 -0 +0 1 +1 -1 01 1.0 1. .5 -.5 . + - +-1 1.50 0.001 0.0010 100 127 128 -129 255 256 32768 65536 2147483647
    2147483648 4294967296 9223372036854775807 9223372036854775808 -9223372036854775809 18446744073709551615
    18446744073709551616 ${'9'.repeat(30)} -${'9'.repeat(30)} 0.${'0'.repeat(30)}1 ${'0'.repeat(30)}1 1.${'0'.repeat(30)}
    1e2 1E-2 1e 1e+ e1 1e1.5 1e400 1e-400 INF -INF +INF inf NaN -NaN 0x10 1,5 1d ١ true false TRUE`),
);
const TIMES = padded(
  words(`2024-01-01 2024-01-01Z 2024-01-02+14:00 2024-01-01+14:01 2024-01-01-05:00 2023-12-31 2024-02-29 2023-02-29
    1900-02-29 2024-04-31 2024-1-1 0000-01-01 -0001-01-01 12024-01-01 02024-01-01 2024-01-01z
    2024-01-01T12:00:00 2024-01-01T12:00:00Z 2024-01-01T13:00:00+01:00 2024-01-01T12:00:00.000Z 2024-01-01T12:00:00.0001Z
    2024-01-01T11:00:00 2024-01-01T13:00:00 2024-01-03T00:00:00 2023-12-30T00:00:00Z 2024-01-01T24:00:00 2024-01-01T24:00:01
    2024-01-01T23:59:60 2024-01-01T12:00 2024-01-01T12:00:00. 2024-01-01T12:00:00+0100 9999-12-31T23:59:59.9999999Z
    2024-01-01T23:59:59.99999999999999 12:00:00 12:00:00Z 13:00:00+01:00 11:59:59.9 24:00:00 25:00:00 12:60:00 2024 2024Z 2025 24
    -2024 2024-01 2024-02 2024-13 --01 --02 --01-- --13 --01-01 --02-29 --02-30 --04-31 ---01 ---31 ---32
    P1Y P12M P1M P27D P30D P32D P1D PT24H PT1.5S PT1.S PT.5S -P1D P-1D P PT P1DT P1.5D P1W P0D P1M1Y PT86400S`),
);
const TEXTS = padded([
  ...words(
    `a ab abc A 1 1a a1 a:b p:a none:a :a a: a:b:c _a -a .a a.b a-b é éé 山田 × · a· € en en-GB en_GB abcdefghi x-1`,
  ),
  'a b',
  'a  b',
  'a\tb',
  'a b c',
  '\u00A0a',
]);
const BYTES = padded([
  ...words(
    'QQ== QUI= QUJD QUJDRA== QQ QQ= QR== QUJ= Q=== ==== QQ==QQ== !!!! QU!JD -_-_ ab AB abcd 0aF1 abc 0x é',
  ),
  'QU JD',
  'QQ= =',
  'ab cd',
]);
const URIS = padded([
  ...words(`http://a/b?x[]=1 http://a/b#x[1] http://a/b?x={y}|z^ http://[::1]:80/ http://[::g]/ http://[::1 http://a/[b]
    http://a:b/ http://u@v@a/ http://a_b/é http://a:99999999999/ urn:a:b urn:a[1] mailto:a@b file:///C:/a C:\\a ../a // //a
    ?a # #a#b %41 %4 %zz a%  :a 1a:b a: http:// a/b:c "<>"`),
  'a b',
]);
const CHARACTERS = [...'aAzZ09_-.,:^$[]\\/|{}+ \t\néß×ªЖω٣山あア한ሀ€。\u0301\u00A0\u00AD\uE000𠮷😀'];
const CLASSES =
  words(String.raw`\d \D \w \W \s \S \p{L} \P{L} \p{Lu} \p{Ll} \p{Lo} \p{M} \p{N} \p{P} \p{S} \p{Sc} \p{Z}
  \p{C} \p{Co} \p{IsBasicLatin} \P{IsCyrillic}`);
const RUNS = [
  '',
  ...words('a b aa ab ba bb aaa aab aba abb bab aaaa aaab aabb abab aaaaa ababa aabaab ababab aaaaaaa'),
];
const COUNTS = ['', ...words('? * + {2} {0,2} {1,2} {2,3} {2,}')];

const family = (types, values) =>
  types.map((type) => ({ type, schema: schemaFor(type), values, documents: values.flatMap(documentsFor) }));
const patterns = (sources, values) =>
  family(sources.map(matching), values).map((row) => ({
    ...row,
    documents: values.map((each) => documentsFor(each)[0]),
  }));

const OCCURS = words('1,1 0,1 0,unbounded 1,unbounded 2,2 0,2 1,2 2,3 2,unbounded').map((each) =>
  each.replace(/(.+),(.+)/, 'minOccurs="$1" maxOccurs="$2"'),
);
const contentModels = (inner, outer) => {
  const [a, b] = [`<xs:element name="a" ${inner}/>`, '<xs:element name="b"/>'];
  return [
    `<xs:sequence ${outer}>${a}</xs:sequence>`,
    `<xs:sequence ${outer}>${a}${b}</xs:sequence>`,
    `<xs:choice ${outer}>${a}${b}</xs:choice>`,
    `<xs:sequence>${a}<xs:element name="b" ${outer}/></xs:sequence>`,
    `<xs:choice>${a}<xs:element name="b" ${outer}/></xs:choice>`,
    `<xs:sequence><xs:any ${inner} processContents="skip"/></xs:sequence>`,
    `<xs:sequence><xs:element ref="head" ${inner}/><xs:element name="b" ${outer}/></xs:sequence>`,
  ];
};

export const TABLE = [
  ...Array.from(
    new Set(OCCURS.flatMap((inner) => OCCURS.flatMap((outer) => contentModels(inner, outer)))),
    (type) => ({
      type,
      schema: schemaOf(`<xs:element name="v"><xs:complexType>${type}</xs:complexType></xs:element>
      <xs:element name="head"/><xs:element name="a" substitutionGroup="head"/>`),
      values: RUNS,
      documents: RUNS.map((run) => v(run.replace(/./g, '<$&/>'))),
    }),
  ),
  ...family(
    [
      ...words(`boolean decimal float double integer long int short byte unsignedLong unsignedInt unsignedShort
        unsignedByte positiveInteger negativeInteger nonPositiveInteger nonNegativeInteger`),
      ...bounded('decimal', '1.5'),
      ...bounded('long', '1'),
      ...bounded('double', '0', '1'),
      ...bounded('float', '0.001'),
      restricted('double', { enumeration: ['NaN', 'INF'] }),
      restricted('decimal', { totalDigits: 3 }),
      restricted('decimal', { fractionDigits: 1 }),
      restricted('int', { pattern: '\\d{2}' }),
      listOf('double'),
      unionOf('byte boolean'),
    ],
    NUMBERS,
  ),
  ...family(
    [
      ...words('date dateTime time gYear gYearMonth gMonth gMonthDay gDay duration'),
      ...bounded('date', '2024-01-01'),
      ...bounded('dateTime', '2024-01-01T12:00:00Z', '2024-01-01T12:00:00'),
      ...bounded('time', '12:00:00'),
      ...bounded('gYear', '2024'),
      ...bounded('duration', 'P1M', 'P1D'),
      listOf('date'),
      unionOf('date dateTime'),
    ],
    TIMES,
  ),
  ...family(
    [
      ...words('string normalizedString token language Name NCName NMTOKEN NMTOKENS ID QName anySimpleType'),
      ...['string', 'normalizedString', 'token', 'NMTOKENS', listOf('NCName')].flatMap(sized),
      ...['string', 'normalizedString', 'token', listOf('token'), unionOf('int token')].flatMap((base) => [
        restricted(base, { enumeration: ['a', 'a b'] }),
        restricted(base, { pattern: ['a b', '\\p{L}'] }),
      ]),
      restricted('QName', { enumeration: 'q:a' }),
      restricted('string', { whiteSpace: 'collapse', maxLength: 3 }),
    ],
    TEXTS,
  ),
  ...family(
    ['base64Binary', 'hexBinary'].flatMap((base) => [
      base,
      ...sized(base),
      restricted(base, { enumeration: 'abcd' }),
    ]),
    BYTES,
  ),
  ...family(['anyURI'], URIS),
  ...patterns(
    CLASSES.flatMap((each) => [
      each,
      `[${each}]`,
      `[^${each}]`,
      `[${each}a]`,
      `[\\w-[${each}]]`,
      `[${each}-[^a-z]]`,
    ]),
    CHARACTERS,
  ),
  ...patterns(
    words(
      String.raw`. \i \c \I \C [-a] [a-] [\^-a] [+-\-] [\[-\]] [^^] [$^] \| [{}] \{ \. [a-z-[b-y]] [𠮷-𠮹]`,
    ),
    CHARACTERS,
  ),
  ...patterns(
    COUNTS.flatMap((inner) =>
      COUNTS.flatMap((outer) => [
        `(a${inner})${outer}`,
        `(a${inner}b)${outer}`,
        `(a${inner}|b)${outer}`,
        `(b?a${inner})${outer}b?`,
        `[ab]${inner}a${outer}`,
        `a${inner}|(ab)${outer}`,
      ]),
    ),
    RUNS,
  ),
  ...[...UNICODE_BLOCKS].flatMap(([name, ranges]) => {
    const ends = Array.from(ranges.matchAll(/\{(\w+)\}/g), ([, hex]) => parseInt(hex, 16));
    const codes = ends.flatMap((code) => [code - 1, code, code + 1]);
    const allowed = codes.filter((code) => code > 0x20 && code !== 0xdfff && code !== 0xfffe);
    return patterns(
      [`\\p{Is${name}}`],
      allowed.map((code) => String.fromCodePoint(code)),
    );
  }),
];
