import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { fixture } from '../../server/tls/fixtures.js';
import { eventually } from '../../support/cli.js';
import { send } from '../../support/server.js';
import { folderOf, restarted, standIn } from '../stand-in.js';

const definition = (path, body = '', control = {}) => ({
  request: { method: 'GET', path },
  response: { statusCode: 200, body },
  control,
});

async function start(files = {}, settings = {}) {
  const root = folderOf({ 'config/sub/hello.json': definition('/hello', 'hi'), ...files });
  const config = join(root, 'config');
  const again = () =>
    standIn('mmock', {
      root,
      compatSettings: { configPath: config, tlsPath: join(root, 'tls'), ...settings },
    });
  return { ...(await again()), config, again };
}

const resultOf = async (reply) => [(await reply).status, (await reply).json.result];

test('lists its folder with every field, and skips bad files', async () => {
  const server = await start({
    'config/top.yaml': 'request: { method: GET, path: /top }\ncontrol: { priority: 2 }',
    'config/broken.json': '{',
    'config/pathless.json': { request: { method: 'GET' }, response: {} },
  });
  expect((await server.admin('/api/mapping')).json.map(({ URI }) => URI)).toEqual([
    'top.yaml',
    'sub/hello.json',
  ]);
  const message = { headers: null, cookies: null, body: '' };
  expect((await server.admin('/api/mapping/sub/hello.json')).json).toEqual({
    URI: 'sub/hello.json',
    description: '',
    request: {
      scheme: '',
      host: '',
      port: '',
      method: 'GET',
      path: '/hello',
      queryStringParameters: null,
      fragment: '',
      ...message,
    },
    response: { statusCode: 200, ...message, body: 'hi' },
    callback: { delay: '0s', method: '', url: '', timeout: '0s', ...message },
    control: {
      priority: 0,
      delay: '0s',
      crazy: false,
      scenario: { name: '', requiredState: null, newState: '' },
      proxyBaseURL: '',
      webHookURL: '',
    },
  });
  expect(server.logged.join('\n')).toMatch(/broken.json: skipped[^]*pathless.json.*request.path: is missing/);
});

test('skips each file that could not be served, and names it', async () => {
  const request = { method: 'GET', path: '/bad' };
  const bad = {
    'empty.json': '',
    'blank.yaml': '\n',
    'name.json': { request, response: { headers: { 'a b': ['c'] } } },
    'value.json': { request, response: { headers: { a: ['\0'] } } },
    'cookie.json': { request, response: { cookies: { 'a b': 'c' } } },
    'callback.json': { request, callback: { method: 'a b', url: 'http://127.0.0.1:1/' } },
    'no-method.json': { request: { ...request, method: '|' } },
    'delay.json': { request, control: { delay: '9999h' } },
    'method.json': { request: { ...request, method: 'G(T' } },
  };
  const server = await start({
    ...Object.fromEntries(Object.entries(bad).map(([name, content]) => [`config/${name}`, content])),
    'config/block.json': { request, response: { headers: { a: ['b\nc\n'] } } },
  });
  expect((await server.call('/bad')).headers.a).toBe('b c');
  for (const name of Object.keys(bad))
    expect(server.logged).toContainEqual(expect.stringMatching(`${name}.*skipped`));
});

test('watches its folder', async () => {
  const server = await start();
  expect(await server.call('/late')).toMatchObject({ status: 404, text: '' });
  writeFileSync(join(server.config, 'late.json'), JSON.stringify(definition('/late', 'now')));
  await eventually(async () => expect((await server.call('/late')).text).toBe('now'));
});

