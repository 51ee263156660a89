import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { folderWith, serve } from '../support/server.js';
import { describedApi } from './openapi.js';

const namesOn = async (server) => (await server.control('/api/mocks')).json.map(({ name }) => name);

describe('adding', () => {
  test('an object is answered with an object, and an array with an array', async () => {
    const server = await serve();
    const one = await server.control('/api/mocks', { json: { name: 'a/b ż', path: '/a', body: 'A' } });
    expect([one.status, one.json]).toEqual([
      201,
      { name: 'a/b ż', path: '/a', body: 'A', port: server.port },
    ]);
    expect((await server.control(one.headers.location)).json).toEqual(one.json);
    const [stored] = await server.add([{ port: 0, body: 'B' }]);
    expect((await server.call('/', { port: stored.port })).text).toBe('B');
    expect((await server.control(`/api/mocks?port=${stored.port}`)).json).toEqual([stored]);
  });

  test('every fault is listed at its line, and nothing is added', async () => {
    const server = await serve();
    const body = '- path: /good\n- name: b\n  statuscode: 200\n- name: c\n  response: "req => {"\n';
    const { status, json } = await describedApi(server)('POST', '/api/mocks', undefined, { body });
    expect(status).toBe(400);
    expect(json.errors).toMatchObject([
      { mock: 'b', field: 'statuscode', line: 3, message: expect.stringContaining('statusCode') },
      { mock: 'c', field: 'response', line: 5 },
    ]);
    expect(await namesOn(server)).toEqual([]);
  });

  test('a taken name is a conflict', async () => {
    const server = await serve({ name: 'a' });
    expect((await describedApi(server)('POST', '/api/mocks', [{ name: 'b' }, { name: 'a' }])).status).toBe(
      409,
    );
    expect(await namesOn(server)).toEqual(['a']);
  });

  const json = '{"name":"é","body":"x"}';
  test.each([
    ['JSON sent as a form', json, { 'content-type': 'application/x-www-form-urlencoded' }],
    ['JSON with a byte-order mark', `\ufeff${json}`, {}],
    ['UTF-16', Buffer.from(`\ufeff${json}`, 'utf16le'), {}],
    ['Latin-1', Buffer.from(json, 'latin1'), { 'content-type': 'application/json; charset=iso-8859-1' }],
    ['gzip', gzipSync(json), { 'content-encoding': 'gzip' }],
    ['YAML', 'name: é\r\nbody: x\r\n', { 'content-type': 'application/yaml' }],
    ['a whole file', 'version: 1\nmocks:\n  - name: é\n', {}],
  ])('takes %s', async (_kind, body, headers) => {
    const server = await serve();
    expect((await server.control('/api/mocks', { body, headers })).status).toBe(201);
    expect(await namesOn(server)).toEqual(['é']);
  });

  test.each([
    ['no body', '', /empty/],
    ['broken JSON', '{"body": undefined}', /line 1:10: not valid JSON/],
    ['a cut body', '[{"path": "/a"}', /not valid JSON/],
    ['a repeated key', '{"path":"/a","path":"/b"}', /"path" appears twice/],
    ['YAML indented with a tab', 'body:\n\ta: 1', /line 2:1: .*indent with spaces/],
    ['an unquoted script', 'path: /a\nresponse: req => ({ id: 1 })', /line 2:1: .*block scalar/],
    ['a number', '7', /got 7/],
    ['null', 'null', /null/],
    ['a null item', '[null]', /got null/],
    ['two documents', 'path: /a\n---\npath: /b\n', /several YAML documents/],
    ['bytes that are not UTF-8', Buffer.from('{"name":"\xe9"}', 'latin1'), /not UTF-8/],
    ['endless nesting', `{"body":${'['.repeat(20_000)}${']'.repeat(20_000)}}`, /nested/],
    ['a __proto__ field', '{"__proto__":{"path":"/a"}}', /__proto__/],
  ])('refuses %s', async (_kind, body, reason) => {
    const server = await serve();
    const reply = await describedApi(server)('POST', '/api/mocks', undefined, { body });
    expect([reply.status, reply.json.detail]).toEqual([400, expect.stringMatching(reason)]);
    expect(await namesOn(server)).toEqual([]);
  });

  test('refuses a body over the limit, also once it is decompressed', async () => {
    const server = await serve([], { limits: { bodyBytes: 1000 } });
    const body = JSON.stringify({ body: 'x'.repeat(2000) });
    expect((await server.control('/api/mocks', { body })).status).toBe(413);
    const headers = { 'content-encoding': 'gzip' };
    expect((await server.control('/api/mocks', { body: gzipSync(body), headers })).status).toBe(413);
  });

  test('digits survive in the response, the journal, the listing and both dumps', async () => {
    const body = '{"id":1234567890123456789012,"price":1.10}';
    const server = await serve(`{"name":"a","body":${body}}`);
    expect((await server.call('/')).text).toBe(body);
    expect((await server.calls())[0].response.body).toBe(body);
    expect((await server.control('/api/mocks/a')).text.replace(/\s/g, '')).toContain(body);
    const restarted = await (await server.restart('json')).restart('yaml');
    expect((await restarted.call('/')).text).toBe(body);
  });

  test('a __proto__ key in a body is data', async () => {
    const server = await serve('{"body":{"__proto__":{"polluted":1}}}');
    expect((await server.call('/')).text).toBe('{"__proto__":{"polluted":1}}');
    expect({}.polluted).toBeUndefined();
  });

  test('files must lie in the root folder, on every route that takes a mock', async () => {
    const folder = folderWith({ 'root/in.txt': 'in', 'out.txt': 'out' });
    const server = await serve({ name: 'a', bodyFile: 'in.txt' }, { root: join(folder, 'root') });
    const mock = { bodyFile: '../out.txt' };
    for (const [method, path, json] of [
      ['POST', '/api/mocks', mock],
      ['POST', '/api/mocks', { mocks: [mock] }],
      ['PUT', '/api/mocks/a', mock],
      ['POST', '/api/try', { mock }],
      ['PUT', '/api/configuration', { mocks: [mock] }],
      ['POST', '/api/verify', { match: { jsonSchema: '../out.txt' } }],
    ]) {
      expect((await server.control(path, { method, json })).json.detail).toContain('outside the root');
    }
    expect((await server.call('/')).text).toBe('in');
  });
});

