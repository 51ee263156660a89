import { once } from 'node:events';
import { existsSync, readdirSync, symlinkSync } from 'node:fs';
import { connect } from 'node:http2';
import { request } from 'node:https';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { runCli } from '../../support/cli.js';
import { serve } from '../../support/server.js';
import { converted, faultsOf, folderOf, restarted, standIn } from '../stand-in.js';
import { startTarget } from './suites.js';

const stub = (url, response) => ({ request: { url }, response });
const wireMock = (files, settings, options) => {
  const rootDir = folderOf(files);
  return standIn('wiremock', { compatSettings: { rootDir, ...settings }, ...options }).then((server) => ({
    ...server,
    rootDir,
    add: (json) => server.admin('/__admin/mappings', { method: 'POST', json }),
  }));
};

describe('a folder', () => {
  it('becomes plain mocks where it has no template', async () => {
    const mapping = {
      id: '11111111-1111-1111-1111-111111111111',
      priority: 1,
      request: { method: 'GET', urlPathTemplate: '/users/{id}', queryParameters: { q: { equalTo: 'a' } } },
      response: { jsonBody: { a: 1 }, transformers: ['response-template'] },
    };
    const { parse } = await import('yaml');
    expect(parse(await converted(folderOf({ 'mappings/user.json': mapping }))).mocks).toEqual([
      {
        name: 'user',
        priority: 4,
        method: 'GET',
        path: '/users/:id',
        match: { query: { q: 'a' } },
        headers: { 'Matched-Stub-Id': mapping.id, 'Content-Type': null },
        body: { a: 1 },
      },
    ]);
  });

  it("is told from another tool's, and found inside one", async () => {
    const root = folderOf({
      'a/mappings/one.json': { request: { method: 'GET', path: '/mmock' }, response: { statusCode: 201 } },
      'a/native.yaml': 'mocks: [{ path: /native, statusCode: 202 }]',
      'b/mappings/one.json': stub('/wiremock', { status: 203 }),
      'b/mappings/sub/one.json': { request: { method: 'PUT' }, response: { body: 'a' } },
    });
    const server = await serve([], { files: [root], root });
    const calls = [['/mmock'], ['/native'], ['/wiremock'], ['/', { method: 'PUT' }]];
    const replies = await Promise.all(calls.map((call) => server.call(...call)));
    expect(replies.map(({ status }) => status)).toEqual([201, 202, 203, 200]);
  });

  it.each([
    [
      { request: { url: '/', customMatcher: { name: 'a' } } },
      "customMatcher: WireMock's extensions cannot be loaded, so this mapping never matches",
    ],
    [{ request: { urlPattern: '(' } }, 'urlPattern: is not a regular expression'],
    [
      { request: { url: '/', bodyPatterns: [{ matchesJsonPath: '$.a.sum()' }] } },
      'sum() is not supported in a matcher',
    ],
    [{ request: { url: '/', bodyPatterns: [{ matchesXPath: '//a:b' }] } }, 'the prefix a finds nothing'],
    [{ request: { url: '/', querParameters: { a: {} } } }, 'did you mean "queryParameters"?'],
    [stub('/', { transformers: ['body-transformer'] }), '"body-transformer" has no effect'],
    [stub('/', { bodyFileName: 'none' }), 'none does not exist'],
    [stub('/', { body: '{{request.url}}' }), 'has a template, which is sent as it is'],
    [
      stub('/', { body: '\n{{jwt a=1}}', transformers: ['response-template'] }),
      'line 2: WireMock has no helper "jwt"',
    ],
    [
      { ...stub('/'), serveEventListeners: [{ name: 'recordState', parameters: { a: 1 } }] },
      '"recordState" has no effect',
    ],
  ])('names what %j asks for in vain', async (mapping, warning) => {
    expect(await faultsOf({ 'mappings/a.json': mapping })).toEqual({
      problems: [],
      warnings: [expect.stringContaining(warning)],
    });
  });
});

