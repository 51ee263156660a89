import { describe, expect, it } from 'vitest';
import { folderWith, serve } from '../support/server.js';

describe('a bad match', () => {
  it.each([
    [{ header: {} }, /match\.header: .*"headers"/],
    [{ headers: { a: { contans: 'x' } } }, /match\.headers\.a\.contans: .*did you mean "contains"/],
    [{ headers: 'a' }, /match\.headers: must be names/],
    [{ headers: [{ nam: 'a' }] }, /match\.headers\[0\]\.nam: .*"name"/],
    [{ query: { a: null } }, /match\.query\.a: has no value/],
    [{ query: { a: { ignoreCase: true } } }, /match\.query\.a: has nothing to test/],
    [{ query: { a: { oneOf: [] } } }, /match\.query\.a\.oneOf: is empty/],
    [{ query: { a: { oneOf: 'x' } } }, /oneOf: must be a list, not "x"/],
    [{ query: { a: { absent: 'maybe' } } }, /absent: must be true or false/],
    [{ query: { a: { atLeast: 'x' } } }, /atLeast: must be a number/],
    [{ query: { a: { ofType: 'int' } } }, /ofType: must be one of string/],
    [{ query: { strikt: true, withFields: {} } }, /match\.query\.strikt: .*"strict"/],
    [{ path: { regex: '(a' } }, /match\.path\.regex: is not a valid regular expression/],
    [{ path: { regex: '(?=a' } }, /match\.path\.regex: is not a valid regular expression/],
    [{ path: { pattern: '/*rest/a' } }, /match\.path\.pattern: .*put it last/],
    [{ json: { a: { optional: true, city: 'x' } } }, /match\.json\.a\.city: .*withFields/],
    [{ json: { a: { equals: 'x', ignorecase: true } } }, /write "ignoreCase"/],
    [{ bytes: 'not base64!' }, /match\.bytes: is not base64/],
    [{ multipart: { a: { filename: 'x', type: 'y' } } }, /match\.multipart\.a\.type: .*"contentType"/],
    [{ jsonPath: ['$.a', '$.b['] }, /match\.jsonPath\[1\]: is not valid JSONPath/],
    [{ jsonSchema: { type: 'thing' } }, /match\.jsonSchema: .*not a valid JSON Schema/],
    [{ xpath: '//a[' }, /match\.xpath: is not valid XPath/],
    [{ xpath: '//a[contain(., "x")]' }, /match\.xpath: .*did you mean contains/],
    [{ xml: '<a><b></a>' }, /match\.xml: is not well-formed/],
    [{ xml: { ignoreOrder: true } }, /match\.xml: needs the document/],
    [{ xsd: 'missing.xsd' }, /match\.xsd: .*missing\.xsd/],
    [{ anyOf: [{}, { not: { text: { regx: 'a' } } }] }, /match\.anyOf\[1\]\.not\.text\.regx: .*"regex"/],
  ])('is refused with its field: %j', async (match, reason) => {
    expect(await (await serve()).refusal({ match })).toMatch(reason);
  });

  it('has all its faults named at once', async () => {
    const match = { query: { a: { regex: '[' }, b: { equal: 1 } }, json: [{ oneOf: 1 }] };
    const reasons = await (await serve()).refusal({ match });
    for (const field of ['query.a.regex', 'query.b.equal', 'json[0].oneOf']) expect(reasons).toContain(field);
  });

  it('cannot name a schema outside the root folder', async () => {
    const outside = folderWith({ 'schema.json': '{}' });
    const server = await serve([], { root: folderWith() });
    expect(await server.refusal({ match: { not: { jsonSchema: `${outside}/schema.json` } } })).toContain(
      '--root',
    );
  });

  it('draws a warning for a JSON field that is nearly an operator', async () => {
    const server = await serve({ name: 'a', match: { json: { note: { contain: 'x' } } } });
    expect(server.engine.mocks.get('a').warnings).toMatchObject([{ field: 'match.json.note.contain' }]);
  });
});

describe('a hostile regular expression', () => {
  const text = `${'a'.repeat(60)}!`;

  it('is no trouble where RE2 can run it', async () => {
    const server = await serve({ match: { query: { q: { regex: '^(a+)+$' } } } });
    expect((await server.call(`/?q=${text}`)).status).toBe(404);
  });

  it('is stopped where it needs backtracking, while other mocks keep answering', async () => {
    const server = await serve(
      [
        { name: 'spins', path: '/spin', match: { query: { q: { regex: '^(?=a)(a+)+$' } } }, body: 'fits' },
        { path: '/fine', body: 'fine' },
      ],
      { limits: { scriptMs: 500 } },
    );
    const spinning = server.call(`/spin?q=${text}`);
    expect((await Promise.race([spinning, server.call('/fine')])).text).toBe('fine');
    expect(await spinning).toMatchObject({ status: 500, text: expect.stringContaining('spins') });
    expect((await server.call('/spin?q=aa')).text).toBe('fits');
  });
});

it.each([
  ['a pattern', '/u/:id'],
  ['a named group', { regex: '^/u/(?<id>.+)' }],
  ['a named group that needs a worker', { regex: '(?<=/u/)(?<id>.+)' }],
])('hands %s to scripts and templates', async (_, path) => {
  const server = await serve([
    { method: 'GET', match: { path }, response: 'req => req.params.id' },
    { method: 'PUT', match: { path }, template: true, body: '{{request.params.id}}' },
  ]);
  expect((await server.call('/u/a%20b')).text).toBe('a b');
  expect((await server.call('/u/a%20b', { method: 'PUT' })).text).toBe('a b');
});

it('names the closest mock and its failed check in the 404', async () => {
  const server = await serve([
    { name: 'far', path: '/other' },
    { name: 'keyed', path: '/a', match: { headers: { 'x-key': 'right' } } },
  ]);
  const { status, text } = await server.call('/a', { headers: { 'x-key': 'wrong' } });
  expect(status).toBe(404);
  expect(text).toMatch(/keyed.*header x-key.*right.*wrong/s);
});

it('cuts large values short in a report', async () => {
  const server = await serve({ match: { text: 'a', json: { equals: { a: 1 } } } });
  const json = { a: Array(100_000).fill(['x'.repeat(10)]), ['k'.repeat(50_000)]: 1 };
  const { status, text } = await server.call('/', { json });
  expect(status).toBe(404);
  expect(text.length).toBeLessThan(4000);
});

it.each([
  [{ json: { a: { oneOf: [1, 2] } }, query: { a: { regex: 'a' }, b: [1, 2] }, text: 'a*' }, false],
  [{ json: [1] }, true],
  [{ json: { some: 1 } }, true],
  [{ form: [{ name: 'a*' }] }, true],
  [{ text: { regex: 'a' } }, true],
  [{ text: { splitOn: ',', equals: 'a' } }, true],
  [{ body: { ignoreWhitespace: true, equals: 'a' } }, true],
])('leaves %j to a worker only if it works through a whole body', async (match, inWorker) => {
  const server = await serve({ name: 'a', match });
  expect(server.engine.mocks.get('a').logic.matchers.some((matcher) => matcher.needsWorker)).toBe(inWorker);
});
