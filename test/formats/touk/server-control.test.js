import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { childElements } from '../../../src/xml/element.js';
import { parseXml } from '../../../src/xml/parse-xml.js';
import { XmlNode } from '../../../src/xml/xml-node.js';
import { fixture, getSecurely, identity } from '../../server/tls/fixtures.js';
import { folderWith, serve } from '../../support/server.js';
import { envelope, exceptionOf, REQUEST_NAMESPACE, serveTouk } from './touk-client.js';

const COUNT_XSD = `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" targetNamespace="urn:c">
  <xs:element name="count" type="xs:int"/>
</xs:schema>`;

const eventsOf = ({ text }) => new XmlNode(parseXml(text)).findAll('mockEvent');
const pairsOf = (node, path) => node.findAll(path).map((each) => [each.attr('name'), each.text()]);

describe('addMock', () => {
  it('serves POST on the path and below it, and echoes other calls in a 404', async () => {
    const server = await serveTouk();
    const added = await server.tryAdd({
      path: 'orders',
      predicate: "{ it.text != 'no' }",
      response: "{ 'ok' }",
    });
    expect(added.status).toBe(200);
    expect(parseXml(added.text)).toMatchObject({
      name: 'mockAdded',
      namespace: 'http://touk.pl/mockserver/api/response',
    });
    expect(await server.post('/orders/15/lines')).toMatchObject({ status: 200, text: 'ok' });
    expect(await server.post('/orders', 'no')).toMatchObject({ status: 404, text: 'no' });
    expect(await server.call('/orders', { method: 'PUT', body: '<a/>' })).toMatchObject({
      status: 404,
      text: '<a/>',
    });
  });

  it('tries only the mocks on the longest path', async () => {
    const server = await serveTouk();
    await server.addMock({ name: 'root', path: '/', response: "{ 'root' }" });
    await server.addMock({ name: 'deep', path: '/a/b', predicate: '{ false }' });
    expect((await server.post('/a/c')).text).toBe('root');
    expect((await server.post('/a/b/c')).status).toBe(404);
  });

  it('takes a colon or star in a path as itself', async () => {
    const server = await serveTouk();
    await server.addMock({ path: 'v/:id/*' });
    expect([(await server.post('/v/:id/*')).status, (await server.post('/v/1/x')).status]).toEqual([
      200, 404,
    ]);
    expect(await server.list()).toMatchObject([{ path: 'v/:id/*' }]);
  });

  it.each([
    ['ANY_METHOD', 'DELETE'],
    ['OPTION', 'OPTIONS'],
    ['PATCH', 'PATCH'],
    ['TRACE', 'TRACE'],
    ['HEAD', 'HEAD'],
  ])('serves the method %s', async (method, sent) => {
    const server = await serveTouk();
    await server.addMock({ method, statusCode: 201 });
    expect(await server.call('/a', { method: sent })).toMatchObject({ status: 201, text: '' });
  });

  it('takes TypeScript functions too', async () => {
    const server = await serveTouk();
    await server.addMock({
      predicate: '(req: Request) => req.json.n > 1',
      response: 'req => ({ n: req.json.n })',
    });
    expect((await server.post('/a', '{"n":2}')).json).toEqual({ n: 2 });
  });

  it("wraps a SOAP response in TouK's envelope, with 200 even for a Fault or for nothing", async () => {
    const server = await serveTouk();
    await server.addMock({
      soap: true,
      response: '{ "<soap-env:Fault><wsa:To>${it.soap.name()}</wsa:To></soap-env:Fault>" }',
    });
    await server.addMock({ name: 'empty', path: 'empty', soap: true });
    const fault = await server.post('/a', envelope('<ask/>'));
    const to = new XmlNode(parseXml(fault.text)).find('Body/Fault/To');
    expect([fault.status, to.text(), to.namespace()]).toEqual([
      200,
      'ask',
      'http://schemas.xmlsoap.org/ws/2004/08/addressing',
    ]);
    const empty = await server.post('/empty', 'not XML');
    expect([empty.status, new XmlNode(parseXml(empty.text)).find('Body').text()]).toEqual([200, '']);
  });

  it('lets cyclic mocks take turns, and a used-up one keep its history', async () => {
    const server = await serveTouk();
    await server.addMock({ name: 'once', maxUses: 1, response: "{ 'o' }" });
    await server.addMock({ name: 'x', maxUses: 2, cyclic: true, response: "{ 'x' }" });
    await server.addMock({ name: 'y', maxUses: 1, cyclic: true, response: "{ 'y' }" });
    let answers = '';
    for (let call = 0; call < 7; call++) answers += (await server.post('/a')).text;
    expect(answers).toBe('oxxyxxy');
    expect(eventsOf(await server.command('peekMock', { name: 'once' }))).toHaveLength(1);
  });

  it.each([
    ['plain', false, (count) => `<count xmlns="urn:c">${count}</count>`],
    ['SOAP', true, (count) => envelope(`<c:count>${count}</c:count>`, 'xmlns:c="urn:c"')],
  ])("validates a %s body, and records the validator's message", async (_, soap, body) => {
    const server = await serveTouk({ root: folderWith({ 'schemas/count.xsd': COUNT_XSD }) });
    await server.addMock({ schema: 'count.xsd', soap });
    expect((await server.post('/a', body(1))).status).toBe(200);
    const { status, text } = await server.post('/a', body('many'));
    expect(status).toBe(400);
    expect(text).toMatch(/^line 1, .*'many' is not a valid value.*\.$/);
    const events = eventsOf(await server.command('peekMock', { name: 'a' }));
    expect(events.map((event) => event.text('response/statusCode'))).toEqual(['200', '400']);
    expect(await server.list()).toMatchObject([{ schema: 'count.xsd' }]);
  });

  it("speaks of a value outside an enumeration in Xerces's words", async () => {
    const schema = `<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="size"><simpleType>
      <restriction base="string"><enumeration value="S"/><enumeration value="M"/></restriction>
    </simpleType></element></schema>`;
    const server = await serveTouk({ root: folderWith({ 'size.xsd': schema }) });
    await server.addMock({ schema: 'size.xsd' });
    expect((await server.post('/a', '<size>XL</size>')).text).toContain(
      "cvc-enumeration-valid: Value 'XL' is not facet-valid with respect to enumeration '[S, M]'. It must be a value from the enumeration.",
    );
  });

  it.each([
    ['qualified', ''],
    ['unqualified', ' xmlns=""'],
  ])('serves mutual TLS from key stores, with %s children', async (_, reset) => {
    const server = await serveTouk({ root: fixture('') });
    const children = Object.entries({
      keystorePath: fixture('server.jks'),
      keystorePassword: 'secret',
      keyPassword: 'key-secret',
      truststorePath: 'trust.jks',
      truststorePassword: 'secret',
      requireClientAuth: true,
    }).map(([key, value]) => `<${key}${reset}>${value}</${key}>`);
    await server.addMock(
      { port: 0, path: '', method: 'GET', response: "{ 'safe' }" },
      `<https>${children.join('')}</https>`,
    );
    const [{ port }] = await server.list();
    expect(await getSecurely(port, identity('client'))).toBe('safe');
    await expect(getSecurely(port)).rejects.toThrow(/certificate required|hang up|ECONNRESET/);
  });
});

