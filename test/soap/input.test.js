import { join } from 'node:path';
import { expect, it } from 'vitest';
import { envelope, fixture, out, serveFiles, serveIn, soapCall, wsdlAround } from './soap-calls.js';

const ROOT = join(import.meta.dirname, 'fixtures');
const declare = `xmlns="urn:t" xmlns:t="urn:t" xmlns:x="urn:x" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
  xmlns:xsd="http://www.w3.org/2001/XMLSchema" xmlns:enc="http://schemas.xmlsoap.org/soap/encoding/"`;
const report = `req => reply({ headers: { 'x-seen': JSON.stringify([req.input, req.inputHeaders]) } })`;
const reporter = (wsdl, more) => ({ wsdl: fixture(wsdl), response: report, ...more });

/** `req.input` and `req.inputHeaders` of one call. */
async function seenBy(server, body, options) {
  const { headers, text } = await soapCall(server, body, { declare, ...options });
  if (!headers['x-seen']) throw new Error(text);
  return JSON.parse(headers['x-seen']);
}

const SHAPES = [
  ['<text> a\n&amp; <![CDATA[<b>]]></text><code>\n a  b </code>', { text: ' a\n& <b>', code: 'a b' }],
  ['<text xsi:nil="true"/><code/>', { text: null, code: 'none' }],
  ['<count> +007 </count><id>9007199254740991</id>', { count: 7, id: 9007199254740991 }],
  [
    '<id>9007199254740993</id><amount>12345678901234567890.10</amount>',
    { id: '9007199254740993', amount: '12345678901234567890.10' },
  ],
  [
    '<ratio>1.5E2</ratio><flag>0</flag><day>2025-01-15+02:00</day>',
    { ratio: 150, flag: false, day: '2025-01-15+02:00' },
  ],
  ['<bytes>QUJD\nREVG</bytes><kind>x:name</kind>', { bytes: 'QUJDREVG', kind: '{urn:x}name' }],
  ['<tag>one</tag><numbers><int>1</int></numbers>', { tag: ['one'], numbers: [1] }],
  [
    '<numbers/><price currency="EUR">5.00</price>',
    { numbers: [], price: { '#text': '5.00', currency: 'EUR' } },
  ],
  [
    '<item xsi:type="t:Book"><title>a</title><pages>2</pages></item>',
    { item: { $type: 'Book', title: 'a', pages: 2 } },
  ],
  [
    '<cash>true</cash><tree><size>1</size><twig><size>2</size></twig></tree>',
    { cash: true, tree: { size: 1, twig: { size: 2 } } },
  ],
  ['<free xsi:type="xsd:int">1</free>', { free: { $type: 'int', '#text': 1 } }],
  [
    '<free a="1"><x:b>2</x:b><x:b/></free><x:text>3</x:text>',
    { free: { '@a': '1', '{urn:x}b': ['2', ''] }, '{urn:x}text': '3' },
  ],
  ['<__proto__>1</__proto__>', JSON.parse('{ "__proto__": { "#text": "1" } }')],
];

it('gives each form of the schema as data, which a script can send back as it is', async () => {
  const server = await serveIn(ROOT, [
    reporter('shapes.wsdl', { path: '/' }),
    { path: '/echo', wsdl: fixture('shapes.wsdl'), validateResponses: true, response: 'req => req.input' },
  ]);
  for (const [content, data] of SHAPES) {
    const body = `<Shapes version="2" id="a">${content}</Shapes>`;
    const expected = { version: 2, '@id': 'a', tag: [], ...data };
    expect(await seenBy(server, body)).toEqual([expected, {}]);
    const echo = await soapCall(server, body, { path: '/echo', declare });
    const { headers } = await server.call('/', { body: echo.text, headers: { 'content-type': 'text/xml' } });
    expect(JSON.parse(headers['x-seen'] ?? 'null')?.[0] ?? echo.text).toEqual(expected);
  }
});

it('gives declared headers and several parts, also after a dump and a reload', async () => {
  const server = await (await serveIn(ROOT, reporter('shapes.wsdl'))).restart();
  const session = '<Session><number>7</number></Session>';
  expect(await seenBy(server, '<Shapes/>', { header: `<x:Other/>${session}` })).toEqual([
    { tag: [] },
    { Session: { number: 7 } },
  ]);
  expect(await seenBy(server, `<cash>1</cash>${session}`)).toEqual([
    { first: true, second: { number: 7 } },
    {},
  ]);
});

