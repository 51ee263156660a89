import { describe, expect, it } from 'vitest';
import { encodeText } from '../../src/http/charset.js';
import { compileXsd } from '../../src/xml/xsd/compile-xsd.js';
import { loadSchemaSet } from '../../src/xml/xsd/load-schema-set.js';
import { WELL_KNOWN_SCHEMAS } from '../../src/xml/xsd/well-known-schemas.js';
import { memoryFiles } from './memory-files.js';
import { code, element, envelope, xsd } from './samples.js';
import { XSD_ENGINES } from './xsd-engines.js';

const load = (files) => loadSchemaSet(memoryFiles(files), Object.keys(files)[0]);

const ORDERS = xsd(
  'urn:o',
  `<xs:element name="order"><xs:complexType><xs:sequence>
     <xs:element name="count" type="xs:int" maxOccurs="unbounded"/>
   </xs:sequence><xs:attribute name="rush" type="xs:boolean"/></xs:complexType></xs:element>
   ${element('note', 'xs:string')}${element('scan', 'xs:base64Binary')}${element('code', 'Code')}${code(3)}`,
);

describe('loading a schema', () => {
  it('names a missing file and the file that asks for it', () => {
    expect(() => load({ '/s/a.xsd': xsd('', '<xs:include schemaLocation="../b.xsd"/>') })).toThrow(
      '/s/a.xsd includes "../b.xsd": /b.xsd does not exist',
    );
  });

  it('refuses a remote location', () => {
    const remote = xsd('', '<xs:import namespace="urn:b" schemaLocation="https://schemas.invalid/b.xsd"/>');
    expect(() => load({ '/a.xsd': remote })).toThrow(/schemas.invalid\/b.xsd, and schemas are never fetched/);
  });

  it.each([
    ['<a>\n<b></a>', '/a.xsd:2:4: expected </b>'],
    ['<definitions/>', 'a WSDL goes in the "wsdl" field'],
    [Buffer.from('<a>é</a>', 'latin1'), '/a.xsd: line 1 is not UTF-8'],
    [`<!DOCTYPE s [<!ENTITY e SYSTEM "b.txt">]>${xsd('', '&e;')}`, '&e; is not an XML entity'],
  ])('says what is wrong with %s', (text, message) => {
    expect(() => load({ '/a.xsd': text })).toThrow(message);
  });
});

