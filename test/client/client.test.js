import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { MockwrightClient, MockwrightError, startServer, VerificationError, xml } from '../../src/index.js';
import { folderWith, send } from '../support/server.js';

async function started(options) {
  const server = await startServer(options);
  onTestFinished(() => server.close());
  return server;
}

const rejectionOf = (promise) =>
  promise.then(
    () => expect.unreachable(),
    (error) => error,
  );

describe('startServer', () => {
  test('serves files and inline mocks on free ports, until it is disposed of', async () => {
    const files = [folderWith({ 'm.yaml': 'mocks: [{ path: /f, body: filed }]' })];
    const heard = [];
    const server = await started({
      files,
      mocks: [{ path: '/i', body: 'inline' }],
      token: 'sécret',
      onCall: (call) => heard.push(call.request.url),
    });
    expect([(await send(`${server.url}/f`)).text, (await send(`${server.url}/i`)).text]).toEqual([
      'filed',
      'inline',
    ]);
    expect((await server.client.calls()).total).toBe(2);
    expect(heard).toEqual(['/f', '/i']);
    expect(await server.client.isHealthy()).toBe(true);
    await server[Symbol.asyncDispose]();
    expect(await server.client.isHealthy()).toBe(false);
  });

  test('closing does not wait for a delayed call', async () => {
    const server = await started({ mocks: [{ name: 'slow', delay: '1h', maxUses: 1 }] });
    const call = send(server.url).then(
      ({ status }) => status,
      ({ code }) => code,
    );
    await expect
      .poll(async () => (await server.client.mockStatus('slow')).usesLeft, { timeout: 30_000 })
      .toBe(0);
    await server.close();
    expect(await call).toBeDefined();
  });

  test('a bad mock is named, and the ports are given back', async () => {
    const { port, controlPort, close } = await started();
    await close();
    const error = await rejectionOf(startServer({ port, controlPort, mocks: [{ name: 'a', staus: 1 }] }));
    expect(error).toBeInstanceOf(MockwrightError);
    expect(error.problems).toMatchObject([{ mock: 'a', field: 'staus' }]);
    expect((await started({ port, controlPort, mocks: [{}] })).port).toBe(port);
    await expect(startServer({ files: 'mocks' })).rejects.toThrow('files must be a list');
  });

  test('starts again from the same inline mocks and save file', async () => {
    const options = { save: join(folderWith(), 'saved.yaml'), mocks: [{ name: 'a', port: 0 }] };
    await (await started(options)).close();
    expect(await (await started(options)).client.listMocks()).toMatchObject([{ name: 'a' }]);
  });
});

