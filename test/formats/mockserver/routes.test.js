import { join } from 'node:path';
import { expect, test } from 'vitest';
import { serveCli } from '../../support/cli.js';
import { eventually } from '../../support/cli.js';
import { folderWith, send, serve } from '../../support/server.js';

const at = (path, more) => ({ httpRequest: { path }, httpResponse: { body: path }, ...more });

function driving(server) {
  const put = (route, json) => server.call(`/mockserver/${route}`, { method: 'PUT', json });
  const paths = async (filter) =>
    (await put('retrieve?type=ACTIVE_EXPECTATIONS', filter)).json.map(({ httpRequest }) => httpRequest.path);
  return { ...server, put, paths };
}

async function mockServer(expectations = [], options = {}) {
  const server = driving(await serve([], { compat: 'mockserver', ...options }));
  expect((await server.put('expectation', expectations)).status).toBe(201);
  return server;
}

test('fills in what it stores, and replaces by id without losing the place', async () => {
  const { put, call, paths } = await mockServer([at('/a', { id: 'one' }), at('/b')]);
  const sent = {
    httpRequest: { method: '', path: '/c', headers: [{ name: 'a', values: ['b'] }], cookies: [] },
    httpResponse: {},
    times: { remainingTimes: 2 },
  };
  expect((await put('expectation', sent)).json).toEqual([
    {
      id: expect.stringMatching(/^[\da-f-]{36}$/),
      priority: 0,
      httpRequest: { path: '/c', headers: { a: ['b'] } },
      httpResponse: {},
      times: { remainingTimes: 2 },
      timeToLive: { unlimited: true },
    },
  ]);
  await put('expectation', at('/new', { id: 'one' }));
  expect(await paths()).toEqual(['/new', '/b', '/c']);
  await call('/c', { headers: { a: 'b' } });
  expect((await put('retrieve?type=active_expectations', { path: '/c' })).json[0].times).toEqual({
    remainingTimes: 1,
  });
  await call('/c', { headers: { a: 'b' } });
  expect(await paths()).toEqual(['/new', '/b']);
  expect(await call('/a')).toMatchObject({ status: 404, text: '' });
});

test('refuses a faulty list as a whole', async () => {
  const { put, paths, call } = await mockServer();
  const refusal = await put('expectation', [at('/a'), at('/b', { tims: {} })]);
  expect(refusal).toMatchObject({
    status: 400,
    text: expect.stringMatching(/^incorrect expectation json format for:[^]*did you mean "times"/),
  });
  expect((await call('/mockserver/expectation', { method: 'PUT', body: '{' })).status).toBe(400);
  expect(await paths()).toEqual([]);
  expect(await put('clear', { id: 'x' })).toMatchObject({
    status: 400,
    text: 'No expectation found with id x',
  });
  for (const route of ['retrieve?type=x', 'retrieve?format=java', 'clear?type=x', 'openapi'])
    expect((await put(route)).status).toBe(400);
  expect((await put('clear', { pth: '/a' })).text).toContain('did you mean "path"');
});

