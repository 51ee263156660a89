import { describe, expect, onTestFinished, test } from 'vitest';
import { startServer } from '../../src/index.js';
import { takeCompatArguments } from '../../src/server/compat-arguments.js';
import { launch } from '../../src/server/launch.js';
import { foreignFile, keptLog, serveFile, standIn } from '../formats/stand-in.js';
import { runCli, serveCli } from '../support/cli.js';
import { send, serve } from '../support/server.js';

const LIST = '/gozzmock/get_expectations';

test('admin routes need the token, but liveness and mocks do not', async () => {
  const { call } = await serve({ path: '/a' }, { compat: 'gozzmock', token: 'secret' });
  expect(await call(LIST)).toMatchObject({
    status: 401,
    headers: { 'www-authenticate': expect.stringContaining('Bearer') },
  });
  expect((await call(LIST, { headers: { authorization: 'Bearer wrong' } })).status).toBe(401);
  expect((await call(LIST, { headers: { authorization: 'Bearer secret' } })).json[0].request.path).toBe('/a');
  for (const path of ['/gozzmock/status', '/a']) expect((await call(path)).status).toBe(200);
});

test.each([{ origin: 'http://page.test' }, { host: 'rebound.test' }])(
  'a web page cannot use admin routes: %j',
  async (headers) => {
    const server = await serve({ path: '/a' }, { compat: 'gozzmock' });
    expect((await server.call('/gozzmock/add_expectation', { headers, json: { key: 'k' } })).status).toBe(
      403,
    );
    expect(server.engine.mocks.list()).toHaveLength(1);
    expect((await server.call('/a', { headers })).status).toBe(200);
  },
);

test('admin routes shadow mocks on the mock port only, are not journalled, and keep the body limit', async () => {
  const server = await serve({ body: 'mock' }, { compat: 'gozzmock', limits: { bodyBytes: 100 } });
  const { port } = await server.add({ port: 0, body: 'other port' });
  expect((await server.call('/gozzmock/status')).text).toBe('gozzmock status is OK');
  expect((await server.call('/gozzmock/add_expectation', { body: 'x'.repeat(101) })).status).toBe(413);
  expect(await server.calls()).toEqual([]);
  expect((await server.call('/gozzmock/other')).text).toBe('mock');
  expect((await server.call('/gozzmock/status', { port })).text).toBe('other port');
});

test('the reply to unmatched calls is no mock, outlives a reset, and loses to a default mock', async () => {
  const server = await serve({ name: 'near', method: 'POST', path: '/a' }, { compat: 'gozzmock' });
  expect((await server.call('/a')).status).toBe(501);
  expect((await server.calls())[0]).toMatchObject({
    matched: false,
    mock: null,
    nearMisses: [{ mock: 'near' }],
  });
  await server.control('/api/reset', { method: 'POST' });
  expect((await server.call('/a')).status).toBe(501);
  expect(JSON.parse(await server.dump()).mocks).toEqual([]);
  await server.add({ default: true, statusCode: 418 });
  expect((await server.call('/a')).status).toBe(418);
});

test("TouK's 404 echoes the request on every mock port", async () => {
  const server = await serve([], { compat: 'touk' });
  const { port } = await server.add({ port: 0, path: '/a' });
  for (const on of [port, server.port])
    expect(await server.call('/b', { port: on, body: '<a/>' })).toMatchObject({ status: 404, text: '<a/>' });
});

test("with TouK's paths, the longest one that a path begins with serves it", async () => {
  const mocks = ['/', '/svc', '/svc.v2', '/svc/deep', '/dir/'].map((path) => ({
    path,
    mount: true,
    body: path,
  }));
  const paths = ['/svc.wsdl', '/svc2/deep', '/svc.v2x', '/svc.v2', '/svc/deeper', '/svc/x', '/sv', '/dirt'];
  const answers = async (options) => {
    const server = await serve(mocks, options);
    return Promise.all(paths.map(async (path) => (await server.call(path)).text));
  };
  expect(await answers({ compat: 'touk' })).toEqual([
    '/svc',
    '/svc',
    '/svc.v2',
    '/svc.v2',
    '/svc/deep',
    '/svc',
    '/',
    '/',
  ]);
  expect(await answers()).toEqual(['/', '/', '/', '/svc.v2', '/svc', '/svc', '/', '/']);
});

test('a second server finds a free control port, and says so', async () => {
  const log = keptLog();
  const start = async (options) => {
    const running = await launch({ compat: 'mockserver', port: 0, ...options });
    onTestFinished(() => running.close(0));
    return running;
  };
  const [first, second] = [await start(), await start({ log })];
  expect(second.controlPort).not.toBe(first.controlPort);
  expect(log.lines.info).toEqual([expect.stringContaining(`are on port ${second.controlPort}`)]);
  await expect(start({ controlPort: first.controlPort })).rejects.toThrow('--control-port: port');
});