test('creates, updates and deletes definitions, and their files', async () => {
  const server = await start();
  const mapping = (method, json, uri = 'a/b.json') =>
    resultOf(server.admin(`/api/mapping/${uri}`, { method, json }));
  const file = join(server.config, 'a/b.json');
  expect(await mapping('PUT', definition('/b'))).toEqual([404, 'not_found']);
  expect(await mapping('POST', definition('/b', 'one'))).toEqual([201, 'created']);
  expect(await mapping('POST', definition('/b'))).toEqual([409, 'already_exists']);
  expect(await mapping('PUT', { request: {} })).toEqual([
    400,
    expect.stringMatching(/^invalid_mock_definition: request.method/),
  ]);
  expect((await server.call('/b')).text).toBe('one');
  expect(await mapping('PUT', definition('/b', 'two'))).toEqual([200, 'updated']);
  expect((await server.call('/b')).text).toBe('two');
  expect(JSON.parse(readFileSync(file, 'utf8')).response.body).toBe('two');
  expect((await server.control('/api/mocks/a%2Fb.json')).json.body).toBe('two');
  expect(await mapping('DELETE')).toEqual([200, 'deleted']);
  expect(await mapping('GET')).toEqual([404, 'not_found']);
  expect([(await server.call('/b')).status, existsSync(file)]).toEqual([404, false]);
  expect(await mapping('POST', definition('/b'), 'Read:%20missing.json')).toEqual([201, 'created']);
  expect((await mapping('POST', definition('/b'), '..%2Fout.json'))[0]).toBe(400);
});

test('keeps its listing through a dump, and lists native mocks too', async () => {
  const server = await start();
  await server.admin('/api/mapping/x.json', {
    json: definition('/x/*.txt', '{{fake.Word}}', { delay: '1ms' }),
  });
  await server.control('/api/mocks', { json: { name: 'own', path: '/own', body: { a: 1 } } });
  const listed = (await server.admin('/api/mapping')).json;
  expect(listed.at(-1)).toMatchObject({
    URI: 'own',
    request: { path: '/own' },
    response: { body: '{"a":1}' },
  });
  expect((await (await restarted(server, 'mmock')).admin('/api/mapping')).json).toEqual(listed);
});

test('gives a remote definition no environment and no file outside the root, even after a restart', async () => {
  const outside = join(folderOf({ 'secret.txt': 'secret' }), 'secret.txt');
  const server = await start({ 'inside.txt': 'inside {{env.PATH}}' });
  const post = (name, body) =>
    server.admin(`/api/mapping/${name}.json`, {
      json: { ...definition(`/${name}`, body), addedOverApi: false },
    });
  expect(await resultOf(post('out', `{{file.contents(${outside})}}`))).toEqual([
    400,
    expect.stringContaining('outside the root folder'),
  ]);
  await post('in', '{{env.PATH}} {{file.contents(inside.txt)}}');
  expect((await server.call('/in')).text).toBe('{{env.PATH}} inside {{env.PATH}}');
  await server.close();
  expect((await (await server.again()).call('/in')).text).toBe('{{env.PATH}} inside {{env.PATH}}');
});

test('reports, verifies and forgets calls', async () => {
  const server = await start({}, { resultsPerPage: 2, requestStorageCapacity: 3 });
  for (const path of ['/evicted', '/hello?a=1', '/favicon.ico', '/hullo', '/hello/'])
    await server.call(path, { headers: { 'x-my-key': 'k', cookie: 'c=1' } });
  const paths = async (route, json) =>
    (await server.admin(`/api/request/${route}`, { json })).json.map(({ request }) => request.path);
  const [first, second] = (await server.admin('/api/request/all')).json;
  expect(first).toMatchObject({
    request: {
      host: '127.0.0.1',
      port: String(server.port),
      queryStringParameters: { a: ['1'] },
      headers: { 'X-My-Key': ['k'] },
      cookies: { c: '1' },
    },
    response: { statusCode: 200, body: 'hi' },
    result: { match: true, uri: 'sub/hello.json' },
  });
  expect(second.result).toMatchObject({ match: false, errors: [{ uri: 'sub/hello.json' }] });
  expect(await paths('matched')).toEqual(['/hello', '/hello/']);
  expect(await paths('unmatched')).toEqual(['/hullo']);
  expect(await paths('all/2')).toEqual(['/hello/']);
  expect((await server.admin('/api/request/all/0')).status).toBe(400);
  expect(await paths('verify', { method: 'GET', path: '/hello' })).toEqual(['/hello', '/hello/']);
  expect(await paths('verify', { method: 'POST', path: '/*' })).toEqual([]);
  expect((await server.admin('/api/request/verify', { json: { method: 'GET' } })).status).toBe(400);
  const json = { method: 'GET', path: '/h*', queryStringParameters: { a: ['1'] } };
  expect(await resultOf(server.admin('/api/request/reset_match', { json }))).toEqual([200, 'reset match']);
  expect(await paths('all')).toEqual(['/hullo', '/hello/']);
  expect(await resultOf(server.admin('/api/request/reset'))).toEqual([200, 'reset']);
  expect(await paths('all')).toEqual([]);
});