describe('editing and removing', () => {
  test.each(['json', 'yaml'])(
    'what GET gives as %s can be PUT back, with files outside the root',
    async (format) => {
      const folder = folderWith({ 'm.yaml': 'mocks: [{ name: a, port: 0, bodyFile: b.txt }]', 'b.txt': 'B' });
      const server = await serve([], { files: [join(folder, 'm.yaml')], root: folderWith() });
      const before = await server.dump();
      for (const path of ['/api/mocks/a', '/api/configuration']) {
        const { text } = await server.control(`${path}?format=${format}`);
        expect((await server.control(path, { method: 'PUT', body: text })).status).toBe(200);
        expect(await server.dump()).toBe(before);
      }
    },
  );

  test('an edit keeps the place and the count, even under a new name', async () => {
    const server = await serve([{ name: 'a' }, { name: 'b' }]);
    const api = describedApi(server);
    await server.call('/');
    await api('PUT', '/api/mocks/a', { name: 'c', body: 'C' });
    expect((await server.call('/')).text).toBe('C');
    expect((await api('GET', '/api/mocks/c/calls')).json.total).toBe(2);
    expect((await api('PUT', '/api/mocks/c', { name: 'b' })).status).toBe(409);
    expect((await api('PUT', '/api/mocks/c', { statusCode: 'x' })).status).toBe(400);
    expect(await namesOn(server)).toEqual(['c', 'b']);
  });

  test('removing gives the report, with the calls that were dropped', async () => {
    const server = await serve({ name: 'a' }, { limits: { journalEntries: 2 } });
    for (const path of ['/1', '/2', '/3']) await server.call(path);
    const { json } = await server.control('/api/mocks/a', { method: 'DELETE' });
    expect(json).toMatchObject({ total: 3, dropped: 1, calls: [{ request: { url: '/2' } }, { mock: 'a' }] });
    expect((await server.call('/')).status).toBe(404);
  });

  test.each([
    ['GET', '', undefined],
    ['PUT', '', {}],
    ['DELETE', '', undefined],
    ['GET', '/calls', undefined],
    ['GET', '/status', undefined],
  ])('%s of a missing mock%s is a 404', async (method, rest, json) => {
    const reply = await describedApi(await serve())(method, `/api/mocks/%zz${rest}`, json);
    expect([reply.status, reply.json.detail]).toEqual([404, expect.stringContaining('"%zz"')]);
  });
});

test('the status gives hits, uses left, expiry and file', async () => {
  const file = join(folderWith({ 'm.yaml': 'mocks: [{ name: filed, path: /f }]' }), 'm.yaml');
  const server = await serve(
    [
      { name: 'twice', path: '/t', maxUses: 2 },
      { name: 'round', path: '/r', maxUses: 2, cyclic: true },
      { name: 'brief', path: '/b', ttl: 1 },
    ],
    { files: [file] },
  );
  for (const path of ['/t', '/t', '/t', '/r', '/r', '/r']) await server.call(path);
  expect((await server.control('/api/status')).json.mocks).toMatchObject([
    {
      name: 'filed',
      hits: 0,
      usesLeft: null,
      expired: false,
      origin: server.url,
      file: expect.stringMatching(/m.yaml$/),
    },
    { name: 'twice', hits: 2, usesLeft: 0 },
    { name: 'round', hits: 3, usesLeft: 1 },
    { name: 'brief', expired: true },
  ]);
});

describe('configuration', () => {
  test('is JSON unless YAML is asked for', async () => {
    const server = await serve({ name: 'a' });
    const typeFor = async (accept) =>
      (await server.control('/api/configuration', { headers: { accept } })).headers['content-type'];
    expect(await typeFor('*/*')).toBe('application/json');
    expect(await typeFor('text/html')).toBe('application/json');
    expect(await typeFor('text/yaml')).toBe('application/yaml');
  });

  test('POST adds and PUT replaces, in any format', async () => {
    const server = await serve({ name: 'a', path: '/a' });
    const touk = await server.dump('touk');
    await server.control('/api/configuration', { body: 'mocks: [{ name: b }]' });
    expect(await namesOn(server)).toEqual(['a', 'b']);
    await server.control('/api/configuration', { method: 'PUT', body: touk });
    expect(await namesOn(server)).toEqual(['a']);
  });

  test.each([[''], ['mocks: [{ name: b, port: x }]'], ['{"colour": "red"}'], ['mocks: [']])(
    'the file %j is refused by its name, and the mocks stay',
    async (body) => {
      const server = await serve({ name: 'a' });
      const reply = await server.control('/api/configuration?name=up.yaml', { method: 'PUT', body });
      expect([reply.status, reply.json.errors[0].file]).toEqual([400, 'up.yaml']);
      expect(await namesOn(server)).toEqual(['a']);
    },
  );
});
