import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { loadPaths } from '../../src/config/load-paths.js';
import { mockFromCall } from '../../src/dashboard/page/text/mock-from-call.js';
import { FORMATS } from '../../src/server/formats.js';
import { runCli } from '../support/cli.js';
import { folderWith, serve } from '../support/server.js';
import {
  apiWith,
  gives,
  INTEGER,
  json,
  object,
  ORDER,
  reasonsOf,
  ref,
  serveApi,
  SHOP,
  STRING,
} from './api-files.js';

const SHOP_TEXT = readFileSync(SHOP, 'utf8');

test('a file is served when it is named, and is data in a folder', async () => {
  const { openapi, ...rest } = parse(SHOP_TEXT);
  const folder = folderWith({
    'shop.yaml': SHOP_TEXT,
    'last.json': JSON.stringify({ ...rest, openapi }),
    'mock.json': JSON.stringify({ path: '/openapi.json', body: { openapi, paths: {} } }),
    'one.yaml': 'openapi: 1.yaml',
  });
  const load = async (...names) => {
    const { inputs, problems, warnings } = await loadPaths(
      names.map((name) => join(folder, name)),
      { formats: FORMATS },
    );
    expect([...problems, ...warnings]).toEqual([]);
    return inputs.map(({ definition }) => definition.name ?? definition.path ?? definition.openapi);
  };
  expect(await load('shop.yaml', 'last.json', 'mock.json', 'one.yaml')).toEqual([
    'shop',
    'last',
    '/openapi.json',
    '1.yaml',
  ]);
  expect(await load('.')).toEqual(['/openapi.json', '1.yaml']);
  expect(await load('.', 'shop.yaml')).toEqual(['/openapi.json', '1.yaml', 'shop']);
});

test('follows references across files, in circles and through locations, and warns of the rest', async () => {
  const api = apiWith({
    '/a': { $ref: 'paths/a.yaml' },
    '/remote': { get: gives({ $ref: 'https://example.com/s/money.json' }) },
    'sloppy/{id}': {
      get: {
        operationId: 'a',
        ...gives(object({ x: ref('Nope'), y: { $ref: 'https://example.org/y.json' } })),
      },
    },
  });
  const server = await serveApi(
    api,
    { locations: { 'https://example.com/s/': 'copies' } },
    {
      'paths/a.yaml': `get: ${JSON.stringify({ operationId: 'a', ...gives({ $ref: '../my%20types.yaml#/A~1B' }) })}`,
      'my types.yaml': `A/B: { required: [n], properties: { n: { const: 1 }, again: { $ref: 'paths/back.yaml' } } }`,
      'paths/back.yaml': `$ref: '../my types.yaml#/A~1B'`,
      'copies/money.json': JSON.stringify(object({ currency: { $ref: 'currency.json' } })),
      'copies/currency.json': '{ "enum": ["CHF"] }',
    },
  );
  expect((await server.call('/a')).json).toMatchObject({ n: 1, again: { n: 1 } });
  expect((await server.call('/remote')).json).toEqual({ currency: 'CHF' });
  expect((await server.call('/sloppy/1')).status).toBe(200);
  expect(server.warnings).toEqual([
    expect.stringContaining(
      'api.yaml#/paths/sloppy~1{id}/get/responses/200/content/application~1json/schema/properties/x: $ref',
    ),
    expect.stringContaining('locations: { "https://example.org/y.json": ./y.json }'),
    expect.stringContaining('a path must start with a slash'),
    expect.stringContaining('another operation is called "a"'),
  ]);
});

test('reads Swagger 2.0', async () => {
  const server = await serveApi(`
swagger: '2.0'
basePath: /v2
securityDefinitions: { key: { type: apiKey, in: header, name: key } }
definitions: { Pet: { required: [name], properties: { name: { type: string } } } }
paths:
  /pets:
    get:
      parameters: [{ name: ids, in: query, type: array, items: { type: integer }, collectionFormat: tsv }]
      responses:
        200: { schema: { $ref: '#/definitions/Pet' }, examples: { application/json: { name: Rex } }, headers: { X-Left: { type: integer, enum: [3] } } }
    post:
      security: [{ key: [] }]
      parameters: [{ name: pet, in: body, required: true, schema: { $ref: '#/definitions/Pet' } }]
      responses: { 201: { schema: { $ref: '#/definitions/Pet' } } }
    put:
      parameters: [{ name: age, in: formData, type: integer, required: true }]
      responses: { 204: {} }
`);
  expect(await server.call('/v2/pets?ids=1%092')).toMatchObject({
    json: { name: 'Rex' },
    headers: { 'x-left': '3' },
  });
  expect(reasonsOf(await server.call('/pets?ids=1,2'))).toEqual([
    'query parameter "ids" /0: must be integer',
  ]);
  expect(reasonsOf(await server.call('/pets', { json: {} }))).toEqual([
    expect.stringContaining('"key"'),
    expect.stringContaining("'name'"),
  ]);
  expect((await server.call('/pets', { json: { name: 'a' }, headers: { key: 'k' } })).status).toBe(201);
  const put = async (body) =>
    (await fetch(`${server.url}/pets`, { method: 'PUT', body: new URLSearchParams(body) })).status;
  expect([await put('age=1'), await put('age=x')]).toEqual([204, 400]);
});

