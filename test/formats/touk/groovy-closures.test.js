import { describe, expect, it } from 'vitest';
import { COLLECTIONS, JSON_TEXT, LANGUAGE, NUMBERS, ON_JSON, ON_XML, STRINGS, XML } from './groovy-cases.js';
import * as library from './groovy-library-cases.js';
import { envelope, exceptionOf, serveTouk } from './touk-client.js';

// The workers inherit it, and it is the default zone of a Date.
process.env.TZ = 'UTC';

it.each([
  ['statements and operators', LANGUAGE, ''],
  ['numbers', NUMBERS, ''],
  ['strings and patterns', STRINGS, ''],
  ['lists and maps', COLLECTIONS, ''],
  ['XML', ON_XML, XML],
  ['JSON', ON_JSON, JSON_TEXT],
  ...Object.entries(library).map(([name, cases]) => [name, cases, XML]),
])('answers as Groovy does: %s', async (_, cases, body) => {
  const server = await serveTouk();
  await server.add(cases.map(([source], index) => ({ path: `/${index}`, response: `{ req -> ${source} }` })));
  for (const [index, [source, expected]] of cases.entries()) {
    // The second call shows that the first left nothing behind.
    const replies = [await server.post(`/${index}`, body), await server.post(`/${index}`, body)];
    expect
      .soft(
        replies.map(({ text }) => text),
        source,
      )
      .toEqual([expected, expected]);
  }
});

describe('the request', () => {
  it("has TouK's headers, query and path", async () => {
    const server = await serveTouk();
    await server.addMock({ response: `{ "$it.path \${it.headers['x-tag']} $it.query $it.text" }` });
    const { text } = await server.post('/a//15/x%20y?q=1&flag&q=2&s=a+b%21', 'żółć', {
      'X-Tag': ['one', 'two'],
    });
    expect(text).toBe('[a, 15, x y] one,two [q:2, flag:, s:a+b!] żółć');
  });

  it('has null for the views that do not fit the body', async () => {
    const server = await serveTouk();
    await server.addMock({ response: '{ r -> [r.xml?.name(), r.soap?.name(), r.json] }' });
    const bodies = ['<a/>', envelope('<p:b xmlns:p="urn:p"/>'), '[1]', '12', '<a>', '{'];
    const replies = await Promise.all(bodies.map((body) => server.post('/a', body)));
    expect(replies.map(({ text }) => text)).toEqual([
      '[a, null, null]',
      '[Envelope, b, null]',
      '[null, null, [1]]',
      ...Array(3).fill('[null, null, null]'),
    ]);
  });

  it('leads from the SOAP payload back to its envelope', async () => {
    const server = await serveTouk();
    await server.addMock({ response: '{ it.soap.parent().parent().name() }' });
    expect((await server.post('/a', envelope(' <b/>'))).text).toBe('Envelope');
  });

  it('keeps the digits and the key order of JSON', async () => {
    const server = await serveTouk();
    await server.addMock({ response: '{ JsonOutput.toJson(it.json) }' });
    const body = '{"z":1234567890123456789012,"2":1.10,"1":[{},[],"a\\"b",-5],"__proto__":null}';
    expect((await server.post('/a', body)).text).toBe(body);
  });

  it('is not changed for the next mock by a predicate', async () => {
    const server = await serveTouk();
    await server.addMock({ name: 'first', predicate: '{ it.json.n = 2; it.path << 1; false }' });
    await server.addMock({ predicate: '{ it.json.n == 1 }', response: '{ "$it.json $it.path" }' });
    expect((await server.post('/a', '{"n":1}')).text).toBe('[n:1] [a]');
  });
});

it('matches by Groovy truth, and passes over a predicate that throws', async () => {
  const server = await serveTouk();
  await server.addMock({ name: 'throws', predicate: "{ it.xml.name() == 'x' }", response: "{ 'xml' }" });
  await server.addMock({ name: 'list', predicate: '{ it.json }', response: "{ 'some' }" });
  await server.addMock({ predicate: '{ _ -> true }', response: "{ _ -> 'rest' }" });
  const replies = await Promise.all(['<x/>', '[1]', '[]'].map((body) => server.post('/a', body)));
  expect(replies.map(({ text }) => text)).toEqual(['xml', 'some', 'rest']);
});

