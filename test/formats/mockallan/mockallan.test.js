import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { faultsOf, folderOf, restarted, standIn, WAYS } from '../stand-in.js';

const response = (status_code, body = '', headers = {}) => ({ status_code, headers, body });
const stub = (method, path, answer) => ({ request: { method, path }, response: answer });

const STUBS = {
  defaults: { response: response(404, 'nothing') },
  endpoints: [
    stub('POST', '/orders', response(201, { id: [1, 'é'] }, { 'Content-type': 'application/json' })),
    stub('GET', '/a/:b', response(200, '{"plain": "{{ text }}"}')),
    stub('DELETE', '/twice', [response(204), response(410)]),
  ],
};

describe.each(WAYS)('%s', (_, start) => {
  test('serves exact paths, and the default for the rest', async () => {
    const server = await start({ 'stubs.json': STUBS });
    expect(await server.call('/orders?x=1', { body: '' })).toMatchObject({
      status: 201,
      text: '{"id": [1, "\\u00e9"]}',
      headers: { 'content-type': 'application/json' },
    });
    const plain = await server.call('/a/:b');
    expect([plain.text, plain.headers['content-type']]).toEqual(['{"plain": "{{ text }}"}', undefined]);
    expect(await server.call('/a/7')).toMatchObject({ status: 404, text: 'nothing' });
    const remove = async () => (await server.call('/twice', { method: 'DELETE' })).status;
    expect([await remove(), await remove()]).toEqual([204, 410]);
  });

  test('needs no defaults, and keeps the last of two stubs', async () => {
    const endpoints = [stub('GET', '/a', response(200, 'old')), stub('GET', '/a', response(200, 'new'))];
    expect((await (await start({ 'stubs.json': { endpoints } })).call('/a')).text).toBe('new');
  });
});

test('names what it cannot honour', async () => {
  const endpoints = [{ request: { method: 'GET', path: '/a', query: { a: 1 } }, response: { code: 200 } }];
  expect(await faultsOf({ 'stubs.json': { endpoints } })).toEqual({
    problems: [
      expect.stringMatching(/response.code: unknown key/),
      expect.stringContaining('response.status_code: is missing'),
    ],
    warnings: [expect.stringContaining('request.query: is not matched')],
  });
});

