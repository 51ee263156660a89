import { expect, test } from 'vitest';
import { serve } from '../support/server.js';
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
  serveShop,
  SHOP,
  STRING,
} from './api-files.js';

const LIST = { type: 'array', items: INTEGER };
const COLOUR = object({ r: INTEGER, g: INTEGER });
const ECHO = { response: 'req => req.input' };
const values = new Map([
  [INTEGER, 5],
  [LIST, [1, 2]],
  [COLOUR, { r: 1, g: 2 }],
]);

test('reads and checks parameters in every style', async () => {
  const cases = [
    ['path', 'simple', false, INTEGER, '5'],
    ['path', 'simple', false, LIST, '1,2'],
    ['path', 'simple', false, COLOUR, 'r,1,g,2'],
    ['path', 'simple', true, COLOUR, 'r=1,g=2'],
    ['path', 'label', false, INTEGER, '.5'],
    ['path', 'label', false, LIST, '.1,2'],
    ['path', 'label', true, LIST, '.1.2'],
    ['path', 'label', true, COLOUR, '.r=1.g=2'],
    ['path', 'matrix', false, INTEGER, ';p=5'],
    ['path', 'matrix', false, LIST, ';p=1,2'],
    ['path', 'matrix', true, LIST, ';p=1;p=2'],
    ['path', 'matrix', false, COLOUR, ';p=r,1,g,2'],
    ['path', 'matrix', true, COLOUR, ';r=1;g=2'],
    ['query', 'form', true, INTEGER, 'p=5'],
    ['query', 'form', true, LIST, 'p=1&p=2'],
    ['query', 'form', true, LIST, 'p[]=1&p[]=2'],
    ['query', 'form', false, LIST, 'p=1%2C2'],
    ['query', 'form', true, COLOUR, 'r=1&g=2&other=3'],
    ['query', 'form', false, COLOUR, 'p=r,1,g,2'],
    ['query', 'spaceDelimited', false, LIST, 'p=1%202'],
    ['query', 'pipeDelimited', false, LIST, 'p=1|2'],
    ['query', 'deepObject', true, COLOUR, 'p%5Br%5D=1&p[g]=2'],
    ['query', 'content', true, COLOUR, 'p={"r":1,"g":2}'],
    ['header', 'simple', false, LIST, '1, 2'],
    ['header', 'simple', true, COLOUR, 'r=1,g=2'],
    ['cookie', 'form', true, INTEGER, 'a=b; p=5'],
    ['cookie', 'form', false, LIST, 'p=1,2'],
  ];
  const paths = cases.map(([location, style, explode, schema], at) => {
    const parameter = {
      name: 'p',
      in: location,
      required: true,
      ...(style === 'content' ? json(schema) : { style, explode, schema }),
    };
    return [`/${at}${location === 'path' ? '/{p}' : ''}`, { get: { parameters: [parameter], ...gives({}) } }];
  });
  const server = await serveApi(apiWith(Object.fromEntries(paths)), ECHO);
  for (const [at, [location, , , schema, text]] of cases.entries()) {
    const send = (sent) =>
      server.call(`/${at}${{ path: `/${sent}`, query: `?${sent}` }[location] ?? ''}`, {
        headers: { header: { p: sent }, cookie: { cookie: sent } }[location],
      });
    const key = { header: 'headers', cookie: 'cookies' }[location] ?? location;
    expect([text, (await send(text)).json[key]]).toEqual([text, { p: values.get(schema) }]);
    const wrong = await send(text.replace(/(?<!%)[15]/, style(cases[at])));
    expect([text, wrong.status, reasonsOf(wrong)]).toEqual([
      text,
      400,
      [expect.stringMatching(/"p".*must be integer/)],
    ]);
    const unsent = reasonsOf(await server.call(`/${at}`)).join();
    expect(unsent.endsWith('"p": is required')).toBe(location !== 'path');
  }
  expect(reasonsOf(await server.call('/4/5'))).toEqual([
    'path parameter "p": must start with ".", in the label style',
  ]);
});

const style = ([, name]) => (name === 'content' ? 'true' : 'x');

