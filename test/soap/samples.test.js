import { describe, expect, it } from 'vitest';
import { IN, out, serveFiles, soapCall, wsdlAround } from './soap-calls.js';

/** The sample of `Out`, which libxml2 has found valid. */
async function sample(schema, options, files = {}) {
  const server = await serveFiles(
    { 'svc.wsdl': wsdlAround(schema, options), ...files },
    { validateResponses: true },
  );
  const reply = await soapCall(server, IN);
  expect(server.warnings).toEqual([]);
  expect(reply.data?.faultstring).toBeUndefined();
  return reply;
}

const restricted = (base, facets) =>
  `<simpleType><restriction base="${base}">${facets.map(([facet, value]) => `<${facet} value="${value}"/>`).join('')}</restriction></simpleType>`;
const twiceEach = (types) =>
  out(
    `<sequence>${types.map((type, at) => `<element name="v${at}" maxOccurs="2">${type}</element>`).join('')}</sequence>`,
  );

describe('sample values', () => {
  it('fit every built-in type', async () => {
    const names = (
      'string normalizedString token language Name NCName NMTOKEN NMTOKENS ID QName anyURI boolean float double ' +
      'decimal integer long int short byte positiveInteger negativeInteger nonPositiveInteger nonNegativeInteger ' +
      'unsignedLong unsignedInt unsignedShort unsignedByte duration dateTime date time gYear gYearMonth gMonth ' +
      'gMonthDay gDay hexBinary base64Binary anySimpleType anyType'
    ).split(' ');
    const { data } = await sample(
      out(
        `<sequence>${names.map((name) => `<element name="${name}Id" type="${name}" maxOccurs="2"/>`).join('')}</sequence>`,
      ),
    );
    expect(Object.keys(data)).toHaveLength(names.length);
  });

  it('fit ranges, digits and lengths', async () => {
    const types = [
      restricted('int', [
        ['minInclusive', 5000],
        ['maxInclusive', 5000],
      ]),
      restricted('long', [['minExclusive', '9223372036854775805']]),
      restricted('integer', [['maxExclusive', -10]]),
      restricted('decimal', [
        ['minExclusive', 0],
        ['maxExclusive', 0.1],
        ['fractionDigits', 2],
      ]),
      restricted('decimal', [['totalDigits', 1]]),
      restricted('double', [['minInclusive', '1E9']]),
      restricted('float', [
        ['minExclusive', -0.5],
        ['maxExclusive', 0],
      ]),
      restricted('date', [['minExclusive', '2031-12-31']]),
      restricted('dateTime', [['maxExclusive', '1999-01-01T00:00:00Z']]),
      restricted('time', [
        ['minInclusive', '22:00:00'],
        ['maxInclusive', '23:00:00'],
      ]),
      restricted('gYear', [['maxExclusive', '1900']]),
      restricted('duration', [
        ['minExclusive', 'PT0S'],
        ['maxExclusive', 'PT10S'],
      ]),
      restricted('string', [['length', 1]]),
      restricted('string', [['maxLength', 0]]),
      restricted('token', [['minLength', 300]]),
      restricted('token', [['length', 7]]),
      restricted('anyURI', [['maxLength', 8]]),
      restricted('hexBinary', [['length', 20]]),
      restricted('base64Binary', [['maxLength', 1]]),
      restricted('NMTOKENS', [['length', 3]]),
      restricted('QName', [['enumeration', 't:Out']]),
      `<simpleType><list>${restricted('int', [['minInclusive', 70]])}</list></simpleType>`,
      `<simpleType><union memberTypes="date">${restricted('string', [['enumeration', 'never']])}</union></simpleType>`,
    ];
    expect(Object.keys((await sample(twiceEach(types))).data)).toHaveLength(types.length);
  });

  it("fit patterns in XML Schema's dialect, also beside lengths and ranges", async () => {
    const types = [
      ...[
        '[A-Z]{2}\\d{2}[a-zA-Z0-9]{1,30}',
        '\\i\\c*:\\i\\c*',
        '[a-z-[a-w]]{4}',
        '\\p{Lu}\\p{Ll}+ \\P{L}',
        '\\p{IsCyrillic}{3}',
        '[\\p{IsBasicLatin}-[\\w]]+',
        '^\\$[0-9]+$',
        '(\\+|00)[1-9]\\-[0-9()+\\-]{1,30}',
        '[^\\sA-Za-z0-9]{2}',
        '[-a]\\.[b-]|',
        '[一-龥]{2}',
      ].map((pattern) => restricted('string', [['pattern', pattern]])),
      restricted('string', [
        ['pattern', '[0-9]+'],
        ['length', 34],
      ]),
      restricted('string', [
        ['pattern', '(ab)+-[0-9]{2,}'],
        ['minLength', 90],
        ['maxLength', 91],
      ]),
      restricted('string', [
        ['pattern', '#[a-f]{1,40}'],
        ['maxLength', 2],
      ]),
      restricted('int', [
        ['pattern', '[0-9]{3}'],
        ['minInclusive', 700],
      ]),
      restricted('decimal', [['pattern', '\\d+\\.\\d{4}']]),
      restricted('dateTime', [['pattern', '.+\\.\\d{3}Z']]),
      restricted('date', [['pattern', '.+[+-].{5}']]),
      restricted('boolean', [['pattern', '0|1']]),
    ];
    expect(Object.keys((await sample(twiceEach(types))).data)).toHaveLength(types.length);
  });

  it('suit their names, and lead a client down its happy path', async () => {
    const field = (name, type = 'string') => `<element name="${name}" type="${type}"/>`;
    const fields = [
      field('customerEmail'),
      field('first_name'),
      field('CurrencyCode'),
      field('totalAmount', 'decimal'),
      field('success', 'boolean'),
      field('hasMore', 'boolean'),
      field('errorCode', 'int'),
    ];
    const result = `<element name="result">${restricted('string', [
      ['enumeration', 'FAILED'],
      ['enumeration', 'SUCCESS'],
    ])}</element>`;
    const { data } = await sample(
      out(
        `<sequence>${fields.join('')}${result}<choice>${field('error')}${field('city')}</choice></sequence>`,
      ),
    );
    expect(data).toEqual({
      customerEmail: 'alex.morgan@example.com',
      first_name: 'Alex',
      CurrencyCode: 'EUR',
      totalAmount: '49.95',
      success: 'true',
      hasMore: 'false',
      errorCode: '0',
      result: 'SUCCESS',
      city: 'Portland',
    });
  });

  it('are the same on every server', async () => {
    const schema = twiceEach([restricted('string', [['pattern', '[A-Z]{12}']])]);
    expect((await sample(schema)).text).toBe((await sample(schema)).text);
  });
});

