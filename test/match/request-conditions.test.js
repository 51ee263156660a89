import { itMatches } from './it-matches.js';

const header = (name, value) => ({ headers: { [name]: value } });

itMatches('a method in any case, or all but some', '{ method: { not: [get, HEAD] } }', {
  takes: [{ method: 'PUT' }],
  refuses: [
    ['/', 'method: expected anything but one of "get" (ignoring case), "HEAD" (ignoring case), got "GET"'],
  ],
});
itMatches('plain HTTP', '{ secure: false, scheme: HTTP }', { takes: ['/'] });
itMatches('TLS', '{ secure: true, scheme: https }', {
  refuses: [
    ['/', 'secure: expected true, got false'],
    ['/', 'scheme: expected "https"'],
  ],
});
itMatches('a host without its port', `{ host: '*.Example.test' }`, {
  takes: [header('host', 'api.example.TEST:81'), header('host', 'a.example.test')],
  refuses: [[header('host', 'example.test:81'), 'got "example.test"']],
});
itMatches('a host with its port', `{ host: ['a.test:81', '[::1]'] }`, {
  takes: [header('host', 'a.test:81'), header('host', '[::1]:82')],
  refuses: [header('host', 'a.test:82')],
});
itMatches('a path prefix', '{ path: { prefix: /a b/ } }', {
  takes: ['/a%20b/c?x'],
  refuses: ['/a%20b', '/x/a%20b/'],
});
itMatches('a path glob', '{ path: /static/*.png }', {
  takes: ['/static/a/b.png'],
  refuses: ['/static/a.png.txt', '/static/apng'],
});
itMatches(
  'a path pattern and its params',
  `{ path: '/u/:id.json/*rest', params: { id: { atMost: 9 }, rest: { not: x } } }`,
  {
    takes: ['/u/7.json/a/b', '/u/7.json'],
    refuses: [
      ['/u/10.json/a', 'param id: expected at most 9, got "10"'],
      '/u/7xjson',
      '/u/7.json/x/',
      '/u/7.jsonp',
    ],
  },
);
itMatches(
  'named groups of a path',
  String.raw`{ path: { regex: '^/r/(?P<year>\d{4})$' }, params: { year: 2020 } }`,
  {
    takes: ['/r/2020'],
    refuses: ['/r/2021', '/r/20200'],
  },
);
itMatches(
  'named groups beside a lookahead',
  `{ path: { regex: '^/(?!x)(?<name>.+)' }, params: { name: a* } }`,
  {
    takes: ['/ab'],
    refuses: ['/xa', ['/b', 'param name']],
  },
);
itMatches('the URL as it was sent', `{ url: '/a%20b?x=1&*' }`, {
  takes: ['/a%20b?x=1&y'],
  refuses: ['/a%20b?y&x=1&'],
});
itMatches('the sorted query', `{ sortedQuery: 'a=%C3%A9&b=x+y&b=1' }`, {
  takes: ['/?b=x%20y&a=%c3%a9&b=1'],
  refuses: ['/?b=1&b=x+y&a=%C3%A9'],
});
itMatches('numbers and booleans as the text that they spell', '{ query: { page: 2, v: 1.10, on: true } }', {
  takes: ['/?page=2&v=1.10&on=true&other'],
  refuses: [['/?page=2&v=1.1&on=true', 'query v: expected "1.10", got "1.1"']],
});
itMatches('presence and absence', `{ query: { a: '*', b: { present: true }, c: { absent: true } } }`, {
  takes: ['/?a&b=1'],
  refuses: [
    ['/?b', 'query a: expected any value, got nothing'],
    ['/?a&b&c', 'query c: expected nothing, got ""'],
  ],
});
itMatches('an optional value', '{ query: { lang: { optional: true, oneOf: [en, de] } } }', {
  takes: ['/', '/?lang=de'],
  refuses: ['/?lang=fr'],
});
itMatches(
  'a negation, with and without presence',
  '{ query: { a: { not: x }, b: { not: x, present: true } } }',
  {
    takes: ['/?b=y'],
    refuses: ['/', '/?b=y&a=y&a=x'],
  },
);
itMatches('a literal star', `{ query: { q: { equals: '*' } } }`, { takes: ['/?q=*'], refuses: ['/?q=a'] });
itMatches('a wildcard whose pieces may not overlap', `{ query: { q: 'ab*b*ba' } }`, {
  takes: ['/?q=abbba', '/?q=ab-b%0A-ba'],
  refuses: ['/?q=abba', '/?q=aba'],
});
itMatches(
  'operators that hold for the same repeated value',
  '{ query: { q: { startsWith: a, contains: m, endsWith: z } } }',
  {
    takes: ['/?q=x&q=amz'],
    refuses: [['/?q=am&q=mz', 'got "am", "mz"']],
  },
);
itMatches('all of several conditions', `{ query: { q: { allOf: [a*, '*z'] } } }`, {
  takes: ['/?q=az'],
  refuses: ['/?q=ab'],
});
itMatches(
  'text but for case, spaces and listed characters',
  `{ query: { q: { equals: 'A, b]', ignoreCase: true, ignoreWhitespace: true, ignoreChars: ',;]^' } } }`,
  {
    takes: ['/?q=a;%09B%5E'],
    refuses: ['/?q=a.b'],
  },
);
itMatches(
  'ranges and types of text',
  '{ query: { n: { ofType: integer, greaterThan: -2, lessThan: 1e3 }, b: { ofType: boolean } } }',
  {
    takes: ['/?n=-1&b=false', '/?n=999&b=true'],
    refuses: ['/?n=-2&b=true', '/?n=1000&b=true', '/?n=1.5&b=true', '/?n=&b=true', '/?n=1&b=yes'],
  },
);
itMatches(
  'a JSON Schema for one value',
  '{ query: { n: { jsonSchema: { type: integer, maximum: 5 } }, s: { jsonSchema: { type: string, maxLength: 2 } } } }',
  {
    takes: ['/?n=5&s=12'],
    refuses: [['/?n=6&s=a', 'must be <= 5'], '/?n=x&s=a', '/?s=a'],
  },
);
itMatches('listed values in any order', '{ query: { t: [a, b], u: [a] } }', {
  takes: ['/?t=c&t=b&t=a&u=a'],
  refuses: ['/?t=a&u=a', '/?t=a&t=a&u=a'],
});
itMatches('exactly these values in order', '{ query: { t: { equals: [a, b] } } }', {
  takes: ['/?t=a&t=b'],
  refuses: ['/?t=b&t=a', '/?t=a&t=b&t=c'],
});
itMatches(
  'every, some and the number of values',
  '{ query: { id: { every: { ofType: number }, some: { not: 0 }, hasSize: { atMost: 2 } } } }',
  {
    takes: ['/?id=1', '/?id=0&id=1'],
    refuses: ['/', '/?id=0', '/?id=1&id=x', ['/?id=1&id=2&id=3', 'a size of at most 2, got 3']],
  },
);
itMatches(
  'an exact set of query parameters',
  '{ query: { strict: true, withFields: { a: 1, b: { optional: true } } } }',
  {
    takes: ['/?a=1', '/?b&a=1'],
    refuses: [['/?a=1&c=3', 'query c: expected nothing, got "3"'], '/?a=1&a=2'],
  },
);
itMatches(
  'names that look like operators or belong to every object',
  `{ query: { not: a, strict: b, __proto__: c }, params: { constructor: { absent: true } } }`,
  {
    takes: ['/?not=a&strict=b&__proto__=c&%zz'],
    refuses: ['/?not=a&strict=b'],
  },
);
itMatches('header names in any case', '{ headers: { X-Key: Secret, authorization: Bearer * } }', {
  takes: [{ headers: { 'x-KEY': ['other', 'Secret'], Authorization: 'Bearer a' } }],
  refuses: [
    [
      { headers: { 'x-key': 'secret', authorization: 'Bearer a' } },
      'header x-key: expected "Secret", got "secret"',
    ],
  ],
});
itMatches(
  'names given as patterns',
  `{ headers: [{ name: X-Trace-* }, { name: { regex: ^x-no }, value: { absent: true } }] }`,
  {
    takes: [header('x-trace-id', '1')],
    refuses: ['/', { headers: { 'x-trace-id': '1', 'X-Nope': '1' } }],
  },
);
itMatches(
  'split and joined headers',
  `{ headers: { a: { splitOn: ',', equals: gzip }, b: { joinedBy: ',', equals: '1,2' } } }`,
  {
    takes: [{ headers: { a: 'br, gzip', b: ['1', '2'] } }],
    refuses: [{ headers: { a: 'x-gzip', b: '1,2' } }, { headers: { a: 'gzip', b: ['2', '1'] } }],
  },
);
itMatches('cookies', `{ cookies: { session: 'a b', theme: { absent: true } } }`, {
  takes: [header('cookie', 'x=1; session="a%20b"')],
  refuses: [[header('cookie', 'session=b'), 'cookie session']],
});
itMatches(
  'alternatives, conjunctions and negations of whole matches',
  '{ anyOf: [{ query: { a: 1 } }, { path: /b }], allOf: [{ method: GET }], not: { query: { c: 1 } } }',
  {
    takes: ['/?a=1', '/b'],
    refuses: [
      ['/', 'query a: expected "1", got nothing; path: expected "/b"'],
      ['/b?c=1', 'not: expected'],
      { method: 'PUT', url: '/b' },
    ],
  },
);
itMatches(
  'negations and alternatives that need a worker',
  `{ not: { xpath: /a }, anyOf: [{ query: { q: 1 } }, { not: { text: { regex: b } } }] }`,
  {
    takes: [{ body: '<c/>' }, { url: '/?q=1', body: '<b/>' }],
    refuses: [{ body: '<a/>' }, { body: '<b/>' }],
  },
);

for (const [regex, taken, refused] of [
  ['(?i)^abc$', 'ABC', 'abcd'],
  ['(?s)^a.b$', 'a\nb', 'ab'],
  ['^[[:alpha:]]+$', 'abc', 'a1'],
  [String.raw`^\p{Alpha}[\p{Digit}_]\Q.*\E\Z`, 'a1.*', 'a1xx'],
  [String.raw`^\u00e9\u{1F60A}\uD83D\uDE0A\/$`, 'é😊😊/', 'e'],
  [String.raw`^\p{L}+$`, 'żó', 'ż1'],
  [String.raw`(?i)\A(?=.*\d)[[:alnum:]\-]+\_\z`, 'A-1_', 'abc_'],
  [String.raw`^(?P<c>.)(?P=c)\1{}$`, 'aaa{}', 'aab{}'],
  ['(?<!x)y', 'ay', 'xy'],
  ['^a{1001}$', 'a'.repeat(1001), 'a'.repeat(1000)],
]) {
  itMatches(`the regular expression ${regex}`, JSON.stringify({ query: { q: { regex } } }), {
    takes: [`/?q=${encodeURIComponent(taken)}`],
    refuses: [`/?q=${encodeURIComponent(refused)}`],
  });
}
