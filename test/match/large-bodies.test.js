import { expect, test, vi } from 'vitest';
import { MockRequest } from '../../src/http/request.js';
import { serve } from '../support/server.js';

const PADDING = 'x'.repeat(100_000);
const typed = (type, body) => ({ headers: { 'content-type': type }, body });
const json = (shop) => typed('application/json', `{"pad":"${PADDING}","price":10.50,"shop":"${shop}"}`);
const form = (shop) => typed('application/x-www-form-urlencoded', `pad=${PADDING}&shop=${shop}`);
const part = (name, text) => `--b\r\ncontent-disposition: form-data; name="${name}"\r\n\r\n${text}\r\n`;
const multipart = (shop) =>
  typed('multipart/form-data; boundary=b', `${part('pad', PADDING)}${part('shop', shop)}--b--\r\n`);

const isAnn = { json: { shop: 'ann' } };

test.each([
  ['match.json', { match: isAnn, body: 'ann' }, json, 404],
  ['match.form', { match: { form: { shop: 'ann' } }, body: 'ann' }, form, 404],
  ['match.form of parts', { match: { form: { shop: 'ann' } }, body: 'ann' }, multipart, 404],
  ['not', { match: { not: { json: { shop: 'bob' } } }, body: 'ann' }, json, 404],
  ['anyOf', { match: { anyOf: [{ query: { a: 1 } }, isAnn] }, body: 'ann' }, json, 404],
  ['require', { require: isAnn, body: 'ann' }, json, 400],
  ['when', { responses: [{ when: isAnn, body: 'ann' }, { statusCode: 418 }] }, json, 418],
  ['a template', { template: true, body: '{{ request.json.shop }}' }, json, 200],
])('%s reads a large body outside the main process', async (_, mock, bodyFor, otherStatus) => {
  const server = await serve({ path: '/a', ...mock });
  const views = ['json', 'form', 'parts'].map((view) => vi.spyOn(MockRequest.prototype, view, 'get'));
  try {
    expect((await server.call('/a', bodyFor('ann'))).text).toBe('ann');
    const other = await server.call('/a', bodyFor('bob'));
    expect(other.status).toBe(otherStatus);
    expect(other.json?.nearMisses?.[0].mismatches.length).toBe(otherStatus === 404 ? 1 : undefined);
    for (const view of views) expect(view).not.toHaveBeenCalled();
  } finally {
    for (const view of views) view.mockRestore();
  }
});

test('a large body goes on to the next mock, and takes its uses in order', async () => {
  const server = await serve([
    { path: '/a', match: isAnn, maxUses: 1, body: 'first' },
    { path: '/a', match: { json: { shop: 'bob' } }, body: 'bob' },
    { path: '/a', body: 'rest' },
  ]);
  const answers = [];
  for (const shop of ['bob', 'ann', 'ann']) answers.push((await server.call('/a', json(shop))).text);
  expect(answers).toEqual(['bob', 'first', 'rest']);
});