describe('sample structure', () => {
  it('follows groups, all, attribute groups, fixed values and least counts', async () => {
    const { data } = await sample(
      `<group name="G"><sequence><element name="a" type="int" minOccurs="3" maxOccurs="5"/><element name="no" minOccurs="0" maxOccurs="0"/></sequence></group>
      <attributeGroup name="A"><attribute name="v" type="int" fixed="7"/><attribute ref="xml:lang" use="required"/></attributeGroup>` +
        out(
          `<sequence><group ref="t:G"/><element name="b"><complexType><all><element name="x" type="string" fixed="X"/></all></complexType></element></sequence><attributeGroup ref="t:A"/>`,
        ),
    );
    expect(data).toEqual({ '@v': '7', '@lang': 'en', a: ['42', '43', '44'], b: { x: 'X' } });
  });

  it('makes abstract types and elements concrete', async () => {
    const { data } = await sample(
      `<complexType name="Shape" abstract="true"><sequence><element name="id" type="int"/></sequence><attribute name="gone"/></complexType>
      <complexType name="Round" abstract="true"><complexContent><restriction base="t:Shape"><sequence><element name="id" type="int"/></sequence><attribute name="gone" use="prohibited"/></restriction></complexContent></complexType>
      <complexType name="Circle"><complexContent><extension base="t:Round"><sequence><element name="radius" type="int"/></sequence></extension></complexContent></complexType>
      <complexType name="Unused" abstract="true"/>
      <element name="Payment" abstract="true" type="string"/><element name="Card" substitutionGroup="t:Payment"/>` +
        out(
          '<sequence><element name="shape" type="t:Shape"/><element ref="t:Payment"/><element name="unused" type="t:Unused" minOccurs="0"/></sequence>',
        ),
    );
    expect(data).toEqual({ shape: { '@type': 't:Circle', id: '1001', radius: '42' }, Card: 'Sample card' });
  });

  it('ends recursion, also where only one branch of a choice can', async () => {
    const { data } = await sample(
      `<complexType name="Node"><sequence><element name="id" type="int"/><element name="next" type="t:Node" minOccurs="0"/></sequence></complexType>
      <complexType name="Sum"><choice><sequence><element name="left" type="t:Sum"/><element name="right" type="t:Sum"/></sequence><element name="leaf" type="int"/></choice></complexType>
      <complexType name="Ring"><sequence><element name="ring" type="t:Ring" nillable="true"/></sequence></complexType>` +
        out(
          '<sequence><element name="node" type="t:Node"/><element name="sum" type="t:Sum"/><element name="ring" type="t:Ring"/></sequence>',
        ),
    );
    expect(data.node).toEqual({ id: '1001', next: { id: '1002' } });
    expect(data.sum).toEqual({ left: { leaf: '42' }, right: { leaf: '43' } });
  });

  it('stays small where every type refers to every other', async () => {
    const all = Array.from({ length: 40 }, (_, at) => at);
    const links = all
      .map((at) => `<element name="e${at}" type="t:T${at}" minOccurs="0" maxOccurs="unbounded"/>`)
      .join('');
    const { text } = await sample(
      all.map((at) => `<complexType name="T${at}"><sequence>${links}</sequence></complexType>`).join('') +
        '<element name="Out" type="t:T0"/>',
    );
    expect(text).toContain('e39');
    expect(text.length).toBeLessThan(50_000);
  });

  it('keeps to identity constraints', async () => {
    const rows = (name, constraint) =>
      `<element name="${name}"><complexType><sequence><element name="row" minOccurs="0" maxOccurs="unbounded"><complexType>
        <attribute name="on" type="boolean"/><attribute name="to" type="int"/></complexType></element></sequence></complexType>
        <unique name="${name}"><selector xpath="t:row"/><field xpath="@on"/></unique>${constraint}</element>`;
    const keyref = '<keyref name="r" refer="t:b"><selector xpath="t:row"/><field xpath="@to"/></keyref>';
    const { data } = await sample(out(`<sequence>${rows('a', '')}${rows('b', keyref)}</sequence>`));
    expect(data).toEqual({ a: { row: { '@on': 'true', '@to': '42' } }, b: '' });
  });

  it('qualifies each element and attribute as its form says', async () => {
    const { payload } = await sample(
      out(
        '<sequence><element name="plain" type="int"/><element name="own" type="int" form="qualified"/><element xmlns:o="urn:o" ref="o:far"/></sequence><attribute name="a" type="int"/>',
      ),
      {
        schemaAttributes: 'attributeFormDefault="qualified"',
        moreSchemas: '<schema targetNamespace="urn:o"><element name="far" type="int"/></schema>',
      },
    );
    expect(payload.children.map(({ namespace }) => namespace)).toEqual(['', 'urn:t', 'urn:o']);
    expect(payload.attributes).toMatchObject([{ name: 'a', namespace: 'urn:t' }]);
  });

  it("fills required wildcards, and ASP.NET's DataSet", async () => {
    const { payload } = await sample(
      out(
        '<sequence xmlns:s="http://www.w3.org/2001/XMLSchema"><s:element ref="s:schema"/><any/><any namespace="##other" processContents="lax"/></sequence>',
      ),
    );
    expect(payload.children.map(({ name }) => name)).toEqual(['schema', 'In', 'extension']);
  });

  it('reads chameleon includes and redefinitions', async () => {
    const schema = (content, more = '') =>
      `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${more}>${content}</xs:schema>`;
    const { data } = await sample(
      `<include schemaLocation="codes.xsd"/><redefine schemaLocation="base.xsd"><complexType name="Base"><complexContent><extension base="t:Base">
        <sequence><element name="added" type="t:Code"/></sequence></extension></complexContent></complexType></redefine><element name="Out" type="t:Base"/>`,
      undefined,
      {
        'codes.xsd': schema(
          '<xs:simpleType name="Code"><xs:restriction base="Letter"/></xs:simpleType><xs:simpleType name="Letter"><xs:restriction base="xs:string"><xs:enumeration value="Z"/></xs:restriction></xs:simpleType>',
        ),
        'base.xsd': schema(
          '<xs:complexType name="Base"><xs:sequence><xs:element name="first" type="xs:int"/></xs:sequence></xs:complexType>',
          'targetNamespace="urn:t"',
        ),
      },
    );
    expect(data).toEqual({ first: '42', added: 'Z' });
  });
});
