import { gunzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { eventually } from '../../support/cli.js';
import { serve } from '../../support/server.js';
import { converted, faultsOf, folderOf, WAYS } from '../stand-in.js';

const typed = (type, body) => ({ body, headers: { 'content-type': type } });
const json = (body) => typed('application/json; charset=utf-8', body);
const form = (body) => typed('application/x-www-form-urlencoded', body);
const headers = (given) => ({ headers: given });
const posted = (body) => ({ method: 'POST', path: '/a', body });

/** A request block, the calls that it takes, and those that it leaves. A call is a path, or options for /a. */
const MATCHES = [
  [{ method: 'get|Put' }, ['/a', '/a/', { method: 'PUT' }], ['/a/b', '/A', { method: 'POST' }]],
  [{ path: '/a/*' }, ['/a/', '/a/b/c'], ['/ab']],
  [{ path: '/a/*/z*' }, ['/a/b/c/zoo'], ['/a/zoo']],
  [{ path: '*' }, ['/', '/x/y'], []],
  [{ path: '/u/:id.json' }, ['/u/7.json', '/u/7.json/'], ['/u/7xjson', '/u/7/8.json']],
  [{ path: '/n/urn:note:1' }, ['/n/urn:note:1'], ['/n/other']],
  [{ path: '/v[0-9]+/(a|b)' }, ['/v12/b'], ['/v/a', '/x/v1/a']],
  [{ host: '*.Test' }, [headers({ host: 'shop.test:81' })], ['/a']],
  [{ scheme: 'HTTPS' }, [], ['/a']],
  [{ queryStringParameters: { id: [123] } }, ['/a?id=41234'], ['/a?id=12', '/a']],
  [
    { queryStringParameters: { id: ['^\\d+$'], q: ['*x'] } },
    ['/a?id=5&q=box'],
    ['/a?id=5a&q=x', '/a?id=5&q=xa'],
  ],
  [{ queryStringParameters: { v: ['a', 'b'] } }, ['/a?v=x&v=b', '/a?v=a&v=x&v=y'], ['/a?v=a', '/a?v=b&v=a']],
  [{ queryStringParameters: { v: [] } }, [], ['/a', '/a?v=1']],
  [
    { headers: { 'X-Any-*': ['m*k'] } },
    [headers({ 'x-any-1': 'mask' })],
    [headers({ 'x-any-1': 'm' }), '/a'],
  ],
  [{ cookies: { id: 'a*' } }, [headers({ cookie: 'x=1; id=ab' })], [headers({ cookie: 'id=ba' })]],
  [posted('one * three'), [{ body: 'one two\n2 three' }], [{ body: 'one two' }]],
  [
    posted('{"user": "*", "id": "^7", "not": true, "list": [{"n": 1}]}'),
    [json('{"more": 1, "list": [{"n": 1, "m": 2}], "not": true, "id": 77, "user": "x"}')],
    [
      json('{"id": 77, "not": true, "list": [{"n": 1}]}'),
      json('{"user": "", "id": 7, "not": true, "list": [{}, {"n": 1}]}'),
    ],
  ],
  [posted('{"a": 1}'), [typed('text/plain', '{"a": 1}')], [typed('text/plain', '{"a":1}')]],
  [posted('{ "a": * }'), [json('{ "a": [1] }')], [json('{"a":1}')]],
  [
    posted('<a><b>1</b></a>'),
    [typed('text/xml', '<a>\n <b>1</b>\n</a>')],
    [typed('text/xml', '<a><b>2</b></a>')],
  ],
  [posted('a=1&b=*'), [form('b=x&a=1')], [form('a=1'), form('a=2&b=x')]],
  [
    { method: 'POST', bodyParams: { user: '*', keep: { one_of: ['true', 'no'] }, note: { optional: true } } },
    [
      json('{"keep": true, "user": "a"}'),
      json('{"user": "a", "keep": "true", "note": 1}'),
      form('keep=no&user=a'),
    ],
    [json('{"keep": true}'), form('user=a&keep=perhaps'), form('user=a')],
  ],
];

describe.each(WAYS)('%s', (_, start) => {
  test('of equal priorities, the more specific definition wins', async () => {
    const answer = (body, request, priority = 0) => ({
      request: { method: 'GET', ...request },
      response: { body },
      control: { priority },
    });
    const { call } = await start({
      'a.json': answer('glob', { path: '/*' }),
      'b.json': answer('parameter', { path: '/:name' }),
      'c.json': answer('fixed', { path: '/hello' }),
      'd.json': answer('query', { path: '/hello', queryStringParameters: { user: ['*'] } }),
      'e.json': answer('priority', { path: '/*', queryStringParameters: { top: ['*'] } }, 1),
    });
    const replies = ['/a/b', '/a', '/hello', '/hello?user=a', '/hello?user=a&top=1'].map((path) =>
      call(path),
    );
    expect((await Promise.all(replies)).map(({ text }) => text).join()).toBe(
      'glob,parameter,fixed,query,priority',
    );
  });

  const startOne = (definition, others) => start({ 'one.json': definition, ...others });

  test.each(MATCHES)('matches %j', async (request, taken, left) => {
    const server = await startOne({ request: { method: 'GET', path: '/a', ...request } });
    const statusOf = async (call) =>
      (await (typeof call === 'string' ? server.call(call) : server.call('/a', call))).status;
    expect(await Promise.all([...taken, ...left].map(statusOf))).toEqual([
      ...taken.map(() => 200),
      ...left.map(() => 404),
    ]);
  });

  test('reads YAML: keys in any case, a bare star, and several documents', async () => {
    const server = await start({
      'two.yaml': `
Request:
  Method: GET
  Path: /hi
  queryStringParameters:
    who:
      - *
response:
  body: Hi {{request.query.who}}!
---
request:
  method: POST
  path: /hi
  body: >
    some text
response: { statusCode: 201 }
`,
    });
    expect((await server.call('/hi?who=Ann')).text).toBe('Hi Ann!');
    expect((await server.call('/hi', { body: 'some text' })).status).toBe(201);
  });

  test('answers with headers, cookies, a sniffed type and gzip', async () => {
    const response = {
      statusCode: 202,
      headers: { 'X-A': ['1', '2'] },
      cookies: { id: '7' },
      body: '{"a": {{b}}}',
    };
    const server = await startOne({ request: { method: 'GET', path: '/a' }, response });
    const reply = await server.call('/a', headers({ 'accept-encoding': 'gzip' }));
    expect(reply).toMatchObject({
      status: 202,
      headers: { 'x-a': '1, 2', 'set-cookie': ['id=7'], 'content-type': 'text/plain; charset=utf-8' },
    });
    expect(gunzipSync(reply.bytes).toString()).toBe('{"a": {{b}}}');
  });

  test('fills in variables, and leaves the unresolved as written', async () => {
    vi.stubEnv('SHOP_NAME', 'Corner');
    onTestFinished(() => vi.unstubAllEnvs());
    const expected = {
      '{{request.path.id}} {{ request.path }}': '7 /u/7',
      '{{request.url}}': 'http://shop.test:81/u/7?a=<x y>&b=',
      '{{request.scheme}} {{request.hostname}} {{request.port}}': 'http shop.test 81',
      '{{request.query.a}}|{{request.query.b}}|{{request.query.c}}': '<x y>||{{request.query.c}}',
      '{{request.header.X-A}} {{request.cookie.c}}': 'h k',
      '{{{request.body.name}}} {{request.body.tags}}': '{Ann-12} [{"t":1},{"t":2}]',
      '{{request.body.tags.#}} {{request.body.tags.#.t}} {{request.body.tags.1.t}}': '2 [1,2] 2',
      "{{request.body.name.regex(\\b(\\d+)).concat(, it's)}}|{{request.body.name.regex(@)}}|": "12, it's||",
      '{{request.body.none}} {{nonsense}} {{': '{{request.body.none}} {{nonsense}} {{',
      '{{env.SHOP_NAME}} {{uri}} {{description}}': 'Corner one.json A test',
      '{{file.contents(data/part.txt)}}': 'part of 7',
    };
    const server = await startOne(
      {
        description: 'A test',
        request: { method: 'POST', path: '/u/:id' },
        response: { body: Object.keys(expected).join('\n') },
      },
      { 'data/part.txt': 'part of {{request.path.id}}' },
    );
    const { text } = await server.call('/u/7?b=&a=%3Cx+y%3E', {
      json: { name: 'Ann-12', tags: [{ t: 1 }, { t: 2 }] },
      headers: { host: 'shop.test:81', 'x-a': 'h', cookie: 'c=k' },
    });
    expect(text.split('\n')).toEqual(Object.values(expected));
  });

  test('reads fields of XML and forms', async () => {
    const body = '{{request.body.a.b}} {{request.body.a.-id}} {{request.body.c[0]}}';
    const server = await startOne({ request: posted(), response: { body } });
    expect((await server.call('/a', typed('text/xml', '<a id="7"><b>x</b></a>'))).text).toMatch(/^x 7 /);
    expect((await server.call('/a', form('a.b=y&c%5B0%5D=z'))).text).toMatch(/^y .* z$/);
  });

  test('makes up values', async () => {
    const names = [
      'Hex(3)',
      'intminmax(5, 6)',
      'Float(1)',
      'DigitsN(4)',
      'Character',
      'EmailAddress',
      'CreditCardVisa',
    ];
    const body = names.map((name) => `{{fake.${name}}}`).join(' ');
    const server = await startOne({ request: posted(), response: { body } });
    expect((await server.call('/a', { body: '' })).text).toMatch(
      /^[\da-f]{6} 5 0\.\d{4} \d{4} \w \S+@\S+ 4\d{15}$/,
    );
  });

  test('sends a file byte for byte, and what a URL gave', async () => {
    const source = await serve({ body: 'from afar {{env.PATH}}' });
    const bytes = Buffer.from([0xff, 0x7b, 0x7b, 0x00]);
    const server = await start({
      'a.json': { request: { method: 'GET', path: '/file' }, response: { body: '{{file.contents(a.bin)}}' } },
      'b.json': {
        request: { method: 'GET', path: '/url' },
        response: { body: `[{{http.contents(${source.url})}}]` },
      },
      'a.bin': bytes,
    });
    expect((await server.call('/file')).bytes).toEqual(bytes);
    expect((await server.call('/url')).text).toBe('[from afar {{env.PATH}}]');
  });

  test("follows priorities and scenarios, also in Gandalf's exports", async () => {
    const exported = (name, method, statusCode, requiredState, newState = '') => ({
      URI: `${name}.json`,
      description: name,
      request: {
        scheme: '',
        host: '',
        method,
        path: '/thing',
        queryStringParameters: null,
        headers: null,
        cookies: null,
        body: '',
      },
      response: { statusCode, headers: null, cookies: null, body: '{}' },
      control: {
        priority: 0,
        delay: 0,
        crazy: false,
        proxyBaseURL: '',
        scenario: { name: 'Data', requiredState, newState },
      },
    });
    const server = await start({
      'Missing.json': exported('Missing', 'GET', 410, ['not_started']),
      'Create.json': exported('Create', 'POST', 201, ['not_started'], 'Start'),
      'Read.json': exported('Read', 'GET', 0, ['start']),
      'Stateless.json': exported('Stateless', 'PUT', 200, null),
      'z.json': {
        request: { method: 'GET', path: '*', queryStringParameters: { top: ['*'] } },
        response: { statusCode: 299 },
        control: { pripority: 1 },
      },
    });
    const statuses = [];
    for (const method of ['GET', 'POST', 'POST', 'GET', 'PUT'])
      statuses.push((await server.call('/thing', { method })).status);
    expect(statuses).toEqual([410, 201, 404, 200, 404]);
    expect((await server.call('/thing?top')).status).toBe(299);
  });

  test('goes crazy with some calls, and keeps the body', async () => {
    const server = await startOne({
      request: { method: 'GET', path: '/a' },
      response: { body: 'x' },
      control: { crazy: true },
    });
    const replies = await Promise.all(Array.from({ length: 40 }, () => server.call('/a')));
    const kinds = new Set(replies.map(({ status, text }) => `${Math.floor(status / 100)} ${text}`));
    expect(kinds).toEqual(new Set(['2 x', '5 x']));
  });

  test('proxies to the URL as written, or with the real path', async () => {
    const target = await serve({ template: true, body: '{{ request.url }} {{ request.headers.cookie }}' });
    const proxy = (path, url) => ({
      request: { method: 'GET', path },
      control: { proxyBaseURL: target.url + url },
    });
    const server = await start({ 'a.json': proxy('/a', '/fixed'), 'c.json': proxy('/c/*', '/v1/c/') });
    expect((await server.call('/a?x=1', headers({ cookie: 'a=1' }))).text).toBe('/fixed?x=1 ');
    expect((await server.call('/c/7')).text).toBe('/v1/c/7 ');
    await target.close();
    expect(await server.call('/a')).toMatchObject({ status: 500, text: '' });
  });

  test('calls back, and posts the transaction to a webhook', async () => {
    const target = await serve({});
    const server = await startOne({
      request: posted(),
      response: { statusCode: 202, body: 'taken' },
      callback: { method: 'PUT', url: `${target.url}/back`, delay: '1ms', body: 'got {{request.body}}' },
      control: { webHookURL: `${target.url}/hook` },
    });
    await server.call('/a?q=1', { body: 'x' });
    await eventually(async () => expect(await target.calls()).toHaveLength(2));
    const sent = Object.fromEntries((await target.calls()).map(({ request }) => [request.path, request]));
    expect(sent['/back']).toMatchObject({ method: 'PUT', body: 'got x' });
    expect(JSON.parse(sent['/hook'].body)).toMatchObject({
      time: expect.any(Number),
      request: { method: 'POST', path: '/a', queryStringParameters: { q: ['1'] }, body: 'x' },
      response: { statusCode: 202, body: 'taken' },
      result: { match: true, uri: 'one.json' },
    });
  });
});

test('converts to short YAML, with a bare delay in seconds', async () => {
  const definition = {
    request: { method: 'GET', path: '/u/:id' },
    response: { statusCode: 204 },
    control: { delay: 2 },
  };
  expect(await converted(folderOf({ 'u.json': definition }))).toContain(
    '  - name: u.json\n    method: GET\n    path: /u/:id\n    ignoreTrailingSlash: true\n    statusCode: 204\n    delay: 2s\n',
  );
});

test('names what it cannot honour', async () => {
  const { problems, warnings } = await faultsOf({
    'a.json': {
      request: { path: '/a', port: '80' },
      response: { body: '{{fake.Nothing}}', header: { a: ['b'] } },
      control: { delay: 'soon', scenario: { name: 'a' } },
      persist: { name: 'x' },
    },
  });
  const fields = (lines) => lines.map((line) => line.split(': ')[1]).sort();
  expect(fields(problems)).toEqual(['control.delay', 'request.method']);
  expect(fields(warnings)).toEqual([
    'control.scenario.requiredState',
    'persist',
    'request.port',
    'response.body',
    'response.header',
  ]);
});

test('leaves alone a native file whose anchors look foreign', async () => {
  const native = 'request: &r { method: GET, path: /a }\nmocks: [{ <<: *r, body: native }]';
  const server = await serve([], {
    compat: 'mmock',
    files: [folderOf({ 'native.yaml': native })],
    watch: false,
  });
  expect((await server.call('/a')).text).toBe('native');
});
