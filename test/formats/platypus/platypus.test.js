import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { faultsOf, folderOf, standIn, WAYS } from '../stand-in.js';

const FIRST_GENERATION = `
endpoints:
- path: /birds/:name
  get:
    responses:
    - body: some bird
  post: {}
  patch:
- path: /birds/duck
  get:
    headers: [X-Pond, X-Key]
    responses:
    - code: 201
      preset: json
      body: '{"quack": "{{ loud }}"}'
      headers:
      - { name: X-Feathers, value: 12 }
- path: /user_:id/*rest
  get: {}
- path: /mostly
  get:
    responses:
    - { code: 200 }
    - { code: 503, ratio: 100 }
- path: /even
  get:
    responses: [{ code: 200 }, { code: 202 }]
`;

const SECOND_GENERATION = `
noroute: { code: 418, body: lost }
endpoints:
- path: /pick
  get:
    dump: [header, host]
    responses:
    - { name: fine, code: 200, body: first, headers: { X-One: 1 } }
    - { code: 500, body: by code }
    - { name: '500', code: 503, body: by name }
    - { name: gone, code: 410 }
- path: /echo
  post:
    responses: [{ code: 202, echo: true }]
- path: /strict
  post:
    headers: [X-Old]
    validate:
      headers: { present: [Authorization], absent: [X-Debug], match: { X-Mode: 'a*' } }
      body: { contains: eggs }
`;

const statusesOf = async (server, path) => {
  const replies = await Promise.all(Array.from({ length: 40 }, () => server.call(path)));
  return [...new Set(replies.map(({ status }) => status))].sort((a, b) => a - b);
};

describe.each(WAYS)('%s', (_, start) => {
  test('routes as Gin does', async () => {
    const server = await start({ 'mock.yml': FIRST_GENERATION });
    const bird = await server.call('/birds/swan');
    expect([bird.text, bird.headers['content-type']]).toEqual(['some bird', 'text/plain; charset=utf-8']);
    expect(await server.call('/birds/swan', { method: 'POST' })).toMatchObject({ status: 200, text: '' });
    expect((await server.call('/birds/swan', { method: 'PATCH' })).status).toBe(404);
    expect((await server.call('/user_7/a/b')).status).toBe(200);
    expect(await server.call('/birds/duck', { headers: { 'x-pond': 'a', 'x-key': 'b' } })).toMatchObject({
      status: 201,
      json: { quack: '{{ loud }}' },
      headers: { 'content-type': 'application/json; charset=utf-8', 'x-feathers': '12' },
    });
  });

  test('names the first required header that is missing or empty', async () => {
    const server = await start({ 'mock.yml': FIRST_GENERATION });
    expect(await server.call('/birds/duck', { headers: { 'x-pond': 'a', 'x-key': '' } })).toMatchObject({
      status: 400,
      json: { error: 'header is required', missing: 'X-Key' },
    });
  });

  test('draws by ratio, or evenly', async () => {
    const server = await start({ 'mock.yml': FIRST_GENERATION });
    expect(await statusesOf(server, '/mostly')).toEqual([503]);
    expect(await statusesOf(server, '/mostly?platy=200')).toEqual([200]);
    expect(await statusesOf(server, '/even')).toEqual([200, 202]);
  });

  test('sends the first response, unless platy picks by name or by code', async () => {
    const server = await start({ 'mock.yml': SECOND_GENERATION });
    expect(await statusesOf(server, '/pick')).toEqual([200]);
    expect((await server.call('/pick?platy=other')).headers['x-one']).toBe('1');
    expect((await server.call('/pick?platy=500')).text).toBe('by name');
    const gone = await server.call('/pick?platy=410');
    expect([gone.status, gone.text, gone.headers['x-one']]).toEqual([410, '', undefined]);
  });

  test('echoes, and answers for no route', async () => {
    const server = await start({ 'mock.yml': SECOND_GENERATION });
    expect(await server.call('/echo', { body: 'hi', headers: { 'x-a': 'b' } })).toMatchObject({
      status: 202,
      text: 'hi',
      headers: { 'x-a': 'b' },
    });
    expect(await server.call('/nowhere')).toMatchObject({ status: 418, text: 'lost' });
  });

  test('gives every reason why validation failed', async () => {
    const server = await start({ 'mock.yml': SECOND_GENERATION });
    const post = (headers, body = 'ham') => server.call('/strict', { body, headers });
    expect((await post({})).json).toEqual({ error: 'header is required', missing: 'X-Old' });
    expect((await post({ 'x-old': '1', 'x-debug': '1', 'x-mode': 'ab' })).json).toEqual({
      error: 'request validation failed',
      reasons: [
        'header not present: Authorization',
        'header present: X-Debug',
        'incorrect header value or missing header: X-Mode:a*',
        "body doesn't contain 'eggs'",
      ],
    });
    expect((await post({ 'x-old': '1', authorization: 'x', 'x-mode': 'a*' }, 'two eggs')).status).toBe(200);
  });
});

test('names what it cannot honour', async () => {
  const file = `endpoints:
- path: /a/:x
  get: { preset: json, responses: [{ cod: 200 }] }
- path: /a/:y
  get: {}
`;
  expect(await faultsOf({ 'mock.yml': file })).toEqual({
    problems: ['mock.yml:5:3: endpoints[1].get: GET /a/:y is defined twice; remove one'],
    warnings: [
      expect.stringContaining('endpoints[0].get.preset: has no effect on a method'),
      expect.stringMatching(/^mock.yml:3:\d+: .*responses\[0\].cod: unknown key.*did you mean "code"/),
    ],
  });
});

describe('--compat platypus', () => {
  const start = (settings, files = {}) => {
    const folder = folderOf({ 'mock.yml': FIRST_GENERATION, ...files });
    const conf = files['conf.yml'] && { conf: join(folder, 'conf.yml') };
    return standIn('platypus', { compatSettings: { mock: join(folder, 'mock.yml'), ...conf, ...settings } });
  };

  test('answers other calls as Gin does', async () => {
    const server = await start();
    expect(await server.call('/none')).toMatchObject({ status: 404, text: '404 page not found' });
    expect(await server.call('/even/?a=1')).toMatchObject({
      status: 301,
      headers: { location: '/even?a=1' },
    });
    expect((await server.call('/birds/swan/', { method: 'POST' })).status).toBe(307);
    expect((await server.call('/even/', { method: 'POST' })).status).toBe(404);
  });

  test('takes CORS from flags and from the configuration file', async () => {
    const conf = 'server: { cors: { enable: true, origins: [http://app.test], methods: [PUT] }, colour: 1 }';
    const server = await start({ 'server.cors.methods': 'GET,POST' }, { 'conf.yml': conf });
    const from = (origin, method, headers) =>
      server.call('/even', { method, headers: { origin, ...headers } });
    expect(
      await from('http://app.test', 'OPTIONS', { 'access-control-request-method': 'GET' }),
    ).toMatchObject({
      status: 204,
      headers: {
        'access-control-allow-origin': 'http://app.test',
        'access-control-allow-methods': 'GET, POST',
        'access-control-allow-credentials': 'true',
        'access-control-max-age': '50',
      },
    });
    expect((await from('http://other.test')).status).toBe(403);
    expect(server.logged.join('\n')).toContain('server.colour: unknown key');
  });

  test('refuses CORS without origins', () =>
    expect(start({ 'server.cors.enable': true })).rejects.toThrow('add --server.cors.origins'));
});