describe('failures', () => {
  it("have TouK's exact texts, and change nothing", async () => {
    const folder = folderWith({ 'root/bad.xsd': '<a/>', 'outside.xsd': COUNT_XSD });
    const server = await serveTouk({ root: join(folder, 'root') });
    await server.addMock({ name: 'taken' });
    const invalidSchema = 'mock request schema is invalid schema';
    for (const [reply, expected] of [
      [server.tryAdd({ name: 'taken', maxUses: 0 }), 'mock already registered'],
      [server.tryAdd({ name: '' }), 'Mock name must be given'],
      [server.tryAdd({ name: undefined }), 'Mock name must be given'],
      [server.tryAdd({ maxUses: 0 }), 'cannot set maxUses to 0'],
      [server.tryAdd({ schema: 'missing.xsd' }), invalidSchema],
      [server.tryAdd({ schema: 'bad.xsd' }), invalidSchema],
      [server.tryAdd({ schema: '../outside.xsd' }), invalidSchema],
      [server.tryAdd({ predicate: '{ System . exit (1) }' }), 'System.exit is forbidden'],
      [server.command('peekMock', { name: 'a' }), 'mock not registered'],
      [server.command('removeMock', { name: 'a' }), 'mock not registered'],
      [server.command('resetMocks', {}), 'Unknown request'],
      [server.control('/serverControl', { method: 'PUT' }), 'Unknown request'],
    ]) {
      expect.soft(exceptionOf(await reply)).toBe(expected);
    }
    expect(await server.list()).toMatchObject([{ name: 'taken' }]);
  });

  it('say what else is wrong', async () => {
    const server = await serveTouk({ root: folderWith() });
    const raw = (body) => server.control('/serverControl', { body });
    for (const [reply, expected] of [
      [server.tryAdd({ port: -1 }), /port: -1 is out of range/],
      [server.tryAdd({ port: server.controlPort }), /control/],
      [server.tryAdd({ port: undefined }), /port must be given/],
      [server.tryAdd({ port: '80a' }), /port must be a whole number, not "80a"/],
      [server.tryAdd({ method: 'FETCH' }), /method must be one of POST/],
      [server.tryAdd({ soap: 'maybe' }), /soap must be true or false/],
      [server.tryAdd({ statusKode: 200 }), /did you mean "statusCode"/],
      [server.tryAdd({}, '<path>b</path>'), /path is given twice/],
      [server.tryAdd({}, "<response>{ '<a/>' }</response>"), /response holds the element <a>/],
      [server.tryAdd({}, '<imports alias="A"/>'), /fullClassName/],
      [
        server.tryAdd({}, `<https><keystorePath>${fixture('server.jks')}</keystorePath></https>`),
        /outside the root/,
      ],
      [raw(`<addMock xmlns="${REQUEST_NAMESPACE}">\n<name>`), /^line \d, column \d+: /],
      [raw('<!DOCTYPE a><addMock/>'), /DOCTYPE/],
      [raw(''), /^line 1/],
    ]) {
      expect.soft(exceptionOf(await reply)).toMatch(expected);
    }
    expect(await server.list()).toEqual([]);
  });

  it('let only one of two rivals have a name', async () => {
    const server = await serveTouk();
    const replies = await Promise.all([
      server.tryAdd({ response: '{ 1 }' }),
      server.tryAdd({ response: '{ 2 }' }),
    ]);
    expect(replies.filter(({ status }) => status !== 200).map(exceptionOf)).toEqual([
      'mock already registered',
    ]);
  });
});