test("refuses with every reason, in the operation's own shape", async () => {
  const server = await serveShop();
  const refused = await server.call('/orders', {
    json: { email: 'nobody', lines: [{ sku: 'ABC-1234', quantity: 0 }] },
  });
  const reasons = ['body /email: must match format "email"', 'body /lines/0/quantity: must be >= 1'];
  expect([refused.status, refused.json]).toEqual([422, { message: reasons.join('; ') }]);
  expect((await server.calls())[0]).toMatchObject({ operation: 'createOrder', validationErrors: reasons });

  expect(await server.call('/orders?limit=0&status=lost')).toMatchObject({
    status: 400,
    json: { reasons: [expect.stringContaining('"status"'), 'query parameter "limit": must be >= 1'] },
  });
  expect(reasonsOf(await server.call('/orders', { method: 'POST' }))).toEqual(['body: is required']);
  const broken = await server.call('/orders', {
    body: '{"a":',
    headers: { 'content-type': 'application/json' },
  });
  expect(broken.json.message).toContain('line 1, column 6');
  expect(await server.call('/orders/x/payment', { method: 'POST' })).toMatchObject({
    status: 401,
    headers: { 'www-authenticate': 'Bearer realm="mockwright"' },
    json: { message: expect.stringMatching(/Authorization: Bearer.*"orderId": must be integer/) },
  });
  expect(await server.call('/orders', { method: 'PUT' })).toMatchObject({
    status: 405,
    headers: { allow: 'GET, POST' },
  });
  expect(
    (await server.call('/orders', { body: '<a/>', headers: { 'content-type': 'text/xml' } })).status,
  ).toBe(415);
  expect((await server.call('/orders', { headers: { accept: 'text/csv' } })).status).toBe(406);
  expect((await server.call('/orders', { headers: { accept: 'application/vnd.shop+json' } })).status).toBe(
    200,
  );

  await server.add({
    name: 'lax',
    path: '/lax',
    openapi: SHOP,
    validate: false,
    response: 'req => req.input.path',
  });
  expect((await server.call('/lax/orders/x')).json).toEqual({ orderId: 'x' });
});

test('puts the reasons into a list where the shape has one', async () => {
  const Problem = object(
    { status: INTEGER, errors: { type: 'array', items: object({ msg: STRING }, ['msg']) } },
    ['errors'],
  );
  const post = {
    requestBody: json(object({}, ['a', 'é'])),
    responses: { 204: {}, 400: json(Problem), 422: json(Problem) },
  };
  const server = await serveApi(apiWith({ '/': { post } }));
  const errors = ['a', 'é'].map((name) => ({ msg: `body: must have required property '${name}'` }));
  const refused = await server.call('/', { json: {} });
  expect(refused.json).toEqual({ status: 422, errors });
  expect(reasonsOf(refused)).toEqual(errors.map(({ msg }) => msg));
  expect(
    (await server.call('/', { body: '{', headers: { 'content-type': 'application/json' } })).status,
  ).toBe(400);
});

test('takes any one of the declared sets of credentials', async () => {
  const securitySchemes = {
    key: { type: 'apiKey', in: 'query', name: 'key' },
    app: { type: 'apiKey', in: 'header', name: 'X-App' },
    session: { type: 'apiKey', in: 'cookie', name: 'sid' },
    basic: { type: 'http', scheme: 'basic' },
  };
  const paths = { '/': { get: gives({}) }, '/open': { get: { security: [], ...gives({}) } } };
  const security = [{ key: [], app: [] }, { session: [] }, { basic: [] }];
  const server = await serveApi(apiWith(paths, {}, { security, components: { securitySchemes } }));
  for (const [status, path, headers] of [
    [200, '/open'],
    [401, '/?key=1'],
    [200, '/?key=1', { 'x-app': '1' }],
    [200, '/', { cookie: 'sid=1' }],
    [200, '/', { authorization: 'basic YTpi' }],
    [401, '/', { authorization: 'Bearer YTpi' }],
  ])
    expect([path, headers, (await server.call(path, { headers })).status]).toEqual([path, headers, status]);
});