test('shows a compressed response as its text', async () => {
  const server = await start();
  await server.call('/hello', { headers: { 'accept-encoding': 'gzip' } });
  await eventually(async () =>
    expect((await server.admin('/api/request/all')).json[0].response.body).toBe('hi'),
  );
});

test('sets, pauses and resets scenarios', async () => {
  const scenario = { name: 'Door', requiredState: ['not_started', 'shut'], newState: 'Open' };
  const server = await start({ 'config/door.json': definition('/open', '', { scenario }) });
  const put = (route) => resultOf(server.admin(`/api/scenarios/${route}`, { method: 'PUT' }));
  const states = async () => (await server.admin('/api/scenarios')).json;
  await server.call('/open');
  expect(await states()).toEqual({ door: 'open' });
  expect(await put('set/DOOR/Shut')).toEqual([200, 'updated']);
  await put('pause');
  await put('set/door/locked');
  expect((await server.call('/open')).status).toBe(200);
  expect(await states()).toEqual({ door: 'shut' });
  await put('unpause');
  await server.call('/open');
  expect((await server.call('/open')).status).toBe(404);
  expect(await resultOf(server.admin('/api/scenarios/reset_all'))).toEqual([200, 'reset']);
  expect(await states()).toEqual({});
});

test('serves the same mocks over HTTPS', async () => {
  const server = await start({
    'tls/server.crt': readFileSync(fixture('chain.pem')),
    'tls/server.key': readFileSync(fixture('server-key.pem')),
    'config/scheme.json': definition('/scheme', '{{request.scheme}}'),
  });
  const [, port] = /HTTPS on port (\d+)/.exec(server.logged.join('\n'));
  const ca = readFileSync(fixture('root.pem'));
  expect((await send(`https://127.0.0.1:${port}/scheme`, { ca, servername: 'localhost' })).text).toBe(
    'https',
  );
  expect((await server.admin('/api/request/matched')).json).toHaveLength(1);
});

test('leads from its pages to the dashboard, and can do without a console', async () => {
  const server = await start();
  expect((await server.admin('/mapping')).headers.location).toBe(`${server.controlUrl}/`);
  expect((await (await start({}, { console: false })).call('/api/mapping')).status).toBe(404);
});

test('pushes each transaction to a WebSocket of its own origin', async () => {
  const server = await start();
  const connect = (origin) => new WebSocket(`${server.adminUrl}/echo`, { origin });
  await expect(once(connect('http://other.test'), 'open')).rejects.toThrow('403');
  const socket = connect(server.adminUrl);
  await once(socket, 'open');
  socket.ping();
  await once(socket, 'pong');
  const [[message]] = await Promise.all([once(socket, 'message'), server.call('/hello')]);
  expect(JSON.parse(message)).toMatchObject({ request: { path: '/hello' }, result: { match: true } });
  socket.close(1000);
  expect((await once(socket, 'close'))[0]).toBe(1000);
  const offering = { connection: 'Upgrade', upgrade: 'h2c' };
  expect((await server.admin('/api/mapping', { headers: offering })).status).toBe(200);
});

test('leaves a file alone that holds other definitions too', async () => {
  const both = 'request: { method: GET, path: /one }\n---\nrequest: { method: GET, path: /two }\n';
  const server = await start({ 'config/both.yaml': both });
  await server.admin('/api/mapping/both.yaml', { method: 'DELETE' });
  expect([(await server.call('/one')).status, (await server.call('/two')).status]).toEqual([404, 200]);
  expect(readFileSync(join(server.config, 'both.yaml'), 'utf8')).toBe(both);
});
