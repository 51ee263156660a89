import { expect, it } from 'vitest';
import { serve } from '../support/server.js';

async function warningsOf(match) {
  const server = await serve({ name: 'a', match });
  return server.engine.mocks.get('a').warnings.map(({ field, message }) => `${field}: ${message}`);
}

it.each([
  [{ json: '{ "a": 1 }\n' }, /^match.json: .*write the JSON itself/],
  [{ json: '[1, 2]' }, /^match.json: .*write the JSON itself/],
  [{ text: { regex: '/abc/i' } }, /^match.text.regex: .*write "abc", with ignoreCase: true$/],
  [{ path: { regex: '/^a+$/' } }, /^match.path.regex: .*write "\^a\+\$"$/],
  [{ path: '/users/{id}' }, /^match.path: .*write :id/],
  [{ path: { pattern: '/{shop}/:id' } }, /^match.path.pattern: .*write :shop/],
])('warns that %j hardly means what it says', async (match, warning) => {
  expect(await warningsOf(match)).toEqual([expect.stringMatching(warning)]);
});

it.each([
  { json: { payload: '{"a":1}' } },
  { json: { equals: '{"a":1}' } },
  { path: { regex: '/users/i' }, url: { regex: '/users/i' }, headers: { referer: { regex: '/cart/' } } },
  { path: { equals: '/users/{id}' } },
  { query: { n: { atLeast: 5, atMost: 5 } } },
  { soapOperation: ['{urn:orders}Place', { regex: '^(?:Get|Put)' }] },
])('takes %j with no warning', async (match) => {
  expect(await warningsOf(match)).toEqual([]);
});

it.each([
  [{ json: { n: { atLeast: 5, atMost: 1 } } }, 'match.json.n: no number is both atLeast 5 and atMost 1'],
  [{ query: { n: { greaterThan: 5, atMost: 5 } } }, 'no number is both greaterThan 5 and atMost 5'],
  [{ soapOperation: 'o:Place', namespaces: { o: 'urn:orders' } }, 'match.soapOperation: takes no prefix'],
])('refuses %j, which no call can meet', async (match, reason) => {
  expect(await (await serve()).refusal({ match })).toContain(reason);
});
