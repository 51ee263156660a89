// Schemas, each with documents that XML Schema 1.0 calls valid and invalid. test/e2e holds them to the JDK.
import { escapeXml } from '../../src/xml/escape.js';
import { xsd } from './samples.js';

const PREFIXES =
  'xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:p="urn:p"';

export const schemaOf = (content) => xsd('', content, 'xmlns:q="urn:p"');
export const v = (content, attributes = '') => `<v ${PREFIXES} ${attributes}>${content}</v>`;

/** `restricted('int', { maxInclusive: 5 })`; a list gives a facet several times. */
export function restricted(base, facets = {}) {
  const written = Object.entries(facets).flatMap(([facet, values]) =>
    [values].flat().map((value) => `<xs:${facet} value="${escapeXml(String(value))}"/>`),
  );
  const [named, inner] = base.startsWith('<') ? ['', base] : [`base="xs:${base}"`, ''];
  return `<xs:simpleType><xs:restriction ${named}>${inner}${written.join('')}</xs:restriction></xs:simpleType>`;
}
export const matching = (pattern) => restricted('string', { pattern });
export const listOf = (item) => `<xs:simpleType><xs:list itemType="xs:${item}"/></xs:simpleType>`;
export const unionOf = (names, inner = '') =>
  `<xs:simpleType><xs:union memberTypes="${names.replace(/\w+/g, 'xs:$&')}">${inner}</xs:union></xs:simpleType>`;

/** A schema with a type (built-in by name, or inline) on the element `v`, and on the attribute `a` of `w`. */
export function schemaFor(type, more = '') {
  const [named, inner] = type.startsWith('<') ? ['', type] : [`type="xs:${type}"`, ''];
  return schemaOf(`<xs:element name="v" ${named} ${more}>${inner}</xs:element><xs:element name="w"><xs:complexType>
    <xs:attribute name="a" ${named} ${more}>${inner}</xs:attribute></xs:complexType></xs:element>`);
}
export const documentsFor = (value) => [v(escapeXml(value)), `<w ${PREFIXES} a="${escapeXml(value)}"/>`];

const values = (type, valid, invalid, more = '') => ({
  name: `${type.replace(/<\/[^>]*>|<xs:simpleType>|xs:/g, '')} ${more}`,
  schema: schemaFor(type, more),
  valid: valid.flatMap(documentsFor),
  invalid: invalid.flatMap(documentsFor),
});
const fixed = (type, value, valid, invalid) => values(type, valid, invalid, `fixed="${value}"`);
const pattern = (source, valid, invalid) => values(matching(source), valid, invalid);
const structure = (name, content, valid, invalid) => ({ name, schema: schemaOf(content), valid, invalid });
const holding = (particles, more = '') =>
  `<xs:element name="v"><xs:complexType><xs:sequence>${particles}</xs:sequence></xs:complexType>${more}</xs:element>`;
const keyed = (type) =>
  holding(
    `<xs:element name="k" type="xs:${type}" maxOccurs="9"/><xs:element name="r" type="xs:${type}" minOccurs="0"/>`,
    `<xs:key name="key"><xs:selector xpath="k"/><xs:field xpath="."/></xs:key>
     <xs:keyref name="ref" refer="key"><xs:selector xpath="r"/><xs:field xpath="."/></xs:keyref>`,
  );
const LONG = '1234567890'.repeat(4);

