import { describe, expect, it } from 'vitest';
import { compileXsd } from '../../src/xml/xsd/compile-xsd.js';
import { element, xsd } from './samples.js';
import { matching, schemaFor, schemaOf, v, XSD_CASES } from './xsd-cases.js';
import { XSD_ENGINES } from './xsd-engines.js';

describe.each(XSD_ENGINES)('%s follows the standard', (engine) => {
  const compile = async (schema, others = {}) => {
    const documents = new Map(Object.entries({ '/a.xsd': schema, ...others }));
    const validator = await compileXsd({ entry: '/a.xsd', documents }, engine);
    return (text) => validator.validate(text, 'document');
  };

  it.each(XSD_CASES)('$name', async ({ schema, valid, invalid }) => {
    const check = await compile(schema);
    expect(valid.flatMap(check)).toEqual([]);
    expect(invalid.filter((text) => check(text).length === 0)).toEqual([]);
  });

  it('quotes types and patterns as the schema has them', async () => {
    const reason = async (type, value) => (await compile(schemaFor(type)))(v(value))[0];
    expect(await reason(matching('\\p{L}{2}'), '12')).toContain(
      `'12' is not accepted by the pattern '\\p{L}{2}'.`,
    );
    expect(await reason('double', 'x')).toContain("'x' is not a valid value of the atomic type 'xs:double'.");
    expect(await reason('base64Binary', '!!!!')).toContain("'!!!!' is not a valid value: expected base64");
  });

  it('reads the habits of other regular expressions, and refuses what has no clear meaning', async () => {
    const check = await compile(schemaFor(matching('(?:a\\/)+?\\u00E9')));
    expect(['a/a/é', 'aé'].map((text) => check(v(text)).length > 0)).toEqual([false, true]);
    for (const broken of ['\\ba', 'a)', '*a', '[b-a]'])
      await expect(compile(schemaFor(matching(broken)))).rejects.toThrow('does not compile');
  });

  it('checks megabytes of base64 to their end', async () => {
    const check = await compile(schemaFor('base64Binary'));
    const text = 'QUJD'.repeat(500_000);
    expect(check(v(text))).toEqual([]);
    expect(check(v(`${text}!!!!`)).join()).toContain('expected base64');
  });

  it('refuses by a pattern on which backtracking would not end', async () => {
    const check = await compile(schemaFor(matching('(\\p{L}+ ?)*')));
    expect(check(v('ሀ'.repeat(200)))).toEqual([]);
    expect(check(v(`${'ሀ'.repeat(200)}!`)).join()).toContain('pattern');
  });

  it('overrules a refusal far down a long message', async () => {
    const check = await compile(
      schemaOf(`<xs:element name="v"><xs:complexType><xs:sequence>
        <xs:element name="e" maxOccurs="unbounded"/>${element('d', 'xs:date')}</xs:sequence></xs:complexType></xs:element>`),
    );
    expect(check(v(`${'<e/>'.repeat(70_000)}<d> 2024-01-01 </d>`))).toEqual([]);
  });

  it('knows the types of an included schema that has no namespace', async () => {
    const check = await compile(xsd('urn:a', `<xs:include schemaLocation="b.xsd"/>`), {
      '/b.xsd': `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="d" type="date"/><element name="b" type="base64Binary"/></schema>`,
    });
    expect(check('<d xmlns="urn:a"> 2024-01-01 </d>')).toEqual([]);
    expect(check('<b xmlns="urn:a">!!!!</b>')).not.toEqual([]);
  });
});
