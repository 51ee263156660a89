import { gzipSync } from 'node:zlib';
import { itMatches } from './it-matches.js';

const raw = (body) => ({ body });
const json = (value) => raw(JSON.stringify(value));
const form = (body) => ({ body, headers: { 'content-type': 'application/x-www-form-urlencoded' } });
const multipart = (...parts) => ({
  headers: { 'content-type': 'multipart/form-data; boundary=B' },
  body: `${parts.map(([name, content, more = '']) => `--B\r\nContent-Disposition: form-data; name="${name}"${more}\r\n\r\n${content}\r\n`).join('')}--B--\r\n`,
});

itMatches('some fields of JSON', `{ json: { username: '*', remember: { oneOf: [true, false] } } }`, {
  takes: [raw('{ "x": 1,\n "remember": false, "username": null }')],
  refuses: [
    [json({ username: 'a', remember: 'true' }), 'json $.remember: expected one of true, false, got "true"'],
    [json({ remember: true }), 'json $.username: expected any value, got nothing'],
    [raw('{oops'), 'got a body that is not JSON: "{oops"'],
    '/',
  ],
});
itMatches('a field of JSON or of a form', `{ body: { username: '*', age: 5 } }`, {
  takes: [
    json({ a: 1, age: 5, username: 'x' }),
    form('age=5&a=1&username='),
    form('{"username":"sent by curl -d","age":5}'),
    multipart(['username', 'x'], ['age', '5']),
  ],
  refuses: [
    [form('age=5&user=x'), 'body username: expected any value'],
    json({ username: 'x', age: '5' }),
    raw('username'),
  ],
});
itMatches('nested fields, which no form has', '{ body: { user: { name: a } } }', {
  takes: [json({ user: { name: 'a' } })],
  refuses: [form('user=a')],
});
itMatches('a body as text', `{ body: { oneOf: ['hello *', { contains: '"a"' }] } }`, {
  takes: [
    raw('hello you'),
    json({ a: 1 }),
    { body: gzipSync('hello zip'), headers: { 'content-encoding': 'gzip' } },
  ],
  refuses: [raw('hello')],
});
itMatches('text but for white space', `{ text: { equals: 'é = 1', ignoreWhitespace: true } }`, {
  takes: [
    raw('é=\r\n\t1'),
    { body: Buffer.from('é=1', 'latin1'), headers: { 'content-type': 'text/plain; charset=latin1' } },
  ],
  refuses: [raw('É=1')],
});
itMatches('no body', '{ text: { absent: true } }', { takes: ['/'], refuses: [raw(' ')] });
itMatches('a long text, and shows where it differs', `{ text: ${'a'.repeat(500)}b }`, {
  takes: [raw(`${'a'.repeat(500)}b`)],
  refuses: [[raw(`${'a'.repeat(500)}c`), `body at character 501: expected "…${'a'.repeat(20)}b"`]],
});
itMatches('bytes', '{ bytes: AAEC/w== }', {
  takes: [raw(Buffer.from([0, 1, 2, 255]))],
  refuses: [[raw(Buffer.from([0, 1, 2, 254])), 'got 4 bytes, with fe at offset 3']],
});
itMatches(
  'numbers by value, with every digit',
  '{ json: { id: 1234567890123456789012, price: 1.10, n: 100, zero: 0 } }',
  {
    takes: [raw('{"id":1234567890123456789012,"price":1.1,"n":1e2,"zero":-0.0}')],
    refuses: [
      [raw('{"id":1234567890123456789013,"price":1.1,"n":100,"zero":0}'), 'got 1234567890123456789013'],
    ],
  },
);
itMatches('null, which is not absence', '{ json: { a: null, b: { absent: true } } }', {
  takes: [json({ a: null })],
  refuses: [json({}), json({ a: null, b: null })],
});
itMatches('items in any order, each with an item of its own', `{ json: [{ a: '*' }, { a: 1 }] }`, {
  takes: [json([{ a: 1 }, 0, { a: 2 }])],
  refuses: [json([{ a: 1 }, { b: 1 }]), json({ a: 1 })],
});
itMatches('an item, and names the closest', '{ json: { items: [{ sku: A, n: 1 }] } }', {
  refuses: [
    [
      json({
        items: [
          { sku: 'B', n: 3 },
          { sku: 'A', n: 2 },
        ],
      }),
      'json $.items[1].n: expected 1, got 2',
    ],
  ],
});
itMatches('many alike items without trying every order', `{ json: [${`'*', `.repeat(60)} 1, 1] }`, {
  takes: [json([1, 1, ...Array(60).fill(2)])],
  refuses: [json([1, ...Array(61).fill(2)])],
});
itMatches('an empty array', '{ json: { a: [], b: { withItems: [] } } }', {
  takes: [json({ a: [], b: [1] })],
  refuses: [json({ a: [1], b: [] }), json({ a: [], b: 1 })],
});
itMatches('strict JSON', `{ json: { strict: true, withFields: { id: '*', at: [1, 2], o: { a: 1 } } } }`, {
  takes: [json({ o: { a: 1 }, at: [1, 2], id: 0 })],
  refuses: [
    [json({ id: 0, at: [1, 2], o: { a: 1, 'b c': 2 } }), 'json $.o["b c"]: expected nothing, got 2'],
    [json({ id: 0, at: [2, 1], o: { a: 1 } }), 'json $.at[0]: expected 1, got 2'],
    json({ id: 0, at: [1, 2, 3], o: { a: 1 } }),
  ],
});
itMatches('items by position', '{ json: { ignoreOrder: false, withItems: [a, b] } }', {
  takes: [json(['a', 'b', 'c'])],
  refuses: [json(['b', 'a'])],
});
itMatches(
  'fields that look like operators',
  `{ json: { a: { withFields: { not: '*' } }, b: { equals: { regex: '*' } }, type: x, prefix: y } }`,
  {
    takes: [json({ a: { not: 1 }, b: { regex: '*' }, type: 'x', prefix: 'y' })],
    refuses: [
      json({ a: { not: 1 }, b: { regex: 'z' }, type: 'x', prefix: 'y' }),
      json({ a: {}, b: { regex: '*' }, type: 'x', prefix: 'y' }),
    ],
  },
);
itMatches(
  'operators on JSON values',
  String.raw`{ json: { tags: { contains: a, hasSize: 2 }, n: { regex: '^4\d$' }, all: { every: { ofType: [string, null] } } } }`,
  {
    takes: [json({ tags: ['b', 'a'], n: 42, all: ['x', null] })],
    refuses: [
      json({ tags: ['b', 'ab'], n: 42, all: [] }),
      [json({ tags: ['a', 'b'], n: 42, all: ['x', 1] }), 'json $.all[1]'],
    ],
  },
);
itMatches(
  'JSON that may be left out, but not malformed',
  '{ json: { optional: true, withFields: { a: 1 } } }',
  {
    takes: ['/', json({ a: 1 })],
    refuses: [raw('{a')],
  },
);
itMatches('form fields in any order', `{ form: { a: 'x y', b: [2, 1] } }`, {
  takes: [form('b=1&a=x+y&b=2&c'), multipart(['b', '1'], ['b', '2'], ['a', 'x y'])],
  refuses: [form('a=x+y&b=1'), [raw('a=x+y&b=1&b=2'), 'not a form (Content-Type nothing)']],
});