describe('--compat mockallan', () => {
  const ON_ORDERS = '?method=POST&path=/orders';

  test('loads, replaces and lists its configuration, also after a dump', async () => {
    const stubConfig = join(folderOf({ 'stubs.json': STUBS }), 'stubs.json');
    const server = await standIn('mockallan', { compatSettings: { stubConfig } });
    expect((await server.admin('/config')).json).toEqual(STUBS);
    const endpoints = [stub('GET', '/new', response(200, { a: 1 }))];
    expect((await server.admin('/configure', { method: 'PUT', json: { endpoints } })).status).toBe(204);
    expect((await server.call('/orders', { body: '' })).text).toBe(
      `{"status": "200", "message": "This is mockallan's factory default response."}`,
    );
    const again = await restarted(server, 'mockallan');
    expect((await again.admin('/config')).json).toMatchObject({
      endpoints,
      defaults: { response: { status_code: 200 } },
    });
    expect((await again.call('/new')).text).toBe('{"a": 1}');
  });

  test.each([
    ['{', 'json-decode-error'],
    ['{}', 'missing-property-error'],
    [JSON.stringify({ endpoints: [stub('', '/a', response(200))] }), 'missing-property-error'],
    ['{"endpoints": [{"response": {"status_code": 200}}]}', 'missing-property-error'],
    ['{"defaults": {"response": {"status_code": 200, "delay": 1}}}', 'unexpected-property-error'],
    ['{"defaults": {"response": {"status_code": 7}}}', 'unexpected-property-error'],
  ])('refuses %s and keeps what it had', async (body, type) => {
    const server = await standIn('mockallan');
    await server.admin('/config', { method: 'PUT', json: STUBS });
    expect(await server.admin('/config', { method: 'PUT', body })).toMatchObject({
      status: 400,
      headers: { 'content-type': 'application/json+error' },
      json: { status: 400, type },
    });
    expect((await server.admin('/config')).json).toEqual(STUBS);
  });

  test('counts calls, across a new configuration', async () => {
    const server = await standIn('mockallan');
    expect((await server.admin(`/assert-called${ON_ORDERS}`)).json).toEqual({
      status: 409,
      type: 'assertion-error',
      title: 'Assertion request GET /assert-called failed',
      detail: 'Expected POST /orders to be called 1 times. Called 0 times.',
    });
    await server.call('/orders?x=1', { body: 'a' });
    await server.call('/orders/1', { body: 'a' });
    expect((await server.admin(`/assert-called-once${ON_ORDERS}`)).status).toBe(200);
    await server.admin('/config', { method: 'PUT', json: STUBS });
    await server.call('/orders', { body: 'b' });
    expect((await server.admin(`/assert-called${ON_ORDERS}`)).json).toEqual({
      status: 200,
      type: 'assertion-success',
      title: 'Assertion request GET /assert-called succeeded',
      detail: 'POST /orders called 2 times.',
    });
    expect((await server.admin(`/assert-called-once${ON_ORDERS}`)).status).toBe(409);
    expect((await server.admin('/call-count')).json).toEqual({ status: 200, request_count: 3 });
    expect((await server.admin(`/request-count${ON_ORDERS}`)).json).toEqual({
      status: 200,
      request_count: 2,
      method: 'POST',
      path: '/orders',
    });
    for (const path of ['/assert-called?method=GET', '/request-count?path=/a'])
      expect(await server.admin(path)).toMatchObject({ status: 400, json: { type: 'missing-query-param' } });
  });

  const xsd = (type) =>
    `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema"><xs:element name="n" type="xs:${type}"/></xs:schema>`;
  const typed = (type) => ({ 'content-type': type });

  test.each([
    ['text', 'a*c', {}, 'a*c', 'a*'],
    ['JSON', '{"a": 1, "b": [2]}', typed('application/json'), '{"b":[2],"a":1}', '{"a":1}'],
    ['XML', '<n> <m/> </n>', typed('application/xml'), '<n><m/></n>', '<n/>'],
    ['an XSD', '<n>x</n>', typed('application/xml'), xsd('string'), xsd('int')],
    ['a regex', '{"id":"x7"}', { 'x-mockallan-validator': 'regex' }, '{"id":"\\w+"}', '^id'],
    ...['schema+json', 'json+schema', 'jsonschema'].map((type) => [
      type,
      '{"a": 1}',
      typed(`application/${type}`),
      '{"required": ["a"]}',
      '{"required": ["b"]}',
    ]),
  ])('checks bodies against %s', async (_, sent, headers, passing, failing) => {
    const server = await standIn('mockallan');
    const assert = async (route, body) => (await server.admin(route + ON_ORDERS, { body, headers })).status;
    await server.call('/orders', { body: sent });
    expect(await assert('/assert-called-once-with', passing)).toBe(200);
    expect(await assert('/assert-called-with', failing)).toBe(409);
    await server.call('/orders', { body: sent });
    expect(await assert('/assert-called-with', passing)).toBe(200);
    expect(await assert('/assert-called-once-with', passing)).toBe(409);
  });

  test.each(['{', '{"type": "nonsense"}', '"package.json"'])('refuses the schema %s', async (body) => {
    const server = await standIn('mockallan');
    const reply = await server.admin(`/assert-called-with${ON_ORDERS}`, {
      body,
      headers: typed('application/schema+json'),
    });
    expect(reply).toMatchObject({ status: 400, json: { type: 'json-schema-error' } });
  });

  test('gives back what it was sent', async () => {
    const server = await standIn('mockallan');
    expect((await server.admin('/request-body')).json).toEqual({
      status: 409,
      type: 'assertion-error',
      title: 'No request was performed by the software under test',
    });
    await server.admin('/config', { method: 'PUT', json: STUBS });
    await server.call('/x?y', { body: 'a,b', headers: typed('text/csv') });
    for (const path of ['/request-body', '/call-args']) {
      expect(await server.admin(path)).toMatchObject({ text: 'a,b', headers: typed('text/csv') });
      expect((await server.admin(`${path}-list`)).json.items).toEqual([
        {
          'date-time': expect.stringMatching(/^[\d-]{10}T[\d:]{8}Z$/),
          request: 'POST /x a,b',
          response: '404 nothing',
        },
      ]);
    }
  });

  test('guards its routes with the token, and not its stubs', async () => {
    const server = await standIn('mockallan', { token: 'secret' });
    expect([(await server.admin('/config')).status, (await server.call('/a')).status]).toEqual([401, 200]);
  });
});
