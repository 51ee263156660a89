import { expect, it } from 'vitest';
import { childElements } from '../../src/xml/element.js';
import { IN, out, serveFiles, soapCall, wsdlAround } from './soap-calls.js';

const XSD = 'http://www.w3.org/2001/XMLSchema';
const TYPES = `
  <simpleType name="Names"><list itemType="QName"/></simpleType>
  <simpleType name="Either"><union memberTypes="QName int"/></simpleType>
  <simpleType name="Eithers"><list itemType="t:Either"/></simpleType>
  <simpleType name="Color" xmlns:c="urn:c"><restriction base="QName"><enumeration value="c:red"/></restriction></simpleType>
  <simpleType name="Colors"><list itemType="t:Color"/></simpleType>
  <simpleType name="Pair" xmlns:p="urn:p"><restriction base="t:Names"><enumeration value="p:a p:b"/></restriction></simpleType>
  <simpleType name="Shaped"><restriction base="QName"><pattern value="ab:cd"/></restriction></simpleType>`;

/** Each field of a reply that libxml2 has found valid, with its names as a client resolves them. */
async function namesIn(content, mock) {
  const files = { 'svc.wsdl': wsdlAround(TYPES + out(content)) };
  const server = await serveFiles(files, { validateResponses: true, ...mock });
  const { data, payload } = await soapCall(server, IN);
  expect([server.warnings, data.faultstring]).toEqual([[], undefined]);
  const resolved = (text, { scope }) => text.replace(/(\w+):/g, (_, prefix) => `{${scope.get(prefix)}}`);
  return Object.fromEntries([
    ...payload.attributes.map(({ name, value }) => [name, resolved(value, payload)]),
    ...childElements(payload).map((child) => [child.name, resolved(child.children.join(''), child)]),
  ]);
}

it('a sample declares the prefixes of names in lists, unions and patterns', async () => {
  const fields = ['Names', 'Either', 'Eithers', 'Colors', 'Shaped'];
  const elements = fields.map((name) => `<element name="${name}" type="t:${name}"/>`).join('');
  const two = `{${XSD}}string {${XSD}}string`;
  expect(await namesIn(`<sequence>${elements}</sequence><attribute name="at" type="t:Names"/>`)).toEqual({
    at: two,
    Names: two,
    Either: `{${XSD}}string`,
    Eithers: two,
    Colors: '{urn:c}red {urn:c}red',
    Shaped: '{urn:example}cd',
  });
});

const GIVEN = `<sequence xmlns:f="urn:f">
    <element name="fixed" type="QName" fixed="g:one" xmlns:g="urn:f"/>
    <element name="usual" type="t:Names" default="f:one t:two int"/>
    <element name="pair" type="t:Pair"/>
  </sequence>
  <attribute name="at" type="QName" use="required" fixed="f:other" xmlns:f="urn:other"/>`;

it.each([undefined, { pair: 'p:a p:b' }])(
  'names that the schema gives keep their meaning: %j',
  async (body) => {
    expect(await namesIn(GIVEN, { body })).toEqual({
      at: '{urn:other}other',
      fixed: '{urn:f}one',
      usual: `{urn:f}one {urn:t}two {${XSD}}int`,
      pair: '{urn:p}a {urn:p}b',
    });
  },
);

it('an object gives names with their namespace, or with a prefix of the WSDL', async () => {
  const content = `<sequence><element name="list" type="t:Names"/><element name="one" type="t:Either"/></sequence>`;
  const body = { list: ['{urn:a}x', 't:y', 'xsd:int', 'plain'], one: '{urn:b}z' };
  expect(await namesIn(content, { body })).toEqual({
    list: `{urn:a}x {urn:t}y {${XSD}}int plain`,
    one: '{urn:b}z',
  });
});
