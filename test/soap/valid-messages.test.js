import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { folderWith, serve } from '../support/server.js';
import { XSD_ENGINES } from '../xml/xsd-engines.js';
import { soapCall, wsdlAround } from './soap-calls.js';

const AXIS = 'http://xml.apache.org/xml-soap';
const WSU = 'http://docs.oasis-open.org/wss/2004/01/oasis-200401-wss-wssecurity-utility-1.0.xsd';
const declare = `xmlns:wsu="${WSU}" xmlns:ax="${AXIS}" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xmlns:xsd="http://www.w3.org/2001/XMLSchema" xmlns:wsa="http://www.w3.org/2005/08/addressing"`;
const schemaAttributes = `elementFormDefault="qualified" xmlns:ax="${AXIS}"`;

const INPUT = `<element name="In"><complexType><choice maxOccurs="2147483647">
  <element name="day" type="date"/><element name="link" type="anyURI"/><element name="yes" type="boolean" fixed="true"/>
  <element name="name"><simpleType><restriction base="string"><pattern value="\\p{L}+"/></restriction></simpleType></element>
  <element name="bytes" type="base64Binary"/><element name="file" type="ax:DataHandler"/><element name="map" type="ax:Map"/>
</choice></complexType></element>`;
const OTHERS = `<element name="Out" type="ax:DataHandler"/><element name="Token" type="int"/>
  <element name="Auth"><complexType><sequence><element name="user" type="string"/></sequence></complexType></element>`;
const OWN_MAP = `<schema targetNamespace="${AXIS}"><complexType name="Map"><attribute name="size" type="int"/></complexType></schema>`;

const VALID = [
  '<day>\n  2024-01-01\n</day>',
  '<link>http://a/b?x[]=1</link>',
  '<yes>1</yes>',
  '<name>山田</name>',
  '<file>QUJD</file>',
  '<file xsi:type="xsd:base64Binary">QUJD</file>',
  '<file xsi:type="ax:DataHandler" href="cid:1"/>',
  '<map/>',
];
const INVALID = [
  '<day> 2024-02-30 </day>',
  '<yes>0</yes>',
  '<name>山1</name>',
  '<bytes>!!!!</bytes>',
  '<file>!!!!</file>',
];

function wsdl(moreSchemas) {
  const headers = ['Auth', 'Token'];
  return wsdlAround(OTHERS, { schemaAttributes, moreSchemas })
    .replace('<element name="In"><complexType/></element>', INPUT)
    .replace(
      '<w:portType',
      `<w:message name="H">${headers.map((name) => `<w:part name="${name}" element="t:${name}"/>`).join('')}</w:message>$&`,
    )
    .replace(
      '<w:input><soap:body use="literal"/>',
      `$&${headers.map((name) => `<soap:header message="t:H" part="${name}" use="literal"/>`).join('')}`,
    );
}

describe.each(XSD_ENGINES)('with %s', (xsdEngine) => {
  async function start() {
    const root = folderWith({ 'plain.wsdl': wsdl(''), 'own.wsdl': wsdl(OWN_MAP) });
    const schema = `<schema xmlns="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:t" ${schemaAttributes}>${INPUT}</schema>`;
    const server = await serve(
      [
        { path: '/plain', wsdl: join(root, 'plain.wsdl'), validateResponses: true },
        { path: '/own', wsdl: join(root, 'own.wsdl') },
        { path: '/xsd', soap: true, schema, body: '<ok/>' },
      ],
      { root, xsdEngine },
    );
    return (path, content, header) =>
      soapCall(server, `<In xmlns="urn:t">${content}</In>`, { path, header, declare });
  }

  it('takes valid values and refuses others, by a WSDL or an XSD', async () => {
    const call = await start();
    for (const path of ['/plain', '/own', '/xsd']) {
      expect(await call(path, VALID.join(''))).toMatchObject({ status: 200 });
      for (const content of INVALID)
        expect((await call(path, content)).text).toContain(`/In/${/\w+/.exec(content)[0]}:`);
    }
    expect((await call('/own', '<map size="x"/>')).text).toContain("attribute 'size'");
    expect((await call('/plain', '<map size="x"><item/></map>')).data).toMatch(/^[A-Za-z\d+/]+=*$/);
  });

  it('lets a declared header carry what signing and routing add', async () => {
    const call = await start();
    const withHeader = (header) => call('/plain', '<map/>', header);
    const auth = (attributes, content = '<user>a</user>') =>
      `<Auth xmlns="urn:t" ${attributes}>${content}</Auth>`;
    for (const header of [
      auth('wsu:Id="id-1" s:mustUnderstand="1"'),
      auth('xml:id="a" wsa:IsReferenceParameter="true"', '<user wsu:Id="id-2">a</user>'),
      '<Token xmlns="urn:t" wsu:Id="id-3">7</Token>',
    ])
      expect(await withHeader(header)).toMatchObject({ status: 200 });
    expect((await withHeader(auth('wsu:Id="id-1"', ''))).text).toContain('Missing child');
    expect((await withHeader(auth('wsu:Other="1"'))).text).toContain('is not allowed');
    expect((await withHeader('<Token xmlns="urn:t" wsu:Id="id-3">x</Token>')).text).toContain('xs:int');
  });
});