it('sends the headers of a map', async () => {
  const server = await serveTouk();
  await server.addMock({
    responseHeaders: `{ req -> ['Root-Name': "\${req.xml.name()}", n: 1.50, id: req.xml.@id] }`,
  });
  const { headers } = await server.post('/a', '<ask id="7"/>');
  expect(headers).toMatchObject({ 'root-name': 'ask', n: '1.50', id: '7' });
});

it('reads closures of several lines, and names the line that fails', async () => {
  const server = await serveTouk();
  const response = [
    '{ req ->',
    '  // Each line of the order.',
    '  def lines = req.xml.line',
    '    .findAll { it.@sku != "" &&',
    '      it.text() }',
    '    .collect { """<l>${',
    '      it.text().toInteger() }</l>""" }',
    '  if (!lines) {',
    "    return '<none/>'",
    '  }',
    '  else lines.join("")',
    '}',
  ].join('\r\n');
  await server.addMock({ response });
  expect((await server.post('/a', '<o><line sku="a">07</line><line>8</line></o>')).text).toBe('<l>7</l>');
  expect((await server.post('/a', '<o/>')).text).toBe('<none/>');
  const failed = await server.post('/a', '<o><line sku="a">seven</line></o>');
  expect(failed.status).toBe(500);
  expect(failed.text).toMatch(/line 7\b/);
  expect(failed.text).toContain('NumberFormatException: For input string');
});

it('lets a script use an alias of a supported class, and refuses one of any other', async () => {
  const server = await serveTouk();
  const imports =
    '<imports alias="X" fullClassName="javax.xml.XMLConstants"/><imports alias="Y" fullClassName="org.example.Y"/>';
  expect(exceptionOf(await server.tryAdd({ response: '{\n Y.id() }' }, imports))).toMatch(
    /response: the Java class org\.example\.Y .*line 2, column 2/,
  );
  await server.addMock({ response: '{ X.XML_NS_PREFIX }' }, imports);
  expect((await server.post('/a')).text).toBe('xml');
});

it("gives a closure no way to JavaScript's objects", async () => {
  const server = await serveTouk();
  const reaches = ["''.constructor", "({ 1 })['constructor']", "it['native']", "it.path['__proto__']"];
  await server.add(reaches.map((source, index) => ({ path: `/${index}`, response: `{ ${source} }` })));
  for (const index of reaches.keys()) {
    expect((await server.post(`/${index}`)).text).toContain('cannot get the property');
  }
});

it('turns what a response sleeps into its delay, and holds no worker meanwhile', async () => {
  const server = await serveTouk({ limits: { scriptMs: 200 } });
  await server.addMock({
    response: `{ def start = System.currentTimeMillis()
      if (it.text) { sleep 150; Thread.sleep(250L) }
      System.currentTimeMillis() - start >= 400 }`,
  });
  const start = performance.now();
  const slow = server.post('/a', 'slow');
  expect((await Promise.race([slow, server.post('/a')])).text).toBe('false');
  expect((await slow).text).toBe('true');
  expect(performance.now() - start).toBeGreaterThan(395);
  expect((await server.post('/a')).text).toBe('false');
});

it('names the line of an exception that nothing catches, and lets no catch hide a limit of ours', async () => {
  const server = await serveTouk();
  await server.add([
    {
      path: '/thrown',
      response: "{\n try {\n throw new IllegalStateException('sold out')\n } finally { 1 } }",
    },
    { path: '/limit', response: "{ try { 'a'.getBytes('UTF-16') } catch (Throwable t) { 'caught' } }" },
  ]);
  expect((await server.post('/thrown')).text).toContain('line 3: IllegalStateException: sold out');
  expect((await server.post('/limit')).text).toContain('the charset UTF-16 is not supported');
});

it('stops an endless loop, and keeps serving', async () => {
  const server = await serveTouk({ limits: { scriptMs: 500 } });
  await server.addMock({ response: "{ while (it.text) {}; 'done' }" });
  expect((await server.post('/a', 'spin')).status).toBe(500);
  expect((await server.post('/a')).text).toBe('done');
});

it("runs Java's set operations, flags and possessive quantifiers", async () => {
  const server = await serveTouk();
  await server.addMock({
    response: String.raw`{ it.text.replaceAll(/(?x) ([a-z&&[^b]]++) \h ((?iu)ż\p{IsGreek})/, '$2-$1') }`,
  });
  expect((await server.post('/a', 'bac Żα')).text).toBe('bŻα-ac');
});