test('the library takes a system and its settings', async () => {
  const server = await startServer({ compat: 'gozzmock', compatSettings: { expectations: '[{"key":"k"}]' } });
  onTestFinished(() => server.close());
  expect((await send(server.adminUrl + LIST)).json).toEqual({ 0: { key: 'k' } });
  await expect(startServer({ compat: 'nonesuch' })).rejects.toThrow('use one of touk, mockserver');
  await expect(startServer({ compat: 'gozzmock', compatSettings: { prot: 1 } })).rejects.toThrow(
    'did you mean port?',
  );
  await expect(startServer({ compat: 'gozzmock', compatSettings: { expectations: '[' } })).rejects.toThrow(
    'GOZ_EXPECTATIONS is not JSON',
  );
});

test("our flags and file arguments win over the system's", async () => {
  const taken = await serve();
  const { file } = foreignFile([{ path: '/a', mock: 'argument' }]);
  const env = {
    MOCKWRIGHT_COMPAT: 'andboson',
    SERVER_ADDR_HTTP: `:${taken.port}`,
    EXPECTATIONS_FILE: 'missing.json',
  };
  const cli = await serveCli(['--port', '0', file], { env });
  expect((await send(`${cli.url}/a`)).text).toBe('argument');
  expect(cli.controlUrl).toContain('127.0.0.1');
});

test("the command line explains a system's flags and their faults", async () => {
  expect((await runCli(['--compat', 'gozzmock', '--help'])).stdout).toContain(
    '-expectationsFile, GOZ_EXPECTATIONS_FILE',
  );
  expect(await runCli(['--compat', 'gozzmock', '-port'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('-port: needs a value'),
  });
  expect((await runCli(['--compat', 'gozzmock', '-port=x'])).stderr).toContain('-port or GOZ_PORT: got "x"');
  expect((await runCli(['--compat', 'gozmock'])).stderr).toContain('did you mean gozzmock?');
  const slip = await runCli(['--compat', 'mockserver', '-serverport', '1']);
  expect(slip.stderr.trim().split('\n')).toEqual([
    expect.stringContaining('-serverport: unknown flag; did you mean -serverPort?'),
  ]);
});

test('a translated mock is known by the path that it matches', async () => {
  const server = await serveFile([{ httpRequest: { method: 'GET', path: '/orders/.*' }, httpResponse: {} }]);
  expect((await server.control('/api/status')).json.mocks).toMatchObject([
    { name: 'get-orders', pathHint: '/orders/' },
  ]);
});

test('a repeated list flag adds to the list, and replaces its variable', async () => {
  const args = ['--compat', 'platypus', '--server.cors.origins', 'a', '--server.cors.origins=b,c'];
  const { settings } = await takeCompatArguments(args, { PLATYPUS_SERVER_CORS_ORIGINS: 'd' });
  expect(settings).toEqual({ 'server.cors.origins': 'a,b,c' });
});

// Only Linux has a second loopback address without being set up for it.
describe.runIf(process.platform === 'linux')("a system's own address", () => {
  const OTHER = '127.0.0.2';
  const statusAt = (host, port, path) =>
    send(`http://${host}:${port}${path}`).then(
      ({ status }) => status,
      ({ code }) => code,
    );

  test.each([
    [
      'mock-rest-api',
      () => ({ file: foreignFile({ hostname: OTHER, routes: [{ method: 'GET', endpoint: '/a' }] }).file }),
    ],
    ['andboson', () => ({ address: `${OTHER}:0` })],
    ['mmock', () => ({ serverIp: OTHER })],
  ])('moves the mocks of %s, but not the control port', async (compat, settings) => {
    const { port, controlPort, control } = await standIn(compat, { compatSettings: settings() });
    expect(await statusAt(OTHER, port, '/none')).toBe(404);
    expect(await statusAt(OTHER, controlPort, '/api/mocks')).toBe('ECONNREFUSED');
    expect((await control('/api/mocks')).status).toBe(200);
  });

  test.each([
    [{ serverIp: OTHER }, undefined, '127.0.0.1', '127.0.0.1'],
    [{ consoleIp: OTHER }, undefined, OTHER, '127.0.0.1'],
    [{ consoleIp: '127.0.0.1' }, OTHER, OTHER, OTHER],
  ])(
    "with %j and the host %s, mmock's console is on %s",
    async (compatSettings, host, adminHost, controlHost) => {
      const { admin, adminUrl, controlPort } = await standIn('mmock', { compatSettings, host });
      expect(new URL(adminUrl).hostname).toBe(adminHost);
      expect((await admin('/')).headers.location).toBe(`http://${controlHost}:${controlPort}/`);
      expect(await statusAt(controlHost, controlPort, '/api/mocks')).toBe(200);
    },
  );
});
