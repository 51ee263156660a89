import { describe, expect, it } from 'vitest';
import { serve } from '../support/server.js';
import { envelope } from './samples.js';

const SOAP = 'http://schemas.xmlsoap.org/soap/envelope/';

async function answering(response, options) {
  const server = await serve({ response }, options);
  return async (body) => (await server.call('/', { body, headers: { 'content-type': 'text/xml' } })).json;
}

describe('XML in scripts', () => {
  it('finds the payload by namespace, whatever the prefixes and however it is closed', async () => {
    const post = await answering(
      'req => [req.soap.name(), req.soap.namespace(), req.soap.text(), req.soap.children()]',
    );
    for (const body of [
      `<a:Envelope xmlns:a="${SOAP}" xmlns:b="${SOAP}"><b:Body><p:Get xmlns:p="urn:p"></p:Get></b:Body></a:Envelope>`,
      `<Envelope xmlns="${SOAP}"><Body>\n<Get xmlns="urn:p"></Get></Body></Envelope>`,
      envelope('<Get xmlns="urn:p"/>'),
    ]) {
      expect(await post(body)).toEqual(['Get', 'urn:p', '', []]);
    }
  });

  it('gives text exactly', async () => {
    const post = await answering("req => req.xml.findAll('v').map((v) => v.text())");
    const written = [
      '007',
      '1.50',
      '&#233;',
      '&#x1F60A;',
      '&amp;lt;',
      '<![CDATA[<b>&amp;]]>',
      '&lt;'.repeat(50_000),
    ];
    const texts = await post(`<a>${written.map((text) => `<v>${text}</v>`).join('')}</a>`);
    expect(texts).toEqual(['007', '1.50', 'é', '😊', '&lt;', '<b>&amp;', '<'.repeat(50_000)]);
  });

  it("takes the names of Object's own members", async () => {
    const post = await answering('req => [req.xml.name(), req.xml.attrs(), req.xml]');
    expect(
      JSON.stringify(await post('<constructor toString="1"><__proto__>2</__proto__></constructor>')),
    ).toBe('["constructor",{"toString":"1"},{"@toString":"1","__proto__":"2"}]');
  });

  it('reads a 10 MB message of many elements', async () => {
    const post = await answering("req => [req.soap.findAll('item').length]", {
      limits: { scriptMs: 50_000 },
    });
    const item =
      '<item sku="A-1"><name>A widget of the usual kind</name><quantity>1</quantity><price>1.50</price></item>';
    expect(await post(envelope(`<Place>${item.repeat(100_000)}</Place>`))).toEqual([100_000]);
  });
});
