import { itMatches } from './it-matches.js';

const raw = (body) => ({ body });
const soap = (payload, headers) => ({
  headers,
  body: `<s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"><b:Body xmlns:b="http://schemas.xmlsoap.org/soap/envelope/">${payload}</b:Body></s:Envelope>`,
});

itMatches('the SOAP action of either version', `{ soapAction: 'urn:get' }`, {
  takes: [
    soap('', { soapaction: '"urn:get"' }),
    soap('', { soapaction: 'urn:get' }),
    soap('', { 'content-type': 'application/soap+xml; charset=utf-8;action="urn:get"' }),
  ],
  refuses: [[soap('', { soapaction: '""' }), 'SOAP action: expected "urn:get", got ""']],
});
itMatches('the SOAP operation in any namespace', '{ soapOperation: Get }', {
  takes: [soap('<Get xmlns="urn:a"/>'), soap(' <p:Get xmlns:p="urn:b"></p:Get>')],
  refuses: [
    [soap('<Put/>'), 'got "Put"'],
    [raw('<Get/>'), 'not a SOAP envelope'],
    soap(''),
    [raw('<a>'), 'not XML'],
  ],
});
itMatches('the SOAP operation in one namespace', `{ soapOperation: '{urn:a}Get' }`, {
  takes: [soap('<Get xmlns="urn:a"/>')],
  refuses: [soap('<Get xmlns="urn:b"/>')],
});
itMatches(
  'an XPath whatever the namespaces',
  `{ xpath: ["/Envelope/x:Body/order[@id = 'a:b']/div[2]", 'count(//div) * 2 div 4 = 1 and not(//or)', Envelope/child::*] }`,
  {
    takes: [soap('<order xmlns="urn:a" xmlns:p="urn:p" p:id="a:b"><div/><div/></order>')],
    refuses: [soap('<order id="a:b"><div/></order>'), soap('<order id="a:b"><div/><div/><or/></order>')],
  },
);
itMatches(
  'an XPath with declared namespaces',
  `{ namespaces: { o: 'urn:a' }, anyOf: [{ xpath: '//o:order/id' }] }`,
  {
    takes: [raw('<p:order xmlns:p="urn:a"><p:id/></p:order>')],
    refuses: [raw('<o:order xmlns:o="urn:b"><id/></o:order>')],
  },
);
itMatches(
  'conditions on what XPaths find',
  `{ xpath: { //id: '007', //n: [é, '<'], 'sum(//@v)': { atLeast: 3 }, //no: { absent: true } } }`,
  {
    takes: [
      raw('<r><id> 007 </id><n v="1"><![CDATA[<]]></n><n v="2">&#233;</n></r>'),
      raw(
        Buffer.from(
          '<?xml version="1.0" encoding="ISO-8859-1"?><r v="3"><id>007</id><n>é</n><n>&lt;</n></r>',
          'latin1',
        ),
      ),
    ],
    refuses: [
      [raw('<r><id>7</id></r>'), 'xpath //id: expected "007", got "7"'],
      [raw('<!DOCTYPE r [<!ENTITY e "007">]><r><id>&e;</id></r>'), 'DOCTYPE'],
      '/',
    ],
  },
);
itMatches(
  'the same XML, however it is written',
  `{ xml: '<a xmlns="urn:a" x="1" y="*"><b>t</b><b>*</b></a>' }`,
  {
    takes: [
      raw(
        '<?xml version="1.0"?>\n<p:a y="2" x="1" xmlns:p="urn:a">\n <!-- c --><p:b> t </p:b>\n<p:b><any/></p:b></p:a>',
      ),
      soap('<a xmlns="urn:a" x="1" y=""><b>t</b><b/></a>'),
    ],
    refuses: [
      [raw('<a xmlns="urn:a" x="1" y=""><b>u</b><b/></a>'), 'xml /a/b[1]: expected "t", got "u"'],
      [raw('<a x="1" y=""><b>t</b><b/></a>'), 'expected <a> in "urn:a", got <a> in no namespace'],
      [raw('<a xmlns="urn:a" x="1" y="" z="1"><b>t</b><b/></a>'), 'xml /a/@z: expected nothing'],
      [raw('<a xmlns="urn:a" x="1" y=""><b>t</b></a>'), 'expected <b> <b>, got <b>'],
    ],
  },
);
itMatches(
  'XML in any order, without wildcards',
  `{ xml: { equals: '<a><b>*</b><c/></a>', ignoreOrder: true } }`,
  {
    takes: [raw('<a><c></c><b>*</b></a>')],
    refuses: [
      [raw('<a><c/><b>x</b></a>'), 'xml /a/b: expected "*", got "x"'],
      raw('<a><c/><b>*</b><d/></a>'),
    ],
  },
);
itMatches(
  'part of an XML document',
  `{ xml: { glob: '<a><b/><c>1</c></a>', ignoreExtra: true, ignoreNamespaces: true } }`,
  {
    takes: [raw('<a xmlns="urn:a" z="1"><x/><b><y/></b><c>2</c><c>1</c></a>')],
    refuses: [raw('<a><c>1</c><b/></a>')],
  },
);
const typed = (prefix, uri) =>
  `<a xmlns:i="http://www.w3.org/2001/XMLSchema-instance" xmlns:${prefix}="${uri}" i:type="${prefix}:T"/>`;
itMatches('xsi:type by its namespace', `{ xml: '${typed('p', 'urn:a')}' }`, {
  takes: [raw(typed('q', 'urn:a'))],
  refuses: [raw(typed('p', 'urn:b'))],
});
itMatches('an XSD file', '{ xsd: fixtures/ping.xsd }', {
  takes: [raw('<ping>1</ping>'), soap('<ping>1</ping>')],
  refuses: [[raw('<ping>x</ping>'), "'x' is not a valid value"], raw('{}')],
});
itMatches(
  'an inline XSD',
  `{ xsd: { inline: '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="a"/></schema>' } }`,
  {
    takes: [raw('<a/>')],
    refuses: [raw('<b/>')],
  },
);