test('refuses a broken file, or a mock that misuses one, with the remedy', async () => {
  const bomb = Array.from(
    { length: 12 },
    (_, n) => `a${n + 1}: &a${n + 1} [${Array(9).fill(`*a${n}`).join()}]`,
  );
  const cases = {
    'openapi: 3.0.0\npaths:\n  /a: [': /\.yaml:3:\d+: not valid YAML/,
    '{ "openapi": "3.0.0", }': /\.yaml:1:\d+: not valid JSON/,
    '': /the file is empty/,
    '```yaml\nopenapi: 3.0.0\n```': /Markdown code fence/,
    'openapi:\u00a03.0.0\ninfo:\n  title: a': /no-break space/,
    'a: 1': /no "openapi" or "swagger" key/,
    'swagger: "1.2"': /has version 1.2/,
    [`openapi: 3.0.0\na0: &a0 x\n${bomb.join('\n')}`]: /over 5 million values/,
    [`{"openapi":"3.0.0","a":${'['.repeat(5000)}${']'.repeat(5000)}}`]: /nests deeper than 200/,
    'openapi: 3.0.0\npaths: { /a: { $ref: ../outside.yaml } }': /outside the root folder/,
  };
  const files = Object.fromEntries(Object.keys(cases).map((text, at) => [`${at}.yaml`, text]));
  const server = await serve([], { root: folderWith({ ...files, 'shop.yaml': SHOP_TEXT }) });
  for (const [at, expected] of Object.values(cases).entries())
    expect(await server.refusal({ openapi: `${at}.yaml` })).toMatch(expected);
  const misuse = (fields) => server.refusal({ openapi: 'shop.yaml', ...fields });
  expect(await misuse({ operation: 'getOrdr' })).toContain('did you mean "getOrder"?');
  expect(await misuse({ operations: { listOrders: {}, 'GET /orders': {} } })).toContain(
    'the same operation as listOrders',
  );
  expect(await misuse({ service: 'A' })).toContain('only beside wsdl');
  expect(await server.refusal({ remember: true })).toContain('only beside openapi');
});

test('operations and handlers go by operationId or by method and path', async () => {
  const handlers = `export const getOrder = ({ input }) => input.path.orderId > 9 ? reply({ status: 404 }) : { id: input.path.orderId };
    export default { 'GET /orders': ({ input }) => input.query, createOrder: ({ input }) => input.body };`;
  const operations = {
    'DELETE /orders/{orderId}': { statusCode: 503 },
    changeOrder: { body: { id: '{{request.params.orderId}}' }, template: true },
  };
  const server = await serveApi(SHOP_TEXT, { handlers: 'shop.ts', operations }, { 'shop.ts': handlers });
  expect((await server.call('/orders/7')).json).toEqual({ id: 7 });
  expect(await server.call('/orders/10')).toMatchObject({ status: 404, json: { message: 'Sample message' } });
  expect((await server.call('/orders?offset=3')).json).toEqual({ limit: 20, offset: 3 });
  expect(await server.call('/orders', { json: ORDER })).toMatchObject({ status: 201, json: ORDER });
  expect((await server.call('/orders/7', { method: 'DELETE' })).status).toBe(503);
  expect((await server.call('/orders/7', { method: 'PATCH', json: {} })).json).toEqual({ id: '7' });
  expect(mockFromCall((await server.calls())[0], [])).not.toContain('soap');

  await server.add({
    openapi: 'api.yaml',
    operation: 'GET /orders/{orderId}',
    statusCode: 404,
    maxUses: 1,
    priority: 1,
  });
  expect([(await server.call('/orders/7')).status, (await server.call('/orders/7')).status]).toEqual([
    404, 200,
  ]);
});