it('reads encoded arrays and values that stand beside the payload', async () => {
  const server = await serveIn(ROOT, reporter('library.wsdl'));
  const body = `<l:search xmlns:l="urn:library" xmlns="">
      <query href="#q"/><shelves enc:arrayType="xsd:string[1]"><any xsi:type="enc:string">a</any></shelves>
    </l:search>
    <multiRef xmlns="" id="q"><author xsi:nil="true"/><year href="#y"/></multiRef>
    <multiRef xmlns="" id="y" xsi:type="xsd:int">1969</multiRef>`;
  expect((await seenBy(server, body))[0]).toEqual({ query: { author: null, year: 1969 }, shelves: ['a'] });
});

it('loses nothing of a call that breaks the schema, when validation is off', async () => {
  const server = await serveIn(ROOT, reporter('shapes.wsdl', { validate: false }));
  const body =
    '<Shapes><count>many</count><flag>1</flag><flag>no</flag><item><title xmlns="">a</title><odd>1</odd></item></Shapes>';
  expect((await seenBy(server, body))[0]).toEqual({
    count: 'many',
    flag: [true, 'no'],
    item: { title: 'a', '{urn:t}odd': '1' },
    tag: [],
  });
});

it('gives each script its own copy, and outlasts the removal of a mock with the same WSDL', async () => {
  const server = await serveIn(ROOT, [
    {
      name: 'first',
      wsdl: fixture('shapes.wsdl'),
      predicate: 'req => req.input.tag.pop() === "first"',
      response: report,
    },
    reporter('shapes.wsdl', { name: 'second' }),
  ]);
  const tagsSeen = async (tag) => (await seenBy(server, `<Shapes><tag>${tag}</tag></Shapes>`))[0].tag;
  expect(await tagsSeen('first')).toEqual(['first']);
  expect(await tagsSeen('second')).toEqual(['second']);
  expect((await server.control('/api/mocks/first', { method: 'DELETE' })).status).toBe(200);
  expect(await tagsSeen('third')).toEqual(['third']);
});

it('is null without a WSDL, and is not prepared for code that does not name it', async () => {
  const server = await serveIn(ROOT, [
    { path: '/', soap: true, response: report },
    { path: '/unnamed', wsdl: fixture('shapes.wsdl'), response: 'req => req["in" + "put"]' },
  ]);
  expect(await seenBy(server, '<Shapes/>')).toEqual([null, null]);
  const { text } = await soapCall(server, '<Shapes/>', { path: '/unnamed', declare });
  expect(text).toContain('req.input is prepared only for mocks whose code has that word in it');
});

it('sends back values whose pattern wants another spelling, and the content of two wildcards', async () => {
  const restricted = (name, base, pattern) =>
    `<element name="${name}"><simpleType><restriction base="${base}"><pattern value="${pattern}"/></restriction></simpleType></element>`;
  const any = '<any namespace="##other" processContents="lax"/>';
  const content = `<sequence>${restricted('zip', 'int', '[0-9]{5}')}${restricted('flag', 'boolean', '0|1')}${any}${any}</sequence>`;
  const wsdl = wsdlAround(out(content)).replace('element="t:In"', 'element="t:Out"');
  const server = await serveFiles(
    { 'svc.wsdl': wsdl },
    { response: 'req => req.input', validateResponses: true },
  );
  const { data } = await soapCall(
    server,
    '<Out><zip>00420</zip><flag>1</flag><x:a>2</x:a><x:b>3</x:b></Out>',
    { declare },
  );
  expect(data).toEqual({ zip: '00420', flag: '1', a: '2', b: '3' });
});

it("names an MTOM attachment in a handler module's input", async () => {
  const server = await serveIn(ROOT, {
    wsdl: fixture('shapes.wsdl'),
    handlers: fixture('shapes-handlers.js'),
  });
  const include = '<Include xmlns="http://www.w3.org/2004/08/xop/include" href="cid:a%40b"/>';
  const part = (id, type, content) =>
    `--end\r\ncontent-id: <${id}>\r\ncontent-type: ${type}\r\n\r\n${content}\r\n`;
  const root = envelope(`<Shapes><bytes>${include}</bytes></Shapes>`, { declare });
  const { text } = await server.call('/', {
    headers: { 'content-type': 'multipart/related; type="application/xop+xml"; boundary=end' },
    body: `${part('root', 'application/xop+xml; type="text/xml"', root)}${part('a@b', 'text/plain', 'hello')}--end--`,
  });
  expect(text).toContain('>cid:a@b has 5 bytes<');
});
