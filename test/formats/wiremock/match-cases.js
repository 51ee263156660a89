import { XML } from './xml-cases.js';

const post = (body, headers) => ({ method: 'POST', body, headers });
const withHeaders = (headers) => ({ headers });
const json = (value) => post(JSON.stringify(value));
const body = (...bodyPatterns) => ({ bodyPatterns });
const query = (pattern) => ({ queryParameters: { q: pattern } });
const path = (matchesJsonPath) => body({ matchesJsonPath });
const inDays = (days) => `/?q=${new Date(Date.now() + days * 86_400_000).toISOString()}`;
const form = (text) => post(text, { 'content-type': 'application/x-www-form-urlencoded' });
const parts = (...list) =>
  post(
    `${list.map(([name, text]) => `--b\r\nContent-Disposition: form-data; name=${name}\r\n\r\n${text}\r\n`).join('')}--b--\r\n`,
    { 'content-type': 'multipart/form-data; boundary=b' },
  );

/** By topic: a request pattern, the calls that WireMock gives to it, and those that it does not. */
export const MATCHES = {
  'URLs and methods': [
    [
      { url: '/a/b?x=1&y=%20' },
      ['/a/b?x=1&y=%20'],
      ['/a/b', '/a/b?y=%20&x=1', '/a/b?x=1&y=+', '/a/b/?x=1&y=%20'],
    ],
    [{ url: '/a' }, ['/a'], ['/a?x', '/a/', '/A']],
    [{ url: '/a/*?b=*' }, ['/a/*?b=*'], ['/a/x?b=*', '/a/*?b=1']],
    [{ url: 'a' }, [], ['/a']],
    [{ urlPath: '/' }, ['/', '/?a'], ['/a']],
    [{ urlPath: '/a/b/' }, ['/a/b/?x'], ['/a/b']],
    [{ urlPath: '/a%20b/:c' }, ['/a%20b/:c'], ['/a%20b/d']],
    [{ urlPath: '/a b' }, [], ['/a%20b']],
    [{ urlPath: '/a?b=1' }, [], ['/a?b=1']],
    [{ urlPath: '/a/{id}' }, [], ['/a/1']],
    [{ urlPattern: '/a/\\d+\\?x=.*' }, ['/a/12?x=1'], ['/a/12', '/b/a/1?x=']],
    [{ urlPattern: '/a/?' }, ['/a', '/a/'], ['/a/b']],
    [{ urlPattern: '/a/b|/c/(d|e)' }, ['/a/b', '/c/e'], ['/a/c']],
    [{ urlPattern: '/a/(b)|(/c)' }, ['/a/b', '/c'], ['/a/c']],
    [{ urlPattern: '/a/[(]|/c/[)]?' }, ['/a/(', '/c/'], ['/a/c']],
    [{ urlPattern: '(?i)/a/b.*' }, ['/A/Bc'], ['/a/c']],
    [{ urlPathPattern: '^/a/([^/]+)/(?!no)\\w+$' }, ['/a/x%2Fy/z?q'], ['/a/x/y/z', '/a/x/no']],
    [{ urlPathTemplate: '/a/{id}/b' }, ['/a/1/b?x'], ['/a/1/b/', '/a/b']],
    [{ urlPathTemplate: '/a/{file-name}.json/**' }, ['/a/x.json/y/z'], ['/a/x.xml/y']],
    [
      { urlPathTemplate: '/a/{x}/{y}', pathParameters: { y: { equalTo: 'a%20b' }, x: { matches: '\\d+' } } },
      ['/a/1/a%20b'],
      ['/a/z/a%20b', '/a/1/c'],
    ],
    [{ url: '/a', urlPath: '/b' }, ['/a'], ['/b']],
    [{ method: 'GET' }, ['/'], [post(''), { method: 'HEAD' }]],
    [{ method: 'GET_OR_HEAD' }, ['/', { method: 'HEAD' }], [post('')]],
    [{ method: 'get' }, [], ['/']],
    [
      { scheme: 'http', host: { equalTo: 'own.test' }, port: 81, clientIp: { matches: '127.*' } },
      [withHeaders({ host: 'own.test:81' })],
      [withHeaders({ host: 'own.test:82' }), withHeaders({ host: 'other.test:81' })],
    ],
    [{ scheme: 'https' }, [], ['/']],
    [{ customMatcher: { name: 'mine', parameters: {} } }, [], ['/']],
  ],
  'named values': [
    [query({ equalTo: 'a*' }), ['/?q=a*', '/?q=b&q=a*'], ['/?q=ab', '/?Q=a*', '/']],
    [query({ equalTo: '' }), ['/?q=', '/?q'], ['/']],
    [query({ equalTo: 'Ab c', caseInsensitive: true }), ['/?q=aB+C'], ['/?q=abc']],
    [
      query({ equalTo: '2024-01-01T00:00:00+02:00' }),
      ['/?q=2024-01-01T00:00:00+02:00', '/?q=2024-01-01T00:00:00%2B02:00'],
      [],
    ],
    [query({ contains: 'b' }), ['/?q=abc'], ['/?q=a', '/']],
    [query({ doesNotContain: 'b' }), ['/?q=a', '/', '/?q=b&q=a'], ['/?q=abc']],
    [query({ matches: 'a.c' }), ['/?q=abc', '/?q=a%0Ac'], ['/?q=abcd', '/']],
    [query({ matches: '.*' }), ['/?q='], ['/']],
    [query({ doesNotMatch: '\\d+' }), ['/?q=a', '/'], ['/?q=1']],
    [query({ absent: true }), ['/'], ['/?q=']],
    [query({ absent: false }), ['/'], ['/?q=']],
    [query({ anything: 'anything' }), ['/', '/?q=a'], []],
    [query({ not: { absent: true } }), ['/?q='], ['/']],
    [query({ or: [{ equalTo: 'a' }, { absent: true }] }), ['/?q=a', '/'], ['/?q=b']],
    [query({ and: [{ contains: 'a' }, { contains: 'b' }] }), ['/?q=ab'], ['/?q=a&q=b']],
    [
      query({ hasExactly: [{ equalTo: '1' }, { contains: '2' }] }),
      ['/?q=22&q=1'],
      ['/?q=1', '/?q=1&q=2&q=3', '/'],
    ],
    [query({ includes: [{ equalTo: '1' }, { doesNotContain: '1' }] }), ['/?q=3&q=2&q=1'], ['/?q=1', '/']],
    [query({ equalToJson: { a: 1 } }), ['/?q=%7B%22a%22:1.0%7D'], ['/?q=%7B%7D', '/']],
    [query({ matchesJsonSchema: { type: 'string', maxLength: 2 } }), ['/?q=ab', '/?q=12'], ['/?q=abc', '/']],
    [
      {
        queryParameters: { strict: { equalTo: 'a' }, 'a[]': { equalTo: 'b' }, withFields: { equalTo: 'c' } },
      },
      ['/?strict=a&a%5B%5D=b&withFields=c'],
      ['/?strict=a'],
    ],
    [
      { headers: { 'X-A': { equalTo: 'a' }, 'X-B': { absent: true } } },
      [withHeaders({ 'x-a': 'a' }), withHeaders({ 'x-a': ['b', 'a'] })],
      [withHeaders({ 'x-a': 'b, a' }), withHeaders({ 'x-a': 'a', 'x-b': '' })],
    ],
    [
      { headers: { 'Content-Type': { equalTo: 'application/json; charset=UTF-8' } } },
      [withHeaders({ 'content-type': 'application/json; charset=utf-8' })],
      [withHeaders({ 'content-type': 'application/json' })],
    ],
    [
      { cookies: { a: { contains: '1' }, b: { absent: true }, c: { doesNotContain: 'x' } } },
      [withHeaders({ cookie: 'a=12; c=y' })],
      [withHeaders({ cookie: 'a=1; b=2; c=y' }), withHeaders({ cookie: 'a=1' })],
    ],
    [
      { basicAuthCredentials: { username: 'a', password: 'b' } },
      [withHeaders({ authorization: 'Basic YTpi' }), withHeaders({ authorization: 'basic YTpi' })],
      [withHeaders({ authorization: 'Basic YTpj' }), '/'],
    ],
    [
      { formParameters: { a: { equalTo: 'x y' }, b: { absent: true } } },
      [form('a=x+y')],
      [form('a=x+y&b=1'), post('a=x+y')],
    ],
  ],
  dates: [
    [
      query({ before: '2024-01-01T00:00:00Z' }),
      ['/?q=2024-01-01T01:00:00+02:00', '/?q=2023-12'],
      ['/?q=2024-01-01T00:00:00Z', '/?q=a', '/'],
    ],
    [
      query({ after: '2024-01-01T10:00:00' }),
      ['/?q=2024-01-01T11:00:00%2B09:00', '/?q=2025'],
      ['/?q=2024-01-01'],
    ],
    [
      query({ equalToDateTime: '2024-03-01', actualFormat: 'dd/MM/yyyy' }),
      ['/?q=01/03/2024'],
      ['/?q=2024-03-01'],
    ],
    [query({ equalToDateTime: '2024-01-31T10:20:30Z', actualFormat: 'unix' }), ['/?q=1706696430'], ['/?q=1']],
    [
      query({ equalToDateTime: '2024-03-01T00:00:00Z', truncateActual: 'first day of month' }),
      ['/?q=2024-03-09T10:00:00Z'],
      ['/?q=2024-04-01T00:00:00Z'],
    ],
    [query({ after: 'now +3 days' }), [inDays(4)], [inDays(2)]],
    [
      query({
        before: 'now',
        expectedOffset: -2,
        expectedOffsetUnit: 'DAYS',
        truncateExpected: 'first hour of day',
      }),
      [inDays(-4)],
      [inDays(-1)],
    ],
  ],
  'text and bytes': [
    [body({ equalTo: 'a' }), [post('a')], [post('a\n'), post('')]],
    [
      body({ contains: 'a' }, { contains: 'b' }, { doesNotContain: 'c' }),
      [post('ba')],
      [post('a'), post('abc')],
    ],
    [body({ matches: '.*<id>\\d+</id>.*' }), [post('a\n<id>1</id>\n')], [post('<id></id>')]],
    [body({ matches: '.*' }), [post('a')], [post('')]],
    [body({ absent: true }), [post('')], [post('a')]],
    [body({ binaryEqualTo: 'AP8=' }), [post(Buffer.of(0, 255))], [post(Buffer.of(0))]],
    [
      body({ or: [{ equalTo: 'a' }, { not: { matchesJsonPath: '$.a' } }] }),
      [post('a'), json({ b: 1 })],
      [json({ a: 1 })],
    ],
    [
      {
        multipartPatterns: [
          {
            headers: { 'Content-Disposition': { contains: 'name="a"' } },
            bodyPatterns: [{ equalToJson: '{"n":1}' }],
          },
        ],
      },
      [parts(['"b"', 'x'], ['"a"', '{ "n": 1 }'])],
      [parts(['"a"', 'x'], ['"b"', '{"n":1}']), json({ n: 1 })],
    ],
    [
      { multipartPatterns: [{ matchingType: 'ALL', bodyPatterns: [{ contains: 'x' }] }] },
      [parts(['"a"', 'x'], ['"b"', 'xy'])],
      [parts(['"a"', 'x'], ['"b"', 'y']), post('x')],
    ],
    [
      { multipartPatterns: [{ fileName: 'a.txt', bodyPatterns: [{ binaryEqualTo: 'eA==' }] }] },
      [parts(['"f"; filename="a.txt"', 'x'])],
      [parts(['"f"; filename="b.txt"', 'x']), parts(['"f"; filename="a.txt"', 'y'])],
    ],
  ],
  JSON: [
    [
      body({ equalToJson: '{"a":[1,2],"b":"*"}' }),
      [post('{"b":"*","a":[1.0,2]}')],
      [
        json({ a: [2, 1], b: '*' }),
        json({ a: [1, 2], b: 'x' }),
        json({ a: [1, 2], b: '*', c: null }),
        post(''),
      ],
    ],
    [body({ equalToJson: "{ 'a': 1 }" }), [json({ a: 1 })], [json({ a: '1' })]],
    [
      body({ equalToJson: { a: [1, { b: [2, 3] }] }, ignoreArrayOrder: true }),
      [json({ a: [{ b: [3, 2] }, 1] })],
      [json({ a: [1, { b: [2, 3] }, 1] })],
    ],
    [
      body({ equalToJson: { a: [1], c: [], d: {} }, ignoreExtraElements: true }),
      [json({ a: [1, 2], b: 1, c: [1], d: { e: 1 } })],
      [json({ a: [2, 1], c: [], d: {} }), json({ a: [1], c: [], d: 1 })],
    ],
    [
      body({ equalToJson: { not: [{ a: null }] }, ignoreExtraElements: true, ignoreArrayOrder: true }),
      [json({ not: [1, { a: null, b: 1 }] })],
      [json({ not: [{}] })],
    ],
    [
      body({ equalToJson: '{}', ignoreExtraElements: true, ignoreArrayOrder: true }),
      [json({ a: 1 })],
      [json([]), post('')],
    ],
    [body({ equalToJson: [] }), [json([])], [json([1])]],
    [
      body({
        equalToJson: {
          a: '${json-unit.ignore}',
          b: '${json-unit.any-number}',
          c: '${json-unit.regex}[a-z]+',
          d: '${json-unit.ignore-element}',
          e: ['${json-unit.any-string}', 1],
        },
        ignoreArrayOrder: true,
      }),
      [json({ a: null, b: 1, c: 'x', e: [1, 's'] }), json({ a: {}, b: 1.5, c: 'x', d: 1, e: ['s', 1] })],
      [
        json({ b: 1, c: 'x', e: ['s', 1] }),
        json({ a: 1, b: '1', c: 'x', e: ['s', 1] }),
        json({ a: 1, b: 1, c: 'x1', e: ['s', 1] }),
        json({ a: 1, b: 1, c: 'x', e: ['s', 1], f: 1 }),
      ],
    ],
    [
      body({ matchesJsonSchema: '{"required":["a"],"properties":{"a":{"format":"email"}},"type":"object"}' }),
      [json({ a: 'x' })],
      [json({ b: 1 }), post('a')],
    ],
    [
      body({
        matchesJsonSchema: { required: ['a'], properties: { a: { format: 'email' } } },
        schemaVersion: 'V7',
      }),
      [json({ a: 'a@example.com' })],
      [json({ a: 'x' }), json({})],
    ],
  ],
  JSONPath: [
    [
      path('$.a'),
      [json({ a: 0 }), json({ a: false }), json({ a: '' }), json({ a: [null] })],
      [json({ a: null }), json({ a: [] }), json({ a: {} }), json({}), post('<a/>'), post('')],
    ],
    [path('a.@b-c[0]'), [json({ a: { '@b-c': [1] } })], [json({ a: { '@b-c': [] } })]],
    [path('$..a'), [json([{ b: { a: null } }])], [json({ b: 1 })]],
    [
      path("$[?(@.a == 'x' && @.n > 1)]"),
      [json({ a: 'x', n: 2 }), json([{ a: 'x', n: 2 }])],
      [json({ a: 'x', n: 1 })],
    ],
    [path("$.[?(@.id=='12')]"), [json({ id: '12' }), json({ id: 12 })], [json({ id: 1, inner: { id: 12 } })]],
    [
      path('$.a[?(@.id == 12)]'),
      [json({ a: [{ id: '12' }] }), json({ a: { id: 12 } })],
      [json({ a: [{ id: 1 }] })],
    ],
    [path("$[?(@.a != 'x')]"), [json({ a: 'y' }), json({})], [json({ a: 'x', b: 1 })]],
    [path('$[?(!@.a)]'), [json({ b: 1 })], [json({ a: 1, b: 1 })]],
    [
      path('$[?(@.a == null || @.b == true)]'),
      [json({ a: null }), json({ a: 1, b: true })],
      [json({ a: 1, b: false })],
    ],
    [path('$.a[?(@.n =~ /x.*/i)].m'), [json({ a: [{ n: 'Xy', m: 1 }] })], [json({ a: [{ n: 'yx', m: 1 }] })]],
    [path('$[?(@.a.size() == 2)]'), [json({ a: [1, 2] })], [json({ a: [1] })]],
    [path("$.a[?(@ == 'x')]"), [json({ a: ['y', 'x'] })], [json({ a: ['y'] })]],
    [path("$[?('x' in @.a)]"), [json({ a: ['y', 'x'] })], [json({ a: ['y'] })]],
    [path("$[?(@.a.b[0]['c'] in ['x', 'y'])]"), [json({ a: { b: [{ c: 'y' }] } })], [json({ a: { b: [] } })]],
    [path("$..[?(@.a == 'x')]"), [json({ b: [{ a: 'x' }] }), json({ a: 'x' })], [json({ b: [{ a: 'y' }] })]],
    [
      path("$[?(@.a[*].b contains 'x')]"),
      [json({ a: [{ b: 'y' }, { b: 'x' }] })],
      [json({ a: [{ b: 'y' }] })],
    ],
    [path("$[?(@.a[?(@.b == 'x')] empty false)]"), [json({ a: [{ b: 'x' }] })], [json({ a: [{ b: 'y' }] })]],
    [
      path({ expression: '$.a', equalTo: '1' }),
      [json({ a: 1 }), json({ a: '1' }), json({ a: [2, 1] })],
      [json({ a: 2 }), json({})],
    ],
    [path({ expression: '$.a', equalTo: 'true' }), [json({ a: true })], [json({ a: false })]],
    [path({ expression: '$..a', contains: 'x' }), [json([{ a: 'y' }, { a: 'xy' }])], [json({ a: 'y' })]],
    [path({ expression: '$.a', contains: 'x' }), [json({ a: { b: 'x' } })], [json({ a: { b: 'y' } })]],
    [
      path({ expression: '$.a', doesNotMatch: '\\d+' }),
      [json({ a: 'x' })],
      [json({ a: 12 }), json({}), json({ a: null })],
    ],
    [path({ expression: '$.a', matches: '.*' }), [json({ a: '' }), json({ a: 1 })], [json({})]],
    [
      path({ expression: '$.a', absent: true }),
      [json({}), json({ a: null }), json({ a: [] })],
      [json({ a: '' })],
    ],
    [
      path({ expression: '$.a', equalToJson: '[{"b":1}]' }),
      [json({ a: [{ b: 1 }] }), json({ a: '[{"b":1}]' })],
      [json({ a: [{ b: 2 }] })],
    ],
    [
      path({ expression: '$.a', equalToJson: { b: 1 }, ignoreExtraElements: true }),
      [json({ a: { b: 1, c: 2 } })],
      [json({ a: { c: 2 } })],
    ],
    [path({ expression: '$.a.length()', equalTo: '2' }), [json({ a: [1, 2] })], [json({ a: [1] })]],
    [
      path({ expression: '$.a', after: '2024-01-01T00:00:00Z' }),
      [json({ a: '2024-02-01T00:00:00Z' })],
      [json({ a: '2023-01-01T00:00:00Z' })],
    ],
  ],
  XML,
};
