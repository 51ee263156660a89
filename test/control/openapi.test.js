import { expect, test } from 'vitest';
import { ROUTES } from '../../src/control/routes.js';
import { MockwrightClient } from '../../src/index.js';
import { folderWith, serve } from '../support/server.js';
import { describedApi, operations, violations } from './openapi.js';

const byRoute = (a, b) => a.route.localeCompare(b.route);

test('the description has exactly the routes that are served, with their parameters', () => {
  const served = ROUTES.map(({ method, path, query = {}, open = false }) => ({
    route: `${method} ${path.replace(/:(\w+)/g, '{$1}')}`,
    inPath: [...path.matchAll(/:(\w+)/g)].map(([, name]) => name),
    inQuery: query === 'any' ? [] : Object.keys(query),
    open,
  }));
  const described = operations.map(({ method, path, parameters, security }) => {
    const names = (place) => parameters.filter((parameter) => parameter.in === place).map(({ name }) => name);
    return {
      route: `${method} ${path}`,
      inPath: names('path'),
      inQuery: names('query'),
      open: security?.length === 0,
    };
  });
  expect(described.sort(byRoute)).toEqual(served.sort(byRoute));
});

test('the description refuses a reply that differs from it', () => {
  expect(violations(['components', 'schemas', 'StoredMock'], { name: 'a', port: 1 })).toEqual([]);
  expect(violations(['components', 'schemas', 'StoredMock'], { name: 'a', port: 1, hits: 1 })).not.toEqual(
    [],
  );
  expect(violations(['components', 'schemas', 'CallPage'], { total: 0, calls: [] })).not.toEqual([]);
});

test('every operation answers as it is described', async () => {
  const server = await serve([], { root: folderWith() });
  const api = describedApi(server);
  const events = new MockwrightClient(server.controlUrl).events();
  const received = [(await events.next()).value];
  const mock = { name: 'a', path: '/a', maxUses: 5, ttl: '1h', scenario: { name: 's', newState: 'on' } };
  await api('POST', '/api/mocks', { ...mock, response: '(req, { state }) => (console.log(1), state.n = 1)' });
  await server.call('/a?x=1&x=2', { body: Buffer.from([0xff]) });
  await server.call('/b');

  const recording = await api('POST', '/api/recordings', { target: server.url, out: 'calls.yaml' });

  const space = await api('POST', '/api/spaces', { name: 'one' });

  const exchanges = [
    ['GET', '/api/spaces'],
    ['GET', `/api/spaces/${space.json.id}`],
    ['DELETE', `/api/spaces/${space.json.id}`],
    ['PUT', '/api/clock', { now: '2001-01-01', frozen: true }],
    ['GET', '/api/clock'],
    ['DELETE', '/api/clock'],
    ['GET', '/api/recordings'],
    ['DELETE', `/api/recordings/${recording.json.port}`],
    ['GET', '/health'],
    ['GET', '/api/status'],
    ['GET', '/api/ca.pem'],
    ['POST', '/api/mocks', [{ path: '/c' }]],
    ['GET', '/api/mocks'],
    ['DELETE', '/api/mocks?tag=old'],
    ['GET', '/api/mocks/a'],
    ['GET', '/api/mocks/a?format=yaml'],
    ['PUT', '/api/mocks/a', mock],
    ['GET', '/api/mocks/a/status'],
    ['POST', '/api/mocks', { name: 'socket', path: '/socket', websocket: true }],
    ['POST', '/api/mocks/socket/messages', { body: 'hi' }],
    ['GET', '/api/mocks/a/calls'],
    ['POST', '/api/try', { mock, request: { body: { a: 1 } } }],
    ['GET', '/api/calls'],
    ['GET', '/api/calls?summary&limit=1'],
    ['GET', '/api/calls/2'],
    ['POST', '/api/verify', { mock: 'a', match: { query: { x: '1' } }, times: { atLeast: 1 } }],
    ['GET', '/api/scenarios'],
    ['PATCH', '/api/scenarios', { paused: true }],
    ['GET', '/api/scenarios/s'],
    ['PUT', '/api/scenarios/s', { state: 'on' }],
    ['DELETE', '/api/scenarios/s'],
    ['DELETE', '/api/scenarios'],
    ['GET', '/api/state'],
    ['PUT', '/api/state/1', { n: 2 }],
    ['PATCH', '/api/state/1', { n: null, m: 1 }],
    ['GET', '/api/state/1'],
    ['DELETE', '/api/state/1'],
    ['DELETE', '/api/state'],
    ['GET', '/api/configuration'],
    ['GET', '/api/configuration?format=yaml'],
    ['POST', '/api/configuration', { mocks: [{ path: '/d' }] }],
    ['GET', '/serverControl'],
    ['GET', '/serverControl/configuration'],
    ['POST', '/serverControl', undefined, { body: '<peekMock><name>a</name></peekMock>' }],
    ['DELETE', '/api/mocks/a'],
    ['PUT', '/api/configuration', { mocks: [] }],
  ];
  const replies = [];
  for (const exchange of exchanges) replies.push(await api(...exchange));
  expect(replies.filter(({ status }) => status >= 300).map(({ text }) => text)).toEqual([]);
  expect((await api('POST', '/api/verify', { path: '/z' })).status).toBe(409);
  expect((await api('PUT', '/serverControl')).status).toBe(400);
  expect((await api('DELETE', '/serverControl')).status).toBe(400);
  await api('DELETE', '/api/calls');
  await api('POST', '/api/reset', { uses: true });

  await server.close();
  for await (const event of events) received.push(event);
  expect(new Set(received.map(({ event }) => event))).toEqual(new Set(['reload', 'calls', 'changed']));
  expect(received.flatMap((event) => violations(['components', 'schemas', 'ServerEvent'], event))).toEqual(
    [],
  );
  expect([...api.reached, 'events'].sort((a, b) => a.localeCompare(b))).toEqual(
    operations.map(({ operationId }) => operationId).sort((a, b) => a.localeCompare(b)),
  );
});
