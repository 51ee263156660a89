import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { serve } from '../support/server.js';
import { fixture, serveFiles, soapCall } from './soap-calls.js';

const divide = (content) => `<c:divide xmlns:c="urn:calculator:rpc">${content}</c:divide>`;

describe('rpc/literal', () => {
  it('wraps the parts in an element named for the operation', async () => {
    const response = 'req => ({ remainder: req.soap.text("dividend") % 2, quotient: 3 })';
    const server = await serve({ wsdl: fixture('calculator.wsdl'), response, validateResponses: true });
    const { payload } = await soapCall(server, divide('<dividend>7</dividend><divisor>2</divisor>'));
    expect(payload).toMatchObject({
      name: 'divideResponse',
      namespace: 'urn:calculator:rpc',
      children: [
        { name: 'quotient', namespace: '', children: ['3'] },
        { name: 'remainder', namespace: '', children: ['1'] },
      ],
    });
  });

  it('validates the parts', async () => {
    const server = await serve({ wsdl: fixture('calculator.wsdl') });
    const reply = await soapCall(server, divide('<dividend>seven</dividend><divisor>2</divisor>'));
    expect(reply.data.faultstring).toMatch(/divide\/dividend.*'seven'.*xs:int/);
  });

  it("takes the wrapper in the WSDL's own namespace too, and in no other", async () => {
    const server = await serve({ wsdl: fixture('calculator.wsdl') });
    const call = (namespace, divisor) =>
      soapCall(
        server,
        `<c:divide xmlns:c="${namespace}"><dividend>7</dividend><divisor>${divisor}</divisor></c:divide>`,
      );
    expect((await call('urn:calculator', 2)).status).toBe(200);
    expect((await call('urn:calculator', 'x')).data.faultstring).toContain('/divide/divisor');
    expect((await call('urn:other', 2)).data.faultstring).toContain('must hold {urn:calculator:rpc}divide');
  });

  it('tells overloads apart by their parameters', async () => {
    const twice = (text, from, to, change) =>
      text.replace(new RegExp(`${from}[^]*?${to}`), (found) => found + change(found));
    let wsdl = readFileSync(fixture('calculator.wsdl'), 'utf8');
    wsdl = twice(wsdl, '<operation name="divide"><input', '</operation>', (found) =>
      found.replaceAll('Divide', 'Half'),
    );
    wsdl = twice(wsdl, '<operation name="divide">\\s+<soap', '</operation>', (found) => found);
    wsdl = wsdl.replace(
      '<portType',
      '<message name="HalfIn"><part name="whole" type="xsd:int"/></message><message name="HalfOut"><part name="half" type="xsd:int"/></message><portType',
    );
    const server = await serveFiles({ 'svc.wsdl': wsdl }, { validateResponses: true });
    expect(Object.keys((await soapCall(server, divide('<whole>8</whole>'))).data)).toEqual(['half']);
    expect((await soapCall(server, divide('<whole>x</whole>'))).data.faultstring).toContain(
      '/divide/whole: expected a whole number',
    );
    expect(
      (await soapCall(server, divide('<dividend>7</dividend><divisor>2</divisor>'))).data,
    ).toHaveProperty('quotient');
  });
});

describe('rpc/encoded', () => {
  const declare =
    'xmlns:l="urn:library" xmlns:enc="http://schemas.xmlsoap.org/soap/encoding/" xmlns:xsd="http://www.w3.org/2001/XMLSchema"';
  const search = (year = '1969') =>
    '<l:search><query href="#id0"/><shelves enc:arrayType="xsd:string[2]"><s>a</s><s href="#id2"/></shelves></l:search>' +
    `<multiRef id="id0" enc:root="0"><year href="#id1"/><author>Le Guin</author></multiRef>` +
    `<multiRef id="id1">${year}</multiRef><multiRef id="id2">b</multiRef>`;
  const library = (more) => serve({ wsdl: fixture('library.wsdl'), validateResponses: true, ...more });

  it('gives a sample with typed values and arrays', async () => {
    const { data } = await soapCall(await library(), search(), { declare });
    expect(data['@encodingStyle']).toBe('http://schemas.xmlsoap.org/soap/encoding/');
    expect(data.searchReturn).toMatchObject({ '@type': 'impl:ArrayOfBook', '@arrayType': 'impl:Book[2]' });
    expect(data.searchReturn.item[0].year).toEqual({ '@type': 'xsd:int', '#text': '2025' });
  });

  it('shows scripts the values behind multiRef, and writes their lists as arrays', async () => {
    const response = `req => [{ title: req.soap.text('query/author'), year: req.soap.text('query/year'),
      tags: req.soap.find('shelves').children().map(shelf => shelf.text()) }, { title: 'x', year: 1 }]`;
    const [first, second] = (await soapCall(await library({ response }), search(), { declare })).data
      .searchReturn.item;
    expect(first).toMatchObject({
      title: { '#text': 'Le Guin' },
      year: { '#text': '1969' },
      tags: { '@arrayType': 'xsd:string[2]', item: [{ '#text': 'a' }, { '#text': 'b' }] },
    });
    expect(second.tags).toEqual({ '@nil': 'true' });
  });

  it.each([
    [search('soon'), '/search/query/year: expected a whole number, got "soon"'],
    [search().replace('id="id1"', 'id="other"'), '/search/query/year: no element has the id of "#id1"'],
    ['<l:search><query><year>1</year></query></l:search>', '/search: the element shelves is missing'],
    [
      '<l:search><query><year>1</year><isbn/></query><shelves/></l:search>',
      '/search/query/isbn: this element is not expected',
    ],
  ])('refuses invalid call %#', async (body, reason) => {
    expect((await soapCall(await library(), body, { declare })).data.faultstring).toContain(reason);
  });
});
