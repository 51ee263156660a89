import { describe, expect, test } from 'vitest';
import { faultsOf, standIn, WAYS_FOR_FILE } from '../stand-in.js';

const answering = (body, httpRequest) => ({ httpRequest, httpResponse: { body } });

async function mockServer() {
  const server = await standIn('mockserver');
  return { ...server, put: (route, body) => server.admin(`/mockserver/${route}`, { method: 'PUT', body }) };
}

const LENIENT = String.raw`# a YAML comment
[ // a line comment
  { /* a block
       comment */ httpRequest: { 'path': '/it\'s', },
    "httpResponse": { statusCode: 500, statusCode: 0201, "body": "\q \"//a\" /*b*/ #c,]
	tab" },
  },
  { httpRequest: { path: '/json', body: { type: 'JSON', json: "{ a: 'b', }" } },
    httpResponse: { body: { type: 'JSON', json: { list: [, 1,, -007.50, NaN,], "a\u0041": true } } } },
]`;

async function expectLenientMocks({ call }) {
  expect(await call("/it's")).toMatchObject({ status: 201, text: 'q "//a" /*b*/ #c,]\n\ttab' });
  expect((await call('/json', { json: { a: 'b' } })).json).toEqual({
    list: [null, 1, null, -7.5, 'NaN'],
    aA: true,
  });
}

describe.each(WAYS_FOR_FILE)('a file %s', (_, start) => {
  test('compares the path as it was sent', async () => {
    const { call } = await start([
      answering('escaped', { path: '/users/a%40b' }),
      answering('plain', { path: '/users/a@b' }),
      answering('regex', { path: '/files/[^/]+/x%20y' }),
      answering('param', { path: '/p/{id}', pathParameters: { id: ['a%2Fb'] } }),
      answering('not', { method: 'PUT', path: '!/n%20' }),
    ]);
    const paths = ['/users/a%40b', '/users/a@b', '/files/a%2Fb/x%20y', '/p/a%2fb'];
    const replies = await Promise.all(paths.map((path) => call(path)));
    expect(replies.map(({ text }) => text)).toEqual(['escaped', 'plain', 'regex', 'param']);
    expect((await call('/users/a%2540b')).status).toBe(404);
    expect((await call('/n%20', { method: 'PUT' })).status).toBe(404);
    expect((await call('/n', { method: 'PUT' })).text).toBe('not');
  });

  test("may hold all that MockServer's parser allows", async () => expectLenientMocks(await start(LENIENT)));
});

test('verifies, retrieves and clears by the path as it was sent', async () => {
  const { put, call } = await mockServer();
  const filter = '{ "path": "/a%40b" }';
  await put(
    'expectation',
    JSON.stringify([answering('', { path: '/a%40b' }), answering('', { path: '/a@b' })]),
  );
  await call('/a%40b');
  expect((await put('verify', `{ "httpRequest": ${filter} }`)).status).toBe(202);
  expect((await put('retrieve', filter)).json).toMatchObject([{ path: '/a%40b' }]);
  await put('clear', '{ "path": "/a%40." }');
  expect((await put('retrieve?type=active_expectations')).json).toMatchObject([
    { httpRequest: { path: '/a@b' } },
  ]);
});

test('every route takes the same lenient JSON', async () => {
  const server = await mockServer();
  expect((await server.put('expectation', LENIENT)).status).toBe(201);
  await expectLenientMocks(server);
  for (const [route, body, status] of [
    ['verify', "{ httpRequest: { path: '/json' }, }", 202],
    ['verifySequence', "{ httpRequests: [{ path: '/json' },] }", 202],
    ['retrieve', "{ path: '/json' } // all", 200],
    ['bind', '{ ports: [0,] }', 200],
    ['clear', "{ path: '/json' };", 200],
    ['expectation', '{ httpResponse: { body: word } }', 400],
    ['expectation', '{ httpResponse: {} /* never closed }', 400],
    ['expectation', '{ httpResponse: { statusCode: 2/**/00 } }', 400],
    ['expectation', `{ a: ${'/* '.repeat(200_000)}`, 400],
    ['expectation', `{ a: ${"\\'".repeat(200_000)}`, 400],
  ])
    expect.soft((await server.put(route, body)).status, body.slice(0, 60)).toBe(status);
});

test('a lenient file has its faults on their own lines, and other formats stay strict', async () => {
  const { problems, warnings } = await faultsOf({
    'a.json': '// one\n[{ httpRequest: { path: "/a\n" },\n httpResponse: { statusCode: "x" } },]',
    'b.json': '// one\n[{ "httpRequest": {},\n "httpResponse": {} "id": "a" }]',
    'c.json': '{ "httpResponse": {} }\n{ "httpResponse": {} }',
    'd.json': '{ "mocks": [{ "meta": { "httpRequest": {} } },] }',
    'e.json': '{ "httpRequest": { "path": "/a b" }, "httpResponse": {} }',
  });
  expect(problems).toEqual([
    expect.stringMatching(/^a.json:4:.*statusCode/),
    expect.stringMatching(/^b.json:3:21.*comma expected/),
    expect.stringMatching(/^d.json:1:.*not valid JSON/),
  ]);
  expect(warnings).toEqual([
    expect.stringMatching(/^c.json:2:.*ignored/),
    expect.stringMatching(/^e.json:1:.*write "\/a%20b"/),
  ]);
});

test('an empty list is exactly [], which the Java client compares as text', async () => {
  const { put } = await mockServer();
  for (const type of ['requests', 'request_responses', 'active_expectations', 'recorded_expectations'])
    expect((await put(`retrieve?type=${type}`)).text).toBe('[]');
  expect((await put('expectation', '[]')).text).toBe('[]');
});