const photo = (name) => ['photo', 'PNG', `; filename="${name}"\r\nContent-Type: image/png`];
itMatches(
  'multipart parts',
  `{ multipart: { title: a*, gone: { absent: true }, meta: { json: { n: 1 } }, photo: { filename: '*.png', contentType: image/*, size: 3, bytes: UE5H, text: PNG } } }`,
  {
    takes: [multipart(photo('x.gif'), photo('x.png'), ['meta', '{"n":1}'], ['title', 'ab'])],
    refuses: [
      [
        multipart(photo('x.gif'), ['meta', '{"n":1}'], ['title', 'ab']),
        'part photo filename: expected text like "*.png", got "x.gif"',
      ],
      multipart(photo('x.png'), ['meta', '{"n":2}'], ['title', 'ab']),
      [form('title=ab'), 'not multipart'],
    ],
  },
);
itMatches('several parts of one name', '{ multipart: { photo: [{ filename: a }, { filename: b }] } }', {
  takes: [multipart(photo('b'), photo('a'))],
  refuses: [multipart(photo('a'), photo('a'))],
});

itMatches(
  'conditions on what JSONPaths find',
  `{ jsonPath: { '$.a[*].n': { every: { atLeast: 1 }, equals: 2 }, '$.a.length()': 2, $.id: 1234567890123456789012, $.no: { absent: true } } }`,
  {
    takes: [raw('{"a":[{"n":1.0},{"n":2}],"id":1234567890123456789012}')],
    refuses: [
      [raw('{"a":[{"n":0},{"n":2}],"id":1}'), 'jsonPath $.a[*].n: expected each to be at least 1, got 0, 2'],
    ],
  },
);
itMatches('a list of JSONPaths, deep in a body', '{ jsonPath: [$..a, b] }', {
  takes: [raw(`{"b":${'['.repeat(200)}{"a":1}${']'.repeat(200)}}`)],
  refuses: [json({ a: 1 }), raw('{')],
});
for (const [path, taken, refused] of [
  ['$.a[?@.n > 1.5]', '{"a":[{"n":1.60}]}', '{"a":[{"n":1.50},{"n":"2"},{}]}'],
  [
    '$.a[?(@.id == 1234567890123456789012)]',
    '{"a":[{"id":1234567890123456789012}]}',
    '{"a":[{"id":1234567890123456789013}]}',
  ],
  [`$[?(@.k === 'a == 1' && @.n != 1)]`, '{"k":"a == 1"}', '{"k":"a == 1","n":1}'],
  ['$.a[?(@.s =~ /ab.*/i)]', '{"a":[{"s":"ABC"}]}', '{"a":[{"s":"cab"}]}'],
  [
    `$.a[?(@.s in ['x', 2] && @['t'] nin ["y"])]`,
    '{"a":[{"s":2,"t":1}]}',
    '{"a":[{"s":"x","t":"y"},{"s":"2"}]}',
  ],
  [`$[?(@.a subsetof [1,2] && @.a anyof [2] && @.a noneof [1])]`, '{"a":[2]}', '{"a":[1,2]}'],
  [`$[?(@.a contains 'x' && @.a size 1 && @.b empty true)]`, '{"a":["x"],"b":""}', '{"a":["x"],"b":"c"}'],
  ['$[?(@.a.length() >= 2)]', '{"a":[1,2]}', '{"a":[1]}'],
  ['$.a.[(@.length-1)].b', '{"a":[0,{"b":1}]}', '{"a":[{"b":1},0]}'],
  [`$[?match(@.s, 'a.')]`, '[{"s":"ab"}]', '{"s":"ab"}'],
]) {
  itMatches(`the JSONPath ${path}`, JSON.stringify({ jsonPath: path }), {
    takes: [raw(taken)],
    refuses: [raw(refused)],
  });
}

itMatches(
  'an inline JSON Schema',
  '{ jsonSchema: { type: object, required: [a], properties: { a: { maximum: 1.50 } } } }',
  {
    takes: [json({ a: 1 })],
    refuses: [[json({}), "must have required property 'a'"], json({ a: 2 }), raw('<a/>')],
  },
);
itMatches('a JSON Schema file', '{ jsonSchema: fixtures/has-id.schema.json }', {
  takes: [json({ id: 1 })],
  refuses: [json({})],
});
itMatches(
  'XML and forms as JSON',
  `{ convertToJson: true, json: { n: 5, s: '007' }, jsonPath: $.s, jsonSchema: { required: [n] } }`,
  {
    takes: [json({ n: 5, s: '007' }), form('n=5&s=007'), raw('<r><n>5</n><s>007</s></r>')],
    refuses: [raw('<r><n>6</n><s>007</s></r>'), raw('neither')],
  },
);