test('reads and checks forms and uploads', async () => {
  const file = { ...STRING, format: 'binary', maxLength: 3 };
  const schema = object({ n: INTEGER, tags: LIST, colour: COLOUR, file }, ['n']);
  const content = {
    'application/x-www-form-urlencoded': { schema, encoding: { tags: { explode: false } } },
    'multipart/form-data': { schema, encoding: { file: { contentType: 'image/*' } } },
  };
  const response =
    '({ input: { body } }) => ({ ...body, file: body.file && [body.file.filename, ...body.file.bytes] })';
  const server = await serveApi(apiWith({ '/': { post: { requestBody: { content }, ...gives({}) } } }), {
    response,
  });
  const post = async (body) => {
    const reply = await fetch(server.url, { method: 'POST', body });
    return reply.ok ? reply.json() : (await reply.json()).reasons;
  };
  const upload = (bytes, type, fields) => {
    const form = new FormData();
    for (const [name, value] of new URLSearchParams(fields)) form.append(name, value);
    form.append('file', new Blob([new Uint8Array(bytes)], { type }), 'a.png');
    return post(form);
  };
  expect(await post(new URLSearchParams('n=1&tags=1,2&colour[r]=3&more=4'))).toEqual({
    n: 1,
    tags: [1, 2],
    colour: { r: 3 },
    more: '4',
  });
  expect(await post(new URLSearchParams('tags=x'))).toEqual([
    "body: must have required property 'n'",
    'body /tags/0: must be integer',
  ]);
  expect(await upload([255, 0], 'image/png', 'n=1&tags=7&colour={"g":2}')).toEqual({
    n: 1,
    tags: [7],
    colour: { g: 2 },
    file: ['a.png', 255, 0],
  });
  expect(await upload([1, 2, 3, 4], 'text/html', 'n=1')).toEqual([
    'body /file: must NOT have more than 3 characters',
    'body /file: must have the type image/*',
  ]);
});

test('holds a body to the kind that its discriminator names, and follows circles', async () => {
  const schemas = {
    Pet: object({ kind: STRING }, ['kind'], {
      oneOf: [ref('Cat'), ref('Dog')],
      discriminator: { propertyName: 'kind' },
    }),
    Cat: { allOf: [ref('Pet'), object({ lives: INTEGER, friend: { ...ref('Pet'), nullable: true } })] },
    Dog: { allOf: [ref('Pet'), ref('Stored'), object({ id: { readOnly: true } })] },
    Stored: object({ id: INTEGER }, ['id']),
  };
  const server = await serveApi(
    apiWith({ '/': { post: { requestBody: json(ref('Pet')), ...gives({}) } } }, schemas),
  );
  const reasons = async (body) => reasonsOf(await server.call('/', { json: body }));
  expect(await reasons({ kind: 'Cat', friend: { kind: 'Cat', friend: null } })).toEqual([]);
  expect(await reasons({ kind: 'Dog' })).toEqual([]);
  expect(await reasons({ kind: 'Cat', friend: { kind: 'Cat', lives: 'nine' } })).toEqual([
    'body /friend/lives: must be integer',
  ]);
  expect(await reasons({ kind: 'Fish' })).toEqual([
    'body /kind: must be equal to one of the allowed values: ["Cat","Dog"]',
  ]);
});

test('validateResponses holds a script to the file', async () => {
  const server = await serveShop({
    validateResponses: true,
    response: 'req => reply(JSON.parse(req.headers.give))',
  });
  const give = async (options) => {
    const headers = { give: JSON.stringify(options), authorization: 'Bearer x' };
    const reply = await server.call('/orders/1/payment', { method: 'POST', headers });
    return reply.status === 500 ? reply.json.detail.split('OpenAPI file: ')[1] : reply.status;
  };
  expect(await give({ body: { paid: true } })).toBe(200);
  expect(await give({ status: 401 })).toBe(401);
  expect(await give({ body: { paid: 'yes' } })).toBe('body /paid: must be boolean');
  expect(await give({ status: 418 })).toBe('status 418 is not declared; use 200, 401');
  expect(await give({ headers: { 'ratelimit-remaining': 'many' } })).toBe(
    'header "RateLimit-Remaining": must be integer',
  );
  expect(await give({ body: 'hi', headers: { 'content-type': 'text/plain' } })).toContain(
    'text/plain is not declared',
  );
});

test('schema names a part of a file, on any mock, and survives a dump', async () => {
  const first = await serve({ path: '/', schema: `${SHOP}#/components/schemas/Order`, body: 'ok' });
  expect(await first.refusal({ schema: `${SHOP}#/components/schemas/Ordr` })).toContain(
    'did you mean "Order"?',
  );
  await first.add({ path: '/title', schema: 'schemas/todo.schema.json#/properties/title', body: 'ok' });
  const server = await first.restart('yaml');
  expect((await server.call('/', { json: ORDER })).text).toBe('ok');
  expect((await server.call('/', { json: { ...ORDER, status: 1 } })).json.reasons[0]).toBe(
    '/status: must be string',
  );
  expect((await server.call('/title', { json: 'a' })).text).toBe('ok');
  expect((await server.call('/title', { json: 1 })).json.reasons).toEqual(['/: must be string']);
});
