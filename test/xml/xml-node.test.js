import { describe, expect, it } from 'vitest';
import { parseXml } from '../../src/xml/parse-xml.js';
import { SOAP_NAMESPACES, soapPartsOf } from '../../src/xml/soap-parts.js';
import { XmlNode } from '../../src/xml/xml-node.js';

const order = new XmlNode(
  parseXml(
    '<o:order xmlns:o="urn:o" o:id="outer" id="7" o:kind="rush"><o:id>007</o:id>' +
      '<box><item><id>1</id></item><box><item sku="B"><id>2</id></item></box></box></o:order>',
  ),
);

describe('XmlNode', () => {
  it.each([
    ['id', ['007']],
    ['x:id', ['007']],
    ['//id', ['007', '1', '2']],
    ['.//id', ['007', '1', '2']],
    ['box/item/id', ['1']],
    ['box//id', ['1', '2']],
    ['//box//id', ['1', '2']],
    ['box/*', ['1', '2']],
    ['order', []],
  ])('finds %s', (path, texts) => {
    expect(order.findAll(path).map(String)).toEqual(texts);
    expect(order.text(path)).toBe(texts[0] ?? '');
    expect(order.find(path)?.text()).toBe(texts[0]);
  });

  it('reads attributes by local name, prefixed name or path', () => {
    expect(['id', 'o:id', 'kind', 'other'].map((name) => order.attr(name))).toEqual([
      '7',
      'outer',
      'rush',
      null,
    ]);
    expect(['@id', '//@id', '//item/@sku', 'box/@sku'].map((path) => order.text(path))).toEqual([
      '7',
      '7',
      'B',
      '',
    ]);
    expect(order.attrs()).toEqual({ 'o:id': 'outer', id: '7', 'o:kind': 'rush' });
  });

  it('refuses XPath rather than finding nothing', () => {
    expect(() => order.text('//item[@sku="B"]')).toThrow('is not a path');
  });

  it('turns into JSON and XML', () => {
    const node = new XmlNode(parseXml('<a id="1"><b>x</b> <b>y</b><c u="m">2</c></a>'));
    expect(JSON.stringify(node)).toBe('{"@id":"1","b":["x","y"],"c":{"@u":"m","#text":"2"}}');
    expect(order.find('id').toXml()).toBe('<o:id xmlns:o="urn:o">007</o:id>');
  });

  it('hands out nothing that could change it', () => {
    order.children().length = 0;
    order.content().length = 0;
    order.attrs().id = 'changed';
    expect([order.children().length, order.attr('id'), Reflect.ownKeys(order)]).toEqual([2, '7', []]);
  });
});

describe('soapPartsOf', () => {
  const partsOf = (body, version = '1.1') =>
    soapPartsOf(
      parseXml(`<s:Envelope xmlns:s="${SOAP_NAMESPACES[version]}"><s:Body>${body}</s:Body></s:Envelope>`),
    );
  const payloadOf = (...parts) => new XmlNode(partsOf(...parts).payload);

  it('knows an envelope by its namespace', () => {
    expect(partsOf(' ', '1.2')).toMatchObject({ version: '1.2', header: undefined, payload: undefined });
    expect(soapPartsOf(parseXml('<Envelope><Body/></Envelope>'))).toBeUndefined();
  });

  it('puts multiRef values in their places', () => {
    const values = '<multiRef id="a"><n href="#b"/></multiRef><multiRef id="b">5</multiRef>';
    expect(payloadOf(`<op><x href="#a"/><y href="#b"/></op>${values}`).findAll('//*').map(String)).toEqual([
      '5',
      '5',
      '5',
    ]);
    const enc = 'xmlns:e="http://www.w3.org/2003/05/soap-encoding"';
    expect(payloadOf(`<op><x ${enc} e:ref="a"/></op><v ${enc} e:id="a">6</v>`, '1.2').text('x')).toBe('6');
  });

  it('leaves cyclic and dangling references', () => {
    const payload = payloadOf('<op><x href="#a"/><y href="#none"/></op><v id="a"><self href="#a"/></v>');
    expect([payload.text('x/self/@href'), payload.text('y/@href')]).toEqual(['#a', '#none']);
  });

  it('stops expanding references that multiply', () => {
    const level = (_, n) => `<v id="n${n}">${`<r href="#n${n + 1}"/>`.repeat(10)}</v>`;
    const payload = payloadOf(`<op><r href="#n0"/></op>${Array.from({ length: 30 }, level).join('')}`);
    expect(payload.findAll('//r').length).toBeLessThan(600_000);
  });
});
