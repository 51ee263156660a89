import { describe, expect, test } from 'vitest';
import { serve } from '../../support/server.js';
import { WAYS_FOR_FILE, convertFile, serveFile } from '../stand-in.js';

const INTEGER = { schema: { type: 'integer' } };
const XSD = '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="n" type="int"/></schema>';
const form = (body) => ({ body, headers: { 'content-type': 'application/x-www-form-urlencoded' } });
const text = (...bodies) => bodies.map((body) => ({ body }));
const json = (...values) => values.map((value) => ({ json: value }));
const headers = (...maps) => maps.map((map) => ({ headers: map }));

/** An `httpRequest`, calls that match it, and calls that do not. A string is a path and query. */
const CASES = [
  [{ path: '/Plain' }, ['/pLAIN?a=1'], ['/plain/', '/plain2']],
  [{ path: '/some.*' }, ['/SOME/thing'], ['/x/some']],
  [{ path: '.*/end' }, ['/x/END'], ['/end/x']],
  [{ path: '/a|/b' }, ['/a', '/b'], ['/ab']],
  [{ path: '/a+b' }, ['/a+b', '/aab'], ['/b']],
  [{ path: '/bad(' }, ['/bad('], ['/bad']],
  [{ path: '!/some.*' }, ['/other'], ['/some']],
  [{ path: '/(?!no).*' }, ['/yes'], ['/no']],
  [{ method: 'P.*{2,3}' }, [{ method: 'PUT' }], ['/']],
  [{ method: { value: 'get', not: true } }, [{ method: 'PUT' }], ['/']],
  [{ method: 'GET', path: '/a', not: true }, ['/b', { method: 'PUT', path: '/a' }], ['/a']],
  [
    { path: '/c/{cart-id}/{n}', pathParameters: { 'cart-id': ['[A-Z]+'], n: [INTEGER] } },
    ['/c/ab/1'],
    ['/c/1/1', '/c/a/b', '/c/a/1/2'],
  ],
  [{ path: '/v1.0/{id}.json', pathParameters: { id: '\\d+' } }, ['/v1.0/12.json'], ['/v1.0/x.json']],
  [
    { queryStringParameters: { key: ['[A-Z0-9\\-]+'], q: 'Oslo' } },
    ['/?KEY=a-1&q=oslo&x=1'],
    ['/?key=a_1&q=Oslo', '/?q=Oslo'],
  ],
  [{ queryStringParameters: [{ name: 'a', values: ['1', '2'] }] }, ['/?a=2&a=3&a=1'], ['/?a=1']],
  [{ queryStringParameters: { '?n': [INTEGER], '!debug': ['.*'] } }, ['/', '/?n=1'], ['/?n=x', '/?debug']],
  [
    { queryStringParameters: { keyMatchStyle: 'MATCHING_KEY', n: ['\\d'] } },
    ['/?n=1&n=2'],
    ['/?n=1&n=x', '/'],
  ],
  [
    { headers: { 'X-A.*': ['.*zip.*'] } },
    headers({ 'x-ab': 'gzip' }),
    headers({ 'x-b': 'gzip' }, { 'x-a': 'br' }),
  ],
  [
    { headers: { Accept: ['!text/.*'], 'X-Any': [] } },
    headers({ accept: '*/*', 'x-any': '1' }),
    headers({ accept: 'text/x', 'x-any': '1' }, { 'x-any': '1' }),
  ],
  [
    { cookies: [{ name: 'id', value: 'a.' }] },
    headers({ cookie: 'x=1; ID=ab' }),
    headers({ cookie: 'id=b' }),
  ],
  [
    { secure: false, keepAlive: true },
    headers({ connection: 'keep-alive' }),
    headers({ connection: 'close' }),
  ],
  [{ body: 'A*' }, text('A*'), text('a*', 'Ab')],
  [{ body: { type: 'STRING', string: 'ea', subString: true, not: true } }, text('milk'), text('tea')],
  [{ body: { regex: 'a.*z', optional: true } }, text('A\nz', ''), text('az!')],
  [
    { body: { a: [2, { b: 1 }], not: 1, all: [], s: 'x*' } },
    json({ a: [{ b: 1, c: 1 }, 3, 2], not: 1, all: [1], s: 'x*', z: 0 }),
    json({ a: [2, { b: 1 }], not: 1, all: [], s: 'xy' }),
  ],
  [
    { body: { type: 'JSON', json: '{"a":[1,2]}', matchType: 'STRICT' } },
    json({ a: [1, 2] }),
    json({ a: [2, 1] }, { a: [1, 2], b: 1 }),
  ],
  [
    {
      body: {
        json: {
          a: '${json-unit.any-number}',
          b: '${json-unit.regex}\\d+',
          c: '${json-unit.ignore-element}',
          d: '${json-unit.ignore}',
        },
        matchType: 'STRICT',
      },
    },
    json({ a: 1, b: '2', d: null }, { a: 1, b: '2', c: 3, d: [] }),
    json({ a: '1', b: '2', d: 1 }, { a: 1, b: '2x', d: 1 }, { a: 1, b: '2' }, { a: 1, b: '2', d: 1, e: 1 }),
  ],
  [
    { body: { type: 'book', n: 1 } },
    [{ json: { type: 'book', n: 1 } }, form('type=book&n=1')],
    [form('type=book&n=2')],
  ],
  [
    {
      body: {
        jsonSchema: { $schema: 'http://json-schema.org/draft-04/schema#', type: 'object', required: ['a'] },
      },
    },
    json({ a: 1 }),
    json({ b: 1 }),
  ],
  [
    { body: { type: 'JSON_PATH', jsonPath: '$.books[?(@.price < 10)]' } },
    json({ books: [{ price: 9 }] }),
    json({ books: [{ price: 11 }] }),
  ],
  [
    { body: { type: 'XML', xml: '<a><b>1</b></a>' } },
    text('<a>\n <!-- c --><b>1</b></a>'),
    text('<a><b>2</b></a>'),
  ],
  [{ body: { xml: '<a>${xmlunit.ignore}</a>' } }, text('<a>any</a>'), text('<b>any</b>')],
  [{ body: { type: 'XML_SCHEMA', xmlSchema: XSD } }, text('<n>1</n>'), text('<n>x</n>')],
  [{ body: { type: 'XPATH', xpath: '/a/b > 1' } }, text('<a><b>2</b></a>'), text('<a><b>1</b></a>')],
  [{ body: { type: 'PARAMETERS', parameters: { user: ['a.+'] } } }, [form('user=al&x=1')], [form('user=bo')]],
  [{ body: { type: 'BINARY', base64Bytes: '/wA=' } }, text(Buffer.from([255, 0])), text(Buffer.from([255]))],
];

