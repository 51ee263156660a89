import { expect, test } from 'vitest';
import { serve } from '../support/server.js';
import { describedApi } from './openapi.js';

const tryOn = async (server, mock, request) =>
  (await describedApi(server)('POST', '/api/try', { mock, request })).json;

test('a draft answers from the current state, and changes nothing', async () => {
  const server = await serve({ name: 'a', path: '/a/:id', maxUses: 1 });
  await server.control(`/api/state/${server.port}`, { method: 'PUT', json: { n: 1 } });
  const draft = {
    name: 'a',
    method: 'PUT',
    path: '/a/:id',
    delay: '1h',
    predicate: 'req => (console.log("asked"), true)',
    response:
      '(req, { state }) => (console.log("told"), [req.params.id, req.query.q, req.json.x, ++state.n])',
  };
  expect(await tryOn(server, draft, { path: '/a/7', query: { q: 'a b' }, body: { x: true } })).toMatchObject({
    matched: true,
    response: { status: 200, body: '["7","a b",true,2]' },
    delivery: { delayMs: 3_600_000 },
    logs: ['asked', 'told'],
  });
  expect((await server.control('/api/state')).json).toEqual({ [server.port]: { n: 1 } });
  expect((await server.control('/api/status')).json.mocks).toMatchObject([{ hits: 0, usesLeft: 1 }]);
  expect(await server.calls()).toEqual([]);
});

test('a call from the journal can be tried as it is, and a mismatch is explained', async () => {
  const server = await serve();
  await server.call('/a?x=1', { body: Buffer.from([0xff]), headers: { 'x-key': 'wrong' } });
  const [{ request }] = await server.calls();
  expect((await tryOn(server, { echo: 'body' }, request)).response.bodyBase64).toBe('/w==');
  expect(await tryOn(server, { match: { headers: { 'x-key': 'right' } } }, request)).toMatchObject({
    matched: false,
    mismatches: [{ check: 'header x-key', actual: expect.stringContaining('wrong') }],
  });
});

test('a draft given as text gets its errors at the lines of that text', async () => {
  const { errors } = await tryOn(await serve(), 'path: /a\nresponse: |\n  req => {\n    return 1 +;\n  }\n');
  expect(errors).toMatchObject([{ field: 'response', line: 4 }]);
});

test('checkOnly compiles a draft and does not run it', async () => {
  const api = describedApi(await serve());
  const check = (response) => api('POST', '/api/try', { mock: { response }, checkOnly: true });
  expect((await check('() => { for (;;); }')).json).toEqual({ warnings: [] });
  expect((await check('() => { for (;;')).status).toBe(400);
});

test('a bad request is refused with its field', async () => {
  const server = await serve();
  expect((await tryOn(server, {}, { header: {} })).errors[0].field).toBe('request.header');
  expect((await tryOn(server, {}, { bodyBase64: '<a/>' })).errors[0].field).toBe('request.bodyBase64');
  expect((await tryOn(server, undefined, {})).detail).toContain('mock');
});

test('a draft that loops holds up neither mocks nor changes', async () => {
  const server = await serve({ path: '/static', body: 'ok' }, { limits: { scriptMs: 50_000 } });
  let finished = false;
  const json = { mock: { response: '(req, { state }) => { state.n = 1; for (;;); }' } };
  void server
    .control('/api/try', { json })
    .catch(() => {})
    .finally(() => (finished = true));
  await server.add({ path: '/scripted', response: '(req, { state }) => state.n = 2' });
  for (let round = 0; round < 3; round++) {
    expect((await server.call('/static')).text).toBe('ok');
    expect((await server.call('/scripted')).json).toBe(2);
  }
  expect(finished).toBe(false);
});