export const XSD_CASES = [
  // White space
  values(
    'date',
    [' 2024-01-01 ', '\n\t2024-02-29Z\n'],
    [' 2023-02-29 ', '2024-01- 01', ' ', '\u00A02024-01-01'],
  ),
  values('dateTime', [' 2024-01-01T24:00:00 '], [' 2024-01-01T24:00:01 ', ' 2024-01-01T10:00:00+14:01 ']),
  values('time', [' 10:00:00.5 '], [' 10:00 ']),
  values('duration', [' P1DT2H '], [' PT ', ' P1S ']),
  values('gYear', [' 2024 '], [' 0000 ', ' 02024 ']),
  values('gMonthDay', [' --02-29 '], [' --02-30 ']),
  values('int', [' 7 ', '\n-2147483648\n'], [' 2147483648 ', '1 2']),
  values('unsignedByte', [' 255 ', '+1', '-0'], [' 256 ', '-1']),
  values('QName', [' p:a ', ' a '], [' none:a ', 'p:']),
  values(
    restricted('date', { minInclusive: '2024-01-01' }),
    [' 2024-01-01 '],
    [' 2023-12-31 ', ' 2024-01-01Z '],
  ),
  values(restricted('duration', { maxInclusive: 'P1M' }), [' P27D ', ' P1M '], [' P30D ', ' P32D ']),
  values(restricted('string', { whiteSpace: 'collapse', pattern: '\\p{L} \\p{L}' }), [' ሀ \n ሀ '], ['ሀሀ']),
  values(restricted('string', { enumeration: ['a', ' b'] }), ['a', ' b'], [' a', 'b']),

  // Numbers
  values('decimal', [`${LONG}.${LONG}`, '1.', '.5'], ['.', '+', '1e3', '']),
  values(restricted('integer', { minExclusive: 0, totalDigits: 40 }), [LONG], [`-${LONG}`, `${LONG}0`]),
  values('double', ['1e3', ' -INF ', 'NaN', '1.E-2'], ['1e', '1e+', '+INF', '-NaN', '.']),
  values(restricted('float', { maxInclusive: 1 }), ['1.00000001'], ['1.1', '1e', 'NaN']),
  values(restricted('double', { minInclusive: 0 }), ['0', 'INF'], ['-1', 'NaN']),

  // Patterns
  pattern('\\p{L}+', ['山田', '한글', 'Żółć', 'ሀ', 'ბ', 'ไทย', 'ẞ'], ['山田1', '😀', '']),
  pattern('[\\P{L}]+', ['12', '😀'], ['a', '山']),
  pattern('\\P{L}+', ['12'], ['山田']),
  pattern('[^\\p{L}\\d]+', ['-!'], ['山', '1', '٣']),
  pattern('[^\\P{Lu}]', ['A'], ['a']),
  pattern('\\w+', ['山田', 'a1$'], ['a_b', 'a b', '。']),
  pattern('[\\p{L}-[\\p{Lu}-[A]]]+', ['aA山'], ['B']),
  pattern('[a-z-[^aeiou]]+', ['ae'], ['b', '1']),
  pattern('[^a-z-[0-9]]', ['A'], ['a', '1']),
  pattern('[\\--/\\]-a]+', ['-./]^_`a'], [',', 'b']),
  pattern('[+-]?[\\t-\\r]', ['-\n'], [',\n']),
  pattern('\\p{IsHiragana}+\\P{IsBasicLatin}', ['あ゛é'], ['アé', 'あe']),
  pattern('\\i\\c*', ['山田', 'a:b-1'], ['1a', 'a b']),
  pattern('a{2}|(ab)', ['aa', 'ab'], ['aab']),
  pattern('[𠮷-𠮹]|[a-[a]]', ['𠮸'], ['a']),
  pattern('^a$', ['^a$'], ['a']),
  pattern('\\d{0,3}\\d{2}(a|)', ['12', '12345a'], ['1', '123456']),
  pattern('(a{1,2}b?){2}', ['aa', 'aabaab'], ['a', 'aaaaa']),
  pattern('(a?){3}b{0}', ['', 'aaa'], ['aaaa', 'b']),
  pattern('.{2}', ['😀😀'], ['😀', 'a\n']),
  values(restricted(matching('\\p{L}+'), { enumeration: ['ሀ', 'ბ'] }), ['ሀ', 'ბ'], ['a']),
  values(restricted(matching('.{2}'), { pattern: '\\p{L}+' }), ['ბሀ'], ['ბሀa']),
  values(restricted(matching('(\\w+ ?)*'), { enumeration: ['a+ b', ''] }), ['a+ b', ''], ['a']),
  values(unionOf('int', matching('\\p{L}+')), ['ბ', ' 1 '], ['ბ1']),
  values(restricted('ID', { pattern: '\\p{L}+' }), ['ბ'], ['a1']),

  // URIs and bytes
  values(
    'anyURI',
    ['http://a/b?x[]=1', 'a#b[1]', 'urn:a[1]', 'http://a:b/', 'a b', 'http://[::1]/'],
    ['%zz', 'a#b#c'],
  ),
  values(restricted('anyURI', { maxLength: 8 }), ['/b?x[]=1'], ['/b?x[]=12']),
  values(listOf('anyURI'), ['?a[] ?b[]'], ['?a[] %']),
  values('base64Binary', ['', 'QQ==', '\n QUJD\n QUJD\n'], ['!!!!', 'QU!JD', 'QUJD-_-_', 'QQ', 'QR==', 'é']),
  values(restricted('base64Binary', { length: 3 }), ['QUJD'], ['QUJD!', 'QQ==']),
  values(unionOf('date base64Binary'), ['QUJD', ' 2024-01-01 '], ['!!!!']),
  values('NMTOKENS', [' a  b '], ['', ' ']),

  // Fixed values
  fixed('boolean', 'true', ['1', ' true '], ['0', 'yes']),
  fixed('decimal', '1.0', ['1', '+01.00'], ['1.01']),
  fixed('double', '100', ['1e2'], ['1e3']),
  fixed('dateTime', '2024-01-01T12:00:00Z', ['2024-01-01T13:00:00+01:00'], [' 2024-01-01T12:00:00 ']),
  fixed('date', '2024-01-01', [' 2024-01-01 '], [' 2024-01-02 ']),
  fixed('duration', 'P1D', ['PT24H'], ['P1M']),
  fixed('hexBinary', 'AB', ['ab'], ['ac']),
  fixed('token', 'a b', [' a  b '], ['ab']),
  fixed('string', 'a', ['a'], [' a']),
  fixed('QName', 'q:a', ['p:a'], ['a', 'xs:a']),
  fixed(listOf('int'), '1 2', [' 01  2 '], ['2 1', '1']),
  fixed(unionOf('int boolean'), '1', ['01'], ['true']),

  structure(
    'a huge maxOccurs',
    holding(
      ['2147483647', '1073741824', ' +02 ']
        .map((max, at) => `<xs:element name="e${at}" type="xs:int" maxOccurs="${max}"/>`)
        .join(''),
    ),
    [v('<e0>1</e0><e0>2</e0><e1>1</e1><e2>1</e2>')],
    [v('<e0>x</e0><e1>1</e1><e2>1</e2>'), v(`<e0>1</e0><e1>1</e1>${'<e2>1</e2>'.repeat(3)}`)],
  ),
  structure(
    'xsi:type',
    `${holding(`<xs:choice><xs:element name="b" type="xs:base64Binary"/><xs:element name="d" type="xs:double" nillable="true"/>
        <xs:element name="u">${unionOf('date double')}</xs:element><xs:element name="any"/></xs:choice>`)}
     <xs:complexType name="File"><xs:simpleContent><xs:extension base="xs:base64Binary">
       <xs:attribute name="on" type="xs:date"/></xs:extension></xs:simpleContent></xs:complexType>`,
    [
      '<b xsi:type="xs:base64Binary">QUJD</b>',
      '<b xsi:type="File" on=" 2024-01-01 ">QUJD</b>',
      '<d xsi:type="xs:double">1</d>',
      '<any xsi:type=" xs:int ">1</any>',
      '<d xsi:nil=" true "/>',
      '<u xsi:type="xs:double">1</u>',
      '<any xsi:type="xs:date"> 2024-01-01 </any>',
    ].map((each) => v(each)),
    [
      '<b xsi:type="xs:base64Binary">!!!!</b>',
      '<b xsi:type="File">!!!!</b>',
      '<d xsi:type="xs:float">1</d>',
      '<any xsi:type=" xs:int ">x</any>',
      '<u xsi:type="xs:double">2024-01-01</u>',
      '<any xsi:type="xs:date"> 2024-13-01 </any>',
    ].map((each) => v(each)),
  ),
  structure(
    'substitutes, wildcards and inherited members',
    `<xs:element name="head" type="xs:anySimpleType"/><xs:element name="day" type="xs:date" substitutionGroup="head"/>
     <xs:attribute name="on" type="xs:date"/>
     <xs:complexType name="Base"><xs:sequence><xs:element name="at" type="xs:time"/></xs:sequence></xs:complexType>
     <xs:element name="v"><xs:complexType><xs:complexContent><xs:extension base="Base">
       <xs:sequence><xs:element ref="head"/><xs:any minOccurs="0"/></xs:sequence><xs:anyAttribute/>
     </xs:extension></xs:complexContent></xs:complexType></xs:element>`,
    [
      v(
        `<at> 10:00:00 </at>${'<day> 2024-<!-- c -->01-<![CDATA[01]]> </day>'.repeat(2)}`,
        'on=" 2024-01-01 "',
      ),
    ],
    [v('<at> 10:00:00 </at><day> 10:00:00 </day>'), v('<at> 10:00:00 </at>')],
  ),
  structure(
    'a fault after many padded values',
    holding('<xs:element name="d" type="xs:date" maxOccurs="unbounded"/>'),
    [v('<d> 2024-01-01 </d>'.repeat(100))],
    [v(`${'<d> 2024-01-01 </d>'.repeat(100)}<d>x</d>`), v(`${'<d> 2024-01-01 </d>'.repeat(100)}<e/>`)],
  ),
  structure(
    'padded dates as keys',
    keyed('date'),
    [v('<k> 2024-01-01 </k><r>2024-01-01</r>')],
    [v('<k> 2024-01-01 </k><k>2024-01-01</k>'), v('<k> 2024-01-01 </k><r>2024-01-02</r>')],
  ),
  structure(
    'URIs as keys',
    keyed('anyURI'),
    [v('<k>?a[]</k><r>?a[]</r>')],
    [v('<k>?a[]</k><k>b</k><k>b</k>')],
  ),
  structure(
    'a repeated ID',
    holding(
      `<xs:element name="e" maxOccurs="2"><xs:complexType><xs:attribute name="id" type="xs:ID"/></xs:complexType></xs:element>`,
    ),
    [v('<e id="a"/><e id="b"/>')],
    [v('<e id="a"/><e id="a"/>')],
  ),
];