describe('reports', () => {
  it('show each call, and peeking keeps the mock', async () => {
    const server = await serveTouk();
    await server.addMock({
      statusCode: 202,
      response: "{ '<ż/>' }",
      responseHeaders: "{ ['X-Out': '<1>'] }",
    });
    await server.post('/a/b%20c?id=1&flag', '<a>&amp;\r\n</a>', { 'X-In': ['1', '"2"'] });
    const peeked = await server.command('peekMock', { name: 'a' });
    const [event] = eventsOf(peeked);
    expect(event.text('request/text')).toBe('<a>&amp;\r\n</a>');
    expect(pairsOf(event, 'request/headers/header')).toContainEqual(['x-in', '1,"2"']);
    expect(pairsOf(event, 'request/queryParams/queryParam')).toEqual([
      ['id', '1'],
      ['flag', ''],
    ]);
    expect(event.findAll('request/path/pathPart').map(String)).toEqual(['a', 'b c']);
    expect([event.text('response/statusCode'), event.text('response/text')]).toEqual(['202', '<ż/>']);
    expect(pairsOf(event, 'response/headers/header')).toContainEqual(['X-Out', '<1>']);
    const removed = await server.command('removeMock', { name: 'a' });
    expect(removed.text).toBe(peeked.text.replaceAll('mockPeeked', 'mockRemoved'));
    expect(await server.list()).toEqual([]);
  });

  it('are left out with skipReport, and the mock is still removed', async () => {
    const server = await serveTouk();
    await server.addMock({});
    await server.post('/a');
    const removed = parseXml((await server.command('removeMock', { name: 'a', skipReport: true })).text);
    expect([removed.name, childElements(removed)]).toEqual(['mockRemoved', []]);
    expect((await server.post('/a')).status).toBe(404);
  });

  it('hold nothing of an earlier mock of that name, or without preserveHistory', async () => {
    const server = await serveTouk();
    await server.addMock({});
    await server.post('/a');
    await server.command('removeMock', { name: 'a' });
    await server.addMock({ preserveHistory: false });
    await server.post('/a');
    expect(eventsOf(await server.command('peekMock', { name: 'a' }))).toEqual([]);
  });
});