describe('--compat wiremock', () => {
  it('takes the flags of templates and of CORS', async () => {
    vi.stubEnv('SHOP_NAME', 'corner');
    vi.stubEnv('SHOP_SECRET', 'hidden');
    const body = "{{systemValue key='SHOP_NAME'}} {{systemValue key='SHOP_SECRET'}}";
    const server = await wireMock(
      { 'mappings/a.json': stub('/a', { body }) },
      { globalResponseTemplating: true, permittedSystemKeys: 'x,shop_n.*', enableStubCors: true },
    );
    expect(await server.call('/a', { headers: { origin: 'http://page.test' } })).toMatchObject({
      text: 'corner [ERROR: Access to SHOP_SECRET is denied]',
      headers: { 'access-control-allow-origin': 'http://page.test' },
    });
    const off = await wireMock({}, { disableResponseTemplating: true });
    await off.add(stub('/a', { body, transformers: ['response-template'] }));
    expect((await off.call('/a')).text).toBe(body);
  });

  it('forwards the rest with --proxy-all, also after a reset', async () => {
    const target = await startTarget();
    onTestFinished(target.close);
    const server = await wireMock(
      { 'mappings/a.json': stub('/a', { status: 201 }) },
      { proxyAll: target.origin },
    );
    await server.admin('/__admin/reset', { method: 'POST' });
    expect([(await server.call('/a')).status, (await server.call('/b')).json.url]).toEqual([201, '/b']);
  });

  it('guards /__admin with HTTPS and a password', async () => {
    const server = await wireMock({}, { httpsPort: 0, adminApiBasicAuth: 'a:b', adminApiRequireHttps: true });
    const [, port] = /over HTTPS on port (\d+)/.exec(server.logged.join());
    const statusWith = (auth) =>
      new Promise((resolve, reject) => {
        const options = {
          host: '127.0.0.1',
          port,
          path: '/__admin/mappings',
          auth,
          rejectUnauthorized: false,
          agent: false,
        };
        request(options, (response) => resolve(response.resume().statusCode))
          .on('error', reject)
          .end();
      });
    expect([await statusWith('a:b'), await statusWith('a:c'), await statusWith()]).toEqual([200, 401, 401]);
    expect((await server.admin('/__admin/mappings')).status).toBe(403);
  });

  it('says that it keeps no journal', async () => {
    const server = await wireMock({}, { noRequestJournal: true });
    await server.call('/a');
    expect((await server.admin('/__admin/requests')).json).toMatchObject({
      requests: [],
      requestJournalDisabled: true,
    });
    expect((await server.admin('/__admin/requests/count', { method: 'POST', json: {} })).json.count).toBe(-1);
  });

  it('refuses a flag that it cannot honour', async () => {
    const { code, stderr } = await runCli([
      '--compat',
      'wiremock',
      '--verbose',
      '--container-threads',
      '5',
      '--extensions',
      'a.B',
    ]);
    expect([code, stderr]).toEqual([1, expect.stringContaining('-extensions: is not supported')]);
  });

  it('keeps the order, the ids and the settings in a dump', async () => {
    const server = await wireMock({});
    await server.admin('/__admin/settings', { method: 'POST', json: { fixedDelay: 1 } });
    for (const body of ['older', 'newer']) await server.add(stub('/a', { body }));
    const before = (await server.admin('/__admin/mappings')).json;
    const again = await restarted(server, 'wiremock');
    expect((await again.admin('/__admin/mappings')).json).toEqual(before);
    expect((await again.admin('/__admin/settings')).json.settings.fixedDelay).toBe(1);
    expect((await again.call('/a')).text).toBe('newer');
  });

  it("never deletes or overwrites the user's mappings", async () => {
    const server = await wireMock({ 'mappings/a.json': { ...stub('/a', { body: 'a' }), persistent: true } });
    await server.admin('/__admin/mappings/save', { method: 'POST' });
    await server.admin('/__admin/mappings', { method: 'DELETE' });
    expect([(await server.call('/a')).status, readdirSync(join(server.rootDir, 'mappings'))]).toEqual([
      404,
      ['a.json'],
    ]);
    await server.admin('/__admin/reset', { method: 'POST' });
    expect((await server.call('/a')).text).toBe('a');
  });

  it('reads and writes no file outside __files', async () => {
    const server = await wireMock({ 'private/secret.txt': 'secret', '__files/a.txt': 'a' });
    symlinkSync('../private', join(server.rootDir, '__files/link'));
    for (const name of ['..%2Fprivate%2Fsecret.txt', 'link/secret.txt']) {
      expect((await server.admin(`/__admin/files/${name}`)).status).toBe(404);
      expect((await server.call(`/${name}`)).status).toBe(404);
      expect((await server.admin(`/__admin/files/${name}.new`, { method: 'PUT', body: 'x' })).status).toBe(
        403,
      );
      for (const bodyFileName of [
        decodeURIComponent(name),
        decodeURIComponent(name).replace('secret', "{{lower 'secret'}}"),
      ]) {
        await server.add(stub('/s', { bodyFileName, transformers: ['response-template'] }));
        expect((await server.call('/s')).status).toBe(500);
      }
    }
    expect(existsSync(join(server.rootDir, 'private/secret.txt.new'))).toBe(false);
  });
});

it.each([
  [undefined, 200],
  ['true', 'refused'],
])('with --disable-http2-plain %s, a call over HTTP/2 is %s', async (disableHttp2Plain, expected) => {
  const server = await wireMock({ 'mappings/a.json': stub('/a', { status: 200 }) }, { disableHttp2Plain });
  const session = connect(`http://127.0.0.1:${server.port}`).on('error', () => undefined);
  onTestFinished(() => session.destroy());
  const outcome = once(session.request({ ':path': '/a' }), 'response').then(
    ([headers]) => headers[':status'],
    () => 'refused',
  );
  expect(await outcome).toBe(expected);
  expect((await server.call('/a')).status).toBe(200);
});