describe.each(WAYS_FOR_FILE)('%s', (_, start) => {
  test('each matcher takes what MockServer takes', async () => {
    const server = await start(
      CASES.map(([httpRequest], at) => ({ id: `case-${at}`, httpRequest, httpResponse: {} })),
    );
    const mocks = server.engine.mocks.definitions();
    for (const [at, [httpRequest, matching, others]] of CASES.entries()) {
      await server.engine.mocks.change({ clear: true, add: [{ definition: mocks[at], baseDir: '.' }] });
      const statuses = [];
      for (const call of [...matching, ...others])
        statuses.push((await (typeof call === 'string' ? server.call(call) : server.call('/', call))).status);
      expect
        .soft(statuses, JSON.stringify(httpRequest))
        .toEqual([...matching.map(() => 200), ...others.map(() => 404)]);
    }
  });

  test('responses have the bytes and types that MockServer sends', async () => {
    const at = (path, httpResponse) => ({ httpRequest: { path }, httpResponse });
    const { call } = await start([
      at('/text', {
        statusCode: 418,
        reasonPhrase: 'Tea',
        body: '{"a":1}',
        headers: [{ name: 'X-A', values: ['1', '2'] }],
        cookies: { a: 'b', c: 'd' },
      }),
      at('/json', { body: { a: [1, { b: [] }] }, delay: { timeUnit: 'MICROSECONDS', value: 5 } }),
      at('/typed', { body: { type: 'STRING', string: 'é', contentType: 'text/plain; charset=iso-8859-1' } }),
      at('/wins', { body: { type: 'JSON', json: '{ }' }, headers: { 'content-type': 'x/y' } }),
      at('/bytes', {
        body: { type: 'BINARY', base64Bytes: '/wA=' },
        connectionOptions: { chunkSize: 1, keepAliveOverride: false },
      }),
    ]);
    const plain = await call('/text');
    expect(plain).toMatchObject({
      status: 418,
      statusText: 'Tea',
      text: '{"a":1}',
      headers: { 'x-a': '1, 2', 'set-cookie': ['a=b', 'c=d'] },
    });
    expect(plain.headers).not.toHaveProperty('content-type');
    expect(await call('/json')).toMatchObject({
      text: '{\n  "a" : [ 1, {\n    "b" : [ ]\n  } ]\n}',
      headers: { 'content-type': 'application/json; charset=utf-8' },
    });
    expect([...(await call('/typed')).bytes]).toEqual([0xe9]);
    expect(await call('/wins')).toMatchObject({ text: '{ }', headers: { 'content-type': 'x/y' } });
    expect(await call('/bytes')).toMatchObject({
      bytes: Buffer.from([255, 0]),
      headers: { 'transfer-encoding': 'chunked', connection: 'close' },
    });
  });

  test('goes by priority, then age, while uses and time are left', async () => {
    const saying = (body, more) => ({ httpResponse: { body }, ...more });
    const { call } = await start([
      saying('spent', { times: { remainingTimes: 0 } }),
      saying('expired', { timeToLive: { timeUnit: 'SECONDS', timeToLive: 9, endDate: 1000 } }),
      saying('oldest', {
        times: { remainingTimes: 1, unlimited: true },
        timeToLive: { timeUnit: 'DAYS', timeToLive: 40 },
      }),
      saying('newer'),
      saying('first', { priority: 1, times: { remainingTimes: 1 } }),
    ]);
    for (const expected of ['first', 'oldest', 'oldest']) expect((await call('/')).text).toBe(expected);
  });

  test('forwards with the Host kept, and breaks connections', async () => {
    const target = await serve({ body: 'real' });
    const responseBytes = Buffer.from('HTTP/1.1 299 Raw\r\ncontent-length: 0\r\n\r\n').toString('base64');
    const server = await start([
      { httpRequest: { path: '/raw' }, httpError: { responseBytes, dropConnection: true } },
      { httpRequest: { path: '/drop' }, httpError: { dropConnection: true } },
      { httpForward: { host: '127.0.0.1', port: target.port, scheme: 'HTTP' } },
    ]);
    expect((await server.call('/raw')).status).toBe(299);
    await expect(server.call('/drop')).rejects.toThrow('socket hang up');
    expect((await server.call('/a?b')).text).toBe('real');
    expect((await target.calls())[0].request).toMatchObject({
      url: '/a?b',
      headers: { host: `127.0.0.1:${server.port}` },
    });
    await target.close();
    expect(await server.call('/a')).toMatchObject({ status: 404, text: '' });
  });
});