describe('the client', () => {
  test.each(['a/b?c#d %ż', '..'])('manages a mock named %j', async (name) => {
    const { client, url } = await started();
    await client.addMocks([
      { name, body: { id: 1234567890123456789012n, at: new Date(0), gone: undefined } },
    ]);
    await client.updateMock(name, { ...(await client.getMock(name)), statusCode: 202 });
    const { status, text } = await send(url);
    expect([status, text]).toEqual([202, '{"id":1234567890123456789012,"at":"1970-01-01T00:00:00.000Z"}']);
    const [summary] = (await client.callSummaries({ mock: name, port: undefined })).calls;
    expect((await client.mockCalls(name)).calls).toEqual([await client.getCall(summary.id)]);
    expect((await client.status()).mocks).toMatchObject([{ name, hits: 1 }]);
    await client.clearCalls();
    expect((await client.removeMock(name)).total).toBe(0);
    expect(await client.listMocks()).toEqual([]);
  });

  test('manages scenarios, state and configuration', async () => {
    const { client, port } = await started({
      mocks: [{ scenario: { name: 's', newState: 'on' }, body: xml`<a/>` }],
    });
    await client.setScenario('s', 'on');
    await expect(client.resetScenarios('')).rejects.toThrow('expected a name');
    expect((await client.getScenario('s')).state).toBe('on');
    await client.resetScenarios('s');
    await client.pauseScenarios();
    expect(await client.listScenarios()).toMatchObject({ paused: true, scenarios: [{ state: 'start' }] });

    await client.setState(port, { n: 1 });
    expect(await client.getState(port)).toEqual({ n: 1 });
    const { response } = await client.tryMock(
      { response: (req, { state }) => [req.json, state.n] },
      { body: [2] },
    );
    expect(response.body).toBe('[[2],1]');
    await client.resetState(port);
    expect(await client.listStates()).toEqual({});

    const dump = await client.exportConfiguration('yaml');
    await client.importConfiguration('mocks: [{ path: /b }]');
    expect(await client.listMocks()).toHaveLength(2);
    await client.importConfiguration(Buffer.from(dump), { replace: true });
    expect(await client.listMocks()).toMatchObject([{ body: '<a/>' }]);
  });

  test('follows events until it is aborted', async () => {
    const { client, url } = await started();
    const leaving = new AbortController();
    const seen = [];
    for await (const { event } of client.events({ signal: leaving.signal })) {
      seen.push(event);
      if (event === 'reload') await send(url);
      else leaving.abort();
    }
    expect(seen).toEqual(['reload', 'calls']);
  });

  test("rejects with the server's reasons, from the caller's own line", async () => {
    const { client, url } = await started({ mocks: [{ name: 'a' }] });
    const error = await (async function callerOfTheClient() {
      await client.addMock({ name: 'a' });
    })().catch((thrown) => thrown);
    expect(error).toMatchObject({
      name: 'MockwrightError',
      status: 409,
      problems: [{ mock: 'a', field: 'name' }],
    });
    expect(error.stack).toContain('callerOfTheClient');
    await expect(client.addMock({ name: 'b', staus: 1 })).rejects.toThrow(/^mock "b": staus: unknown key/);

    await send(url);
    expect((await client.verify({ mock: 'a', times: 1 })).count).toBe(1);
    expect((await client.verify({ matched: true, after: 1, times: 0 })).ok).toBe(true);
    const failure = await rejectionOf(client.verify({ mock: 'a', times: 2 }));
    expect(failure).toBeInstanceOf(VerificationError);
    expect(failure.verdict).toMatchObject({ outcome: 'failed', count: 1, message: failure.message });
  });

  const loop = {};
  loop.self = loop;
  test.each([
    [{ body: () => 1 }, 'body: cannot be a function'],
    [{ body: { response: () => 1 } }, 'body.response: cannot be a function'],
    [{ match: { path: /^\/a/ } }, 'match.path: cannot be a RegExp; write { regex: "^\\\\/a" }'],
    [{ body: Buffer.from('a') }, 'bodyBase64'],
    [{ headers: new Map() }, 'turn this Map'],
    [{ body: Promise.resolve() }, 'await it'],
    [{ priority: NaN }, 'priority: NaN'],
    [{ body: loop }, 'body.self: contains itself'],
  ])('refuses what JSON would lose: %#', async (mock, message) => {
    await expect((await started()).client.addMock(mock)).rejects.toThrow(message);
  });

  test('says why it cannot talk to a server', async () => {
    const server = await started({ token: 'secret', mocks: [{ path: '/api/status', body: 'hello' }] });
    await expect(new MockwrightClient(server.controlUrl).status()).rejects.toThrow('needs a token');
    expect(
      await new MockwrightClient({ url: `${server.controlUrl}/`, token: 'secret' }).listMocks(),
    ).toHaveLength(1);
    await expect(new MockwrightClient(server.url).status()).rejects.toThrow("not a mock's port");
    await expect(new MockwrightClient(new URL(server.url)).reset()).rejects.toThrow("not a mock's port");
    expect(() => new MockwrightClient('localhost:9999')).toThrow('write it as http://');
    await server.close();
    await expect(server.client.status()).rejects.toThrow(`cannot reach Mockwright at ${server.controlUrl}`);
  });

  test('gives up on a silent server', async () => {
    const silent = createServer((socket) => socket.resume()).listen(0, '127.0.0.1');
    onTestFinished(() => silent.close());
    await once(silent, 'listening');
    const client = new MockwrightClient(`http://127.0.0.1:${silent.address().port}`, { timeoutMs: 50 });
    await expect(client.status()).rejects.toThrow('no answer within 50 ms');
  });
});