it('lists TouK and native mocks by name, with their defaults', async () => {
  const server = await serveTouk();
  const predicate = "{ req ->\n  req.text < '&' }";
  await server.addMock({ name: 'b', path: '/x/y', predicate, soap: true, method: 'PUT', statusCode: 204 });
  await server.add({ name: 'a', path: '/users/:id', method: ['GET', 'HEAD'], body: 'hi' });
  const defaults = {
    port: String(server.port),
    predicate: '{ _ -> true }',
    response: "{ _ -> '' }",
    responseHeaders: '{ _ -> [:] }',
    preserveHistory: 'true',
  };
  expect(await server.list()).toEqual([
    { ...defaults, name: 'a', path: 'users/:id', soap: 'false', method: 'ANY_METHOD', statusCode: '200' },
    { ...defaults, name: 'b', path: 'x/y', predicate, soap: 'true', method: 'PUT', statusCode: '204' },
  ]);
});

describe('configuration', () => {
  it('starts an identical server from another folder', async () => {
    const server = await serveTouk({ root: folderWith({ 'count.xsd': COUNT_XSD }) });
    await server.addMock({
      name: 'z z',
      response: `{ "é \\\\ '\${it.text}' \\$" }`,
      maxUses: 2,
      cyclic: true,
    });
    await server.addMock(
      { path: 'checked', schema: 'count.xsd' },
      '<imports alias="A" fullClassName="b.C"/>',
    );
    await server.add(
      '{ "name": "native", "path": "/n", "priority": 2, "body": [1.10, 1234567890123456789012] }',
    );
    const before = [await server.dump('json'), await server.dump('touk')];
    const restarted = await server.restart('touk');
    expect([await restarted.dump('json'), await restarted.dump('touk')]).toEqual(before);
    expect((await restarted.call('/a', { body: 'x' })).text).toBe("é \\ 'x' $");
    expect((await restarted.call('/checked', { body: '<count/>' })).status).toBe(400);
    expect((await restarted.call('/n')).text).toBe('[1.10,1234567890123456789012]');
    expect((await restarted.call('/n/below')).status).toBe(404);
  });

  it('needs no extra key for a mock that TouK could hold', async () => {
    const server = await serveTouk();
    await server.addMock(
      { soap: true, maxUses: 1, predicate: '{ true }' },
      '<imports alias="A" fullClassName="b.C"/>',
    );
    expect(await server.dump('touk')).not.toContain('mockwright=');
  });

  it("serves a file in TouK's own style", async () => {
    const file = String.raw`
greeting {
    port=0
    response='{ req -> \'<hello/>\' }'
    responseHeaders='{ _ -> [lang: "en"] }'
    path='greet'
    predicate='{ req -> req.xml.name() == \'hi\'}'
    name='greeting'
    imports {
        unused='no.such.Class'
    }
}
secure {
    port=0
    path=''
    name='secure'
    method='GET'
    response="{ 'safe' }"
    https={
        keystorePath='${fixture('server.jks')}'
        keystorePassword='secret'
        keyPassword='key-secret'
    }
}`;
    const server = await serve([], { files: [join(folderWith({ 'mocks.config': file }), 'mocks.config')] });
    const [greeting, secure] = server.engine.mocks.definitions();
    expect(await server.call('/greet', { port: greeting.port, body: '<hi/>' })).toMatchObject({
      text: '<hello/>',
      headers: { lang: 'en' },
    });
    expect(await getSecurely(secure.port)).toBe('safe');
  });
});