test('refuses by name whatever it cannot honour', async () => {
  const { code, stderr } = await convertFile([
    { httpRequest: { paths: '/a' }, httpResponse: {} },
    { httpResponseClassCallback: { callbackClass: 'a.B' } },
    { httpRequest: { body: { json: { a: '${json-unit.matches:odd}' } } } },
  ]);
  expect(code).toBe(1);
  for (const fault of [
    '[0].httpRequest.paths: unknown key; did you mean "path"?',
    '[1].httpResponseClassCallback: is not supported; no Java class',
    '${json-unit.matches:odd} is not supported',
    '[2]: needs exactly one of httpResponse, httpResponseTemplate',
  ])
    expect(stderr).toContain(fault);
});

test('warns of a method that no call can have', async () => {
  const methods = ['GET ', 'GET.', 'get|put', '!POST'];
  const { stderr } = await convertFile(
    methods.map((method) => ({ httpRequest: { method }, httpResponse: {} })),
  );
  expect(stderr.match(/"[^"]*" fits no HTTP method/g)).toEqual([
    '"GET " fits no HTTP method',
    '"GET." fits no HTTP method',
  ]);
});

test('a whole number may be written with a point, and a fraction is refused', async () => {
  const withStatus = (code) => `[{ "httpResponse": { "statusCode": ${code} } }]`;
  expect((await (await serveFile(withStatus('201.0'))).call('/')).status).toBe(201);
  expect((await convertFile(withStatus('201.5'))).stderr).toContain('statusCode: must be a whole number');
});