test('verifies counts and order, unmatched calls included', async () => {
  const { put, call } = await mockServer([at('/a', { id: 'one' })]);
  const verify = (path, times) => put('verify', { httpRequest: { path }, times });
  expect((await verify('/a')).text).toBe(
    'Request not found exactly once, expected:<{\n  "path" : "/a"\n}> but was:<[]>',
  );
  for (const path of ['/a', '/b', '/a']) await call(path);
  expect(await verify('/b')).toMatchObject({ status: 202, text: '' });
  expect((await verify('/a', { atLeast: 1, atMost: -1 })).status).toBe(202);
  expect(
    (await put('verify', { expectationId: { id: 'one' }, times: { atLeast: 2, atMost: 2 } })).status,
  ).toBe(202);
  expect((await verify('/a', { atMost: 1 })).text).toMatch(
    /^Request not found at most once, .* but was:<\[ \{\n {2}"method"/s,
  );
  expect((await verify('/a', { atLeast: 3 })).text).toMatch(/^Request not found at least 3 times/);
  expect(await verify('/a', { atLeast: 3, atMost: 4 })).toMatchObject({
    status: 406,
    text: expect.stringContaining('between 3 and 4 times'),
  });

  const sequence = (...paths) => put('verifySequence', { httpRequests: paths.map((path) => ({ path })) });
  expect((await sequence('/a', '/a')).status).toBe(202);
  expect((await sequence('/b', '/b')).text).toMatch(/^Request sequence not found, expected:<\[ \{/);
  expect((await put('verifySequence', { expectationIds: [{ id: 'one' }, { id: 'one' }] })).status).toBe(202);
  for (let count = 0; count < 7; count++) await call('/c');
  expect((await verify('/d')).text).toMatch(/but was not found, found 10 other requests$/);
});

test('never passes a count that depends on calls the journal has dropped', async () => {
  const { put, call } = await mockServer([], { limits: { journalEntries: 1 } });
  for (const path of ['/a', '/b']) await call(path);
  expect((await put('verify', { httpRequest: { path: '/a' }, times: { atMost: 0 } })).status).toBe(406);
  expect((await put('verify', { httpRequest: {}, times: { atLeast: 2, atMost: 2 } })).status).toBe(202);
});

test('clears what a filter fits, with either side as the pattern', async () => {
  const tagged = { httpRequest: { path: '/tagged', method: 'POST', headers: { 'X-Suite': ['a'] } } };
  const { put, call, paths } = await mockServer([
    at('/a1'),
    at('/a2'),
    at('/b.*'),
    at('/c', { id: 'c' }),
    at('', tagged),
    at('/d'),
  ]);
  for (const path of ['/a1', '/d']) await call(path);
  const called = async () => (await put('retrieve')).json.map(({ path }) => path);
  expect(await paths({ method: 'GET', path: '/(tagged|d)' })).toEqual(['/d']);
  await put('clear?type=EXPECTATIONS', { path: '/a.*' });
  await put('clear', { httpRequest: { path: '/bee' } });
  await put('clear', { headers: { 'x-suite': ['A'] } });
  await put('clear', { id: 'c' });
  expect([await paths(), await called()]).toEqual([['/d'], ['/a1', '/d']]);
  await put('clear?type=log', { path: '/d' });
  expect([await paths(), await called()]).toEqual([['/d'], ['/a1']]);
  await call('/clear', { method: 'PUT' });
  expect([await paths(), await called()]).toEqual([[], []]);
});

test('retrieves requests, pairs, forwarded calls and logs', async () => {
  const target = await serve({ body: 'real' });
  const { put, call } = await mockServer([
    { httpRequest: { path: '/on' }, httpForward: { host: '127.0.0.1', port: target.port } },
  ]);
  await call('/a?q=1', { body: 'plain', headers: { Cookie: 'k=v' } });
  await call('/b', { json: { n: 1 } });
  await call('/b', { body: '[1]', headers: { 'content-type': 'application/json; charset=utf-8' } });
  await call('/b', { body: Buffer.from([255]) });
  await call('/on');
  expect((await put('retrieve?type=requests', { path: '/a' })).json).toEqual([
    {
      method: 'POST',
      path: '/a',
      queryStringParameters: { q: ['1'] },
      headers: expect.objectContaining({ Cookie: ['k=v'] }),
      cookies: { k: 'v' },
      keepAlive: false,
      secure: false,
      body: 'plain',
    },
  ]);
  const recorded = (await put('retrieve', { path: '/b' })).json;
  expect(recorded.map(({ body }) => body)).toEqual([
    { type: 'JSON', json: { n: 1 }, rawBytes: 'eyJuIjoxfQ==', contentType: 'application/json' },
    [1],
    { type: 'BINARY', base64Bytes: '/w==' },
  ]);
  expect((await put('verifySequence', { httpRequests: recorded })).status).toBe(202);
  expect(
    (await put('retrieve?type=request_responses')).json.map(({ httpResponse }) => httpResponse.statusCode),
  ).toEqual([404, 404, 404, 404, 200]);
  const forwarded = (await put('retrieve?type=recorded_expectations')).json;
  expect(forwarded).toMatchObject([
    { httpRequest: { path: '/on' }, httpResponse: { body: { string: 'real' } } },
  ]);
  expect((await put('expectation', forwarded)).status).toBe(201);
  const logs = (await put('retrieve?type=logs', { path: '/a' })).text.split('-'.repeat(36));
  expect(logs).toEqual([
    expect.stringContaining('received request:'),
    expect.stringContaining('no expectation for:'),
  ]);
});

test('keeps its listing through a dump and a save file, and resets', async () => {
  const save = join(folderWith(), 'saved.yaml');
  const first = await mockServer(
    [at('/a.*', { id: 'one', priority: 2, timeToLive: { timeUnit: 'HOURS', timeToLive: 1 } }), at('/b')],
    { save },
  );
  const listing = async ({ put }) => (await put('retrieve?type=active_expectations')).json;
  const before = await listing(first);
  const second = driving(await first.restart('yaml'));
  expect(await listing(second)).toEqual(before);
  await second.close();
  const third = driving(await serve([], { compat: 'mockserver', save, port: first.port }));
  expect(await listing(third)).toEqual(before);
  await third.call('/b');
  expect((await third.call('/mockserver/reset', { method: 'PUT', body: '""' })).status).toBe(200);
  expect([await listing(third), await third.calls()]).toEqual([[], []]);
});

test('loads a glob, binds more ports, leads to the dashboard and stops', async () => {
  const cwd = folderWith({
    'init/a.json': JSON.stringify([at('/a')]),
    'init/b.json': JSON.stringify(at('/b')),
  });
  const env = { MOCKSERVER_INITIALIZATION_JSON_PATH: 'init/*.json', MOCKWRIGHT_PORT: '' };
  const cli = await serveCli(['--compat', 'mockserver', '-serverPort', '0,0', '-logLevel', 'INFO'], {
    cwd,
    env,
  });
  const put = (route, json) => send(`${cli.url}/mockserver/${route}`, { method: 'PUT', json });
  expect((await put('bind', { ports: [0] })).json.ports).toHaveLength(1);
  const { ports } = (await put('status')).json;
  expect(new Set(ports).size).toBe(3);
  for (const port of ports) expect((await send(`http://127.0.0.1:${port}/b`)).text).toBe('/b');
  expect((await put('verify', { httpRequest: { path: '/b' }, times: { atLeast: 3 } })).status).toBe(202);
  expect((await put('bind', { ports: [ports[0]] })).text).toContain('already in use');
  expect((await send(`${cli.url}/mockserver/dashboard`)).headers.location).toBe(`${cli.controlUrl}/`);
  expect((await put('stop')).status).toBe(200);
  expect(await cli.exited).toBe(0);
});

test('verifies a delayed call from its arrival, and once after its client gave up', async () => {
  const slow = at('/slow', {
    httpResponse: { delay: { timeUnit: 'HOURS', value: 1 } },
  });
  const { put, port } = await mockServer([slow]);
  const leaving = new AbortController();
  const call = fetch(`http://127.0.0.1:${port}/slow`, { signal: leaving.signal });
  const verified = async () => (await put('verify', { httpRequest: { path: '/slow' } })).status;
  await eventually(async () => expect(await verified()).toBe(202));
  for (const filter of [{}, { path: '/slow' }]) {
    expect((await put('retrieve', filter)).json).toMatchObject([{ path: '/slow' }]);
    expect((await put('retrieve?type=request_responses', filter)).json).toEqual([]);
  }
  leaving.abort();
  await expect(call).rejects.toThrow('aborted');
  await eventually(async () =>
    expect((await put('retrieve?type=request_responses', {})).json).toHaveLength(1),
  );
  expect(await verified()).toBe(202);
});