test('convert gives a mock for each operation, and check finds wrong examples', async () => {
  const schema = object({ n: { ...INTEGER, example: 'one' }, s: { ...STRING, pattern: '(' } });
  const api = apiWith(
    {
      '/a': {
        get: gives(ref('A'), { examples: { good: { value: { n: 1 } }, bad: { value: { n: true } } } }),
      },
    },
    { A: schema },
  );
  const cwd = folderWith({ 'api.json': JSON.stringify(api) });
  const [checked] = await Promise.all([
    runCli(['check', 'api.json'], { cwd }),
    runCli(['convert', SHOP, '--out', 'mocks.yaml'], { cwd }),
  ]);
  expect([checked.code, ...checked.stderr.trim().split('\n')]).toEqual([
    0,
    expect.stringContaining(
      "api.json#/paths/~1a/get/responses/200: must have required property 'description'",
    ),
    expect.stringContaining('#/components/schemas/A/properties/s: the pattern cannot be read'),
    expect.stringContaining(
      '#/components/schemas/A/properties/n: the example breaks its schema: /: must be integer',
    ),
    expect.stringContaining(
      'GET /a, response 200, application/json: the example "bad" breaks its schema: /n: must be integer',
    ),
  ]);
  const file = join(cwd, 'mocks.yaml');
  const { mocks } = parse(readFileSync(file, 'utf8'));
  expect(mocks).toHaveLength(6);
  const server = await serve([], { files: [file] });
  expect((await server.call('/v1/orders/1')).json).toEqual(
    mocks.find(({ operation }) => operation === 'getOrder').body,
  );
  expect((await server.call('/orders', { json: ORDER })).status).toBe(201);
  expect((await server.call('/orders', { method: 'PUT' })).status).toBe(405);
});

test('check holds a file to the specification, past broken references and without fetching', async () => {
  const remote = await serve({ path: '/a.json', body: STRING });
  const answer = (schema) => ({ responses: { 200: { description: 'ok', ...json(schema) } } });
  const id = { name: 'id', in: 'path', required: true, schema: STRING };
  const byId = (parameters) => ({ '/a/{id}': { get: { parameters, ...answer(ref('A')) } } });
  const shared = { components: { parameters: { id } } };
  const sound = apiWith(byId([{ $ref: '#/components/parameters/id' }]), { A: STRING }, shared);
  const files = {
    sound,
    misspelt: apiWith(
      byId([{ ...id, requierd: true }]),
      { A: object({ a: ref('Nope'), b: { $ref: `${remote.url}/a.json` } }) },
      { openapi: '3.1.0' },
    ),
    undeclared: apiWith(byId([]), { A: STRING }),
    swagger: {
      swagger: '2.0',
      info: { title: 'Test' },
      paths: { '/a': { get: { responses: { 204: { description: 'ok' } } } } },
    },
    many: apiWith(
      Object.fromEntries(Array.from({ length: 23 }, (_, n) => [`/${n}`, { get: gives(STRING) }])),
    ),
    newer: { ...sound, openapi: '3.2.0' },
  };
  const texts = Object.entries(files).map(([name, api]) => [`${name}.json`, JSON.stringify(api)]);
  const cwd = folderWith(Object.fromEntries(texts));
  const { code, stderr } = await runCli(['check', ...texts.map(([name]) => name)], { cwd });
  const about = (name) =>
    stderr.split('\n').filter((line) => line.includes(`${name}.json`) && !line.includes('$ref "'));
  expect(code).toBe(0);
  expect(about('sound')).toEqual([]);
  expect(about('misspelt')).toEqual([
    expect.stringMatching(/misspelt.json#\/paths\/~1a~1\{id\}\/get\/parameters\/0: .*\(requierd\)/),
  ]);
  expect(about('undeclared')).toEqual([expect.stringContaining('missing path parameter(s) for `{id}`')]);
  expect(about('swagger')).toEqual([
    expect.stringContaining("#/info: must have required property 'version'"),
  ]);
  expect(about('many').slice(20)).toEqual([expect.stringContaining('and 3 more')]);
  expect(about('newer')).toEqual([expect.stringContaining('could not be checked against the specification')]);
  expect(await remote.calls()).toEqual([]);
});

test('a large JSON file keeps its text, and is told by its start', async () => {
  const example = { text: 'naïve \\ 😀\n  «x»', ключ: 1 };
  const api = apiWith({ '/é': { get: gives({}, { example }), description: 'long '.repeat(20_000) } });
  const file = join(folderWith({ 'api.json': JSON.stringify(api, null, 2) }), 'api.json');
  const server = await serve([], { files: [file] });
  expect((await server.call('/%C3%A9')).json).toEqual(example);
});

test('a file that is sent to the control API is served, and travels in a dump', async () => {
  const first = await serve([], { root: folderWith() });
  await first.control('/api/configuration', { body: SHOP_TEXT });
  const server = await first.restart('yaml');
  expect((await server.call('/v1/orders', { json: ORDER })).status).toBe(201);
});