describe.each(XSD_ENGINES)('%s', (engine) => {
  const compile = (files) => compileXsd(load(files), engine);
  const check = async (text, target = 'document') =>
    (await compile({ '/o.xsd': ORDERS })).validate(text, target);
  const expectCodeOfThree = (validator, root = 'a xmlns="urn:a"') => {
    const name = root.split(' ')[0];
    expect(validator.validate(`<${root}>abc</${name}>`, 'document')).toEqual([]);
    expect(validator.validate(`<${root}>abcd</${name}>`, 'document').join()).toContain('maxLength');
  };

  it('gives the line, the path and the reason of every violation', async () => {
    const order = '\n<order xmlns="urn:o" rush="maybe">\n<count>1</count>\n<count>two</count></order>';
    expect(await check(envelope(order), 'soap-payload')).toEqual([
      "line 2, /Envelope/Body/order: Element '{urn:o}order', attribute 'rush': 'maybe' is not a valid value of the atomic type 'xs:boolean'.",
      "line 4, /Envelope/Body/order/count[2]: Element '{urn:o}count': 'two' is not a valid value of the atomic type 'xs:int'.",
    ]);
  });

  it('carries nothing from one message to the next', async () => {
    const validator = await compile({ '/o.xsd': ORDERS });
    const check = (text) => validator.validate(text, 'document');
    const order = (count) => `<o:order xmlns:o="urn:o">\n<o:count>${count}</o:count></o:order>`;
    const earlier = [
      order('one'),
      '\n\n<o:order xmlns:o="urn:o"><o:count>',
      '<?xml version="1.1" encoding="ISO-8859-2"?><note xmlns="urn:o" xmlns:o="urn:o">ż</note>',
      `<note xmlns="urn:o">${'x'.repeat(200_000)}</note>`,
    ];
    for (const text of earlier) {
      check(text);
      expect(check(order(1))).toEqual([]);
      expect(check(order('ż'))).toEqual([expect.stringMatching(/^line 2, \/order\/count: .* 'ż' is not/)]);
      expect(check('<o:note>x</o:note>').join()).toContain('the prefix "o" is not declared');
    }
  });

  it('keeps the prefixes of the Envelope in scope for xsi:type', async () => {
    const prefixes = 'xmlns:o="urn:o" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xmlns:t="urn:o"';
    const note = (text) => envelope(`<o:note xsi:type="t:Code">${text}</o:note>`, prefixes);
    expect(await check(note('abc'), 'soap-payload')).toEqual([]);
    expect((await check(note('abcd'), 'soap-payload')).join()).toContain('maxLength');
  });

  it('validates the first element of the Body, or all of them', async () => {
    const two = envelope('<note xmlns="urn:o"/><other/>');
    expect(await check(two, 'soap-payload')).toEqual([]);
    expect(await check(two, () => true)).toEqual([expect.stringContaining('/Envelope/Body/other')]);
    expect(await check(envelope(''), () => true)).toEqual([]);
    expect(await check(envelope(''), 'soap-payload')).toEqual(['the SOAP Body is empty']);
    expect(await check('<note xmlns="urn:o"/>', 'soap-payload')).toEqual([
      expect.stringContaining('not a SOAP'),
    ]);
  });

  it('looks inside an envelope unless the schema describes it', async () => {
    expect(await check(envelope('<note xmlns="urn:o"/>'), 'auto')).toEqual([]);
    const own = xsd('http://schemas.xmlsoap.org/soap/envelope/', element('Envelope', 'xs:int'));
    const [violation] = (await compile({ '/e.xsd': own })).validate(envelope('<a/>'), 'auto');
    expect(violation).toContain('line 1, /Envelope:');
  });

  it.each([
    ['<!DOCTYPE note [<!ENTITY e "x">]><note xmlns="urn:o">&e;</note>', 'DOCTYPE is not allowed'],
    ['<note xmlns="urn:o">', 'never closed'],
    ['<o:note/>', 'not declared'],
    ['{"a":1}', 'text outside the root'],
    ['', 'no root element'],
  ])('refuses %j', async (text, reason) => {
    expect(await check(text)).toEqual([expect.stringContaining(reason)]);
  });

  it.each([
    '<note xmlns="urn:o"><![CDATA[<!DOCTYPE html>]]></note>',
    '<?xml version="1.0" encoding="ISO-8859-1"?><code xmlns="urn:o">żół</code>',
    '<?xml version="1.0" encoding="UTF-16"?><code xmlns="urn:o">żół</code>',
    '\n  <?xml version="1.0"?><note xmlns="urn:o" xmlns:odd="not a uri"/>',
    '<scan xmlns="urn:o"><x:Include xmlns:x="http://www.w3.org/2004/08/xop/include" href="cid:1"/></scan>',
  ])('accepts %j', async (text) => {
    expect(await check(text)).toEqual([]);
  });

  it('takes a text node of over 10 MB, and does not quote it back', async () => {
    const long = 'x'.repeat(11_000_000);
    expect(await check(envelope(`<note xmlns="urn:o">${long}</note>`), 'soap-payload')).toEqual([]);
    const [violation] = await check(`<order xmlns="urn:o"><count>${long.slice(0, 5000)}</count></order>`);
    expect(violation).toMatch(/^.{100,700}not a valid value/);
  });

  it('reports only the first of very many violations', async () => {
    const violations = await check(`<order xmlns="urn:o">${'<count>x</count>'.repeat(5000)}</order>`);
    expect(violations).toHaveLength(21);
    expect(violations.at(-1)).toContain('only the first 20');
  });

  it('finds a violation far down a long message', async () => {
    const order = `<order xmlns="urn:o">${'<count>1</count>\n'.repeat(70_000)}<count>x</count></order>`;
    expect(await check(order)).toEqual([expect.stringContaining('line 70001, /order/count[70001]:')]);
  });

  it('resolves each location against the file that names it, through cycles and charsets', async () => {
    const validator = await compile({
      '/s/a.xsd': xsd(
        'urn:a',
        `<xs:import namespace="urn:b" schemaLocation="my%20xsd\\b.xsd"/>${element('a', 'b:Code')}`,
        'xmlns:b="urn:b"',
      ),
      '/s/my xsd/b.xsd': encodeText(
        `\uFEFF${xsd('urn:b', '<xs:import namespace="urn:a" schemaLocation="../a.xsd"/><xs:include schemaLocation="../common/c.xsd"/>')}`,
        'utf-16le',
      ),
      '/s/common/c.xsd': encodeText(
        `<?xml version="1.0" encoding="windows-1250"?>${xsd('', code(3) + element('żółw', 'Code'))}`,
        'windows-1250',
      ),
    });
    expectCodeOfThree(validator);
    expectCodeOfThree(validator, 'żółw xmlns="urn:b"');
  });

  it('follows redefine', async () => {
    const narrower = code(3).replace('xs:string', 'Code');
    const validator = await compile({
      '/a.xsd': xsd('urn:a', `<xs:redefine schemaLocation="b.xsd">${narrower}</xs:redefine>`),
      '/b.xsd': xsd('urn:a', code(9) + element('a', 'Code')),
    });
    expectCodeOfThree(validator);
  });

  it('reads every import of one namespace, even where they repeat a definition', async () => {
    const validator = await compile({
      '/a.xsd': xsd(
        '',
        ['b', 'c'].map((name) => `<xs:import namespace="urn:b" schemaLocation="${name}.xsd"/>`).join(''),
      ),
      '/b.xsd': xsd('urn:b', code(3) + element('b', 'Code')),
      '/c.xsd': xsd('urn:b', code(3) + element('c', 'Code')),
    });
    expectCodeOfThree(validator, 'b xmlns="urn:b"');
    expectCodeOfThree(validator, 'c xmlns="urn:b"');
  });

  it('joins documents in memory by namespace', async () => {
    const documents = new Map([
      ['/w.wsdl#1', xsd('urn:b', code(3))],
      ['/w.wsdl#2', xsd('urn:a', element('a', 'b:Code'), 'xmlns:b="urn:b"')],
    ]);
    expectCodeOfThree(await compileXsd({ entry: '/w.wsdl#1', documents }, engine));
  });

  it('skips the DOCTYPE of a schema file', async () => {
    const prolog =
      '<?xml version="1.0"?><!-- c --><!DOCTYPE schema SYSTEM "XMLSchema.dtd" [<!ENTITY % p "">]>';
    expectCodeOfThree(await compile({ '/a.xsd': prolog + xsd('urn:a', code(3) + element('a', 'Code')) }));
  });

  it('knows xml: and SOAP encoding without files', async () => {
    const validator = await compile({
      '/a.xsd': xsd(
        'urn:a',
        `<xs:import namespace="http://www.w3.org/XML/1998/namespace" schemaLocation="http://www.w3.org/2001/xml.xsd"/>
         <xs:element name="a"><xs:complexType><xs:attribute ref="xml:lang" use="required"/></xs:complexType></xs:element>
         <xs:element name="list"><xs:complexType><xs:complexContent><xs:restriction base="enc:Array">
           <xs:sequence>${element('n', 'enc:int')}</xs:sequence><xs:attribute ref="enc:arrayType"/>
         </xs:restriction></xs:complexContent></xs:complexType></xs:element>`,
        'xmlns:enc="http://schemas.xmlsoap.org/soap/encoding/"',
      ),
    });
    expect(validator.validate('<a xmlns="urn:a" xml:lang="pl"/>', 'document')).toEqual([]);
    expect(validator.validate('<a xmlns="urn:a"/>', 'document').join()).toContain('required');
    expect(validator.validate('<list xmlns="urn:a"><n>1</n></list>', 'document')).toEqual([]);
    expect(validator.validate('<list xmlns="urn:a"><n>x</n></list>', 'document')).toHaveLength(1);
  });

  it.each([...WELL_KNOWN_SCHEMAS])('compiles the built-in schema for %s', async (_, text) => {
    const validator = await compile({ '/known.xsd': text });
    expect(validator.validate('<unknown/>', 'document').join()).toContain('No matching global');
  });

  it('names the file and line of a fault in a schema', async () => {
    const broken = compile({
      '/a.xsd': xsd('', '<xs:include schemaLocation="b.xsd"/>'),
      '/b.xsd': xsd('', `\n<!-- a\nb -->\n${element('a', 'Missing')}`),
    });
    await expect(broken).rejects.toThrow(/does not compile: \/b\.xsd:5: .*Missing/);
  });

  it('says that XSD 1.1 is not supported', async () => {
    const asserting = xsd('', '<xs:complexType name="T"><xs:assert test="true()"/></xs:complexType>');
    await expect(compile({ '/a.xsd': asserting })).rejects.toThrow('only XSD 1.0');
  });

  it('keeps validating after its compiled form has left the cache', async () => {
    const first = await compile({ '/a.xsd': xsd('urn:a', code(3) + element('a', 'Code')) });
    for (let index = 0; index < 300; index++)
      await compile({ '/a.xsd': xsd('', element(`e${index}`, 'xs:int')) });
    expectCodeOfThree(first);
  });
});
